import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parseArguments } from "../../src/cli/arguments.js";
import { ScriptReader } from "../../src/morphy/script.js";
import { COMMAND_NAMES, RATCHET_ITERATIONS } from "../../src/morphy/vocabulary.js";
import { commandNamed } from "../support/commands.js";
import { ROOT } from "../support/run.js";

const PAGE = readFileSync(join(ROOT, "docs", "peers.md"), "utf8");
const codeIn = (text) => [...text.matchAll(/`([^`]+)`/g)].map(([, code]) => code);

test("each mx command in the tables has the flags and choices shown", async () => {
  const lines = new Set(codeIn(PAGE).filter((code) => code.startsWith("mx-") || code.includes("--")));
  expect(lines.size).toBeGreaterThan(100);
  for (const line of lines) {
    const [name, ...args] = line.split(" ");
    const command = await commandNamed(name);
    expect(() => parseArguments(command, args), line).not.toThrow();
  }
});

test("the Morphy table has mx-morphy's commands, as it reads them", () => {
  const [table] = /^\| Morphy \|.*?\n\n/ms.exec(PAGE);
  const commands = codeIn(table).filter((code) => !code.startsWith("mx-"));
  const names = new Set(commands.flatMap((line) => new ScriptReader().read(line).map(({ name }) => name)));
  expect(COMMAND_NAMES.filter((name) => !names.has(name))).toEqual(["cd", "help", "quit"]);
  expect(table).toContain(`--ratchet ${RATCHET_ITERATIONS}\``);
});
