// Lists that must be kept in step by hand. scripts/check-package.mjs tries the installed package.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { commandFiles } from "../../scripts/command-files.mjs";
import { ROOT } from "../support/run.js";
import { readText } from "./support.js";

const manifest = JSON.parse(readText(ROOT, "package.json"));
const commands = ["mx", ...commandFiles().map(({ name }) => name)];

test("package.json lists every command and its man page", () => {
  expect(manifest.bin).toEqual(Object.fromEntries(commands.map((name) => [name, `bin/${name}`])));
  expect(manifest.man.filter((page) => page.endsWith(".1")).sort()).toEqual(
    commands.map((name) => `man/${name}.1`).sort(),
  );
});

test("CITATION.cff has the package's version and licence", () => {
  const lines = readText(ROOT, "CITATION.cff").split("\n");
  expect(lines).toContain(`version: ${manifest.version}`);
  expect(lines).toContain(`license: ${manifest.license}`);
});

test("CI installs every Debian package that a test needs", () => {
  const installed = /^packages=\((.*?)\)/ms.exec(readText(ROOT, ".ci/run"))[1].split(/\s+/);
  const needed = readdirSync(join(ROOT, "test"), { recursive: true })
    .filter((file) => file.endsWith(".ts"))
    .flatMap((file) => [...readText(ROOT, "test", file).matchAll(/needProgram\(\w+, "[^"]+", "([^"]+)"\)/g)])
    .map((match) => match[1]);
  expect(needed).toContain("make");
  expect(needed.filter((name) => !installed.includes(name))).toEqual([]);
});
