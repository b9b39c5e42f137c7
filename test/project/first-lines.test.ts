import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../support/run.js";

test("every source file opens with a line that says what it is for", () => {
  const files = ["src", "scripts", "bench"]
    .flatMap((folder) =>
      readdirSync(join(ROOT, folder), { recursive: true }).map((path) => join(folder, path)),
    )
    .filter((path) => /\.(ts|m?js)$/.test(path));
  expect(files).toContain(join("src", "kernel", "index.ts"));
  const opensWell = (path) =>
    /^\/\/ (?!biome-ignore|@ts-)\S+( \S+){2}/.test(readFileSync(join(ROOT, path), "utf8"));
  expect(files.filter((path) => !opensWell(path))).toEqual([]);
});
