// Writes man/mx.1 and man/mx-*.1 from the commands' definitions.
// Usage: node scripts/manual.mjs [--check] [FOLDER]
// With --check it writes nothing, and fails if a page is missing, out of date, or left over from a command that is gone.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { loadDefinitions } from "./definitions.mjs";

const ROOT = fileURLToPath(new URL("..", import.meta.url));

// The date on every page. It is set at each release, and not from the clock, so that the pages do not change by themselves.
const DATE = "2026-12-19";

/**
 * @typedef {typeof import("./man-page.mjs") & typeof import("../src/stream/records/frame.js")
 *   & typeof import("../src/commands/mx/overview.js")} Alongside
 */
const ALONGSIDE = ["scripts/man-page.mjs", "src/stream/records/frame.ts", "src/commands/mx/overview.ts"];

const { values, positionals } = parseArgs({
  options: { check: { type: "boolean" } },
  allowPositionals: true,
});
const folder = positionals[0] ?? join(ROOT, "man");
const present = existsSync(folder) ? readdirSync(folder) : [];
/** @type {Awaited<ReturnType<typeof loadDefinitions<Alongside>>>} */
const { commands, manPage, mxCommand, VERSION } = await loadDefinitions(ALONGSIDE);

// Pages of the other sections are not generated, and every command's page refers to them.
const pages = [
  ...commands.map(({ name }) => ({ name, section: 1 })),
  ...present
    .filter((file) => /\.[2-8]$/.test(file))
    .map((file) => ({ name: file.slice(0, -2), section: Number(file.at(-1)) })),
];
const wanted = new Map(
  [...commands, mxCommand(commands)].map((command) => [
    `${command.name}.1`,
    manPage(command, { version: VERSION, date: DATE, pages }),
  ]),
);
const stale = [...wanted.keys()].filter(
  (file) => !present.includes(file) || readFileSync(join(folder, file), "utf8") !== wanted.get(file),
);
const leftOver = present.filter((file) => /^mx-.*\.1$/.test(file) && !wanted.has(file));

if (!values.check) {
  mkdirSync(folder, { recursive: true });
  for (const [file, page] of wanted) if (stale.includes(file)) writeFileSync(join(folder, file), page);
  for (const file of leftOver) rmSync(join(folder, file));
} else if (stale.length + leftOver.length > 0) {
  console.error(`Out of date: ${[...stale, ...leftOver].sort().join(", ")}. Run: node scripts/manual.mjs`);
  process.exitCode = 1;
}
