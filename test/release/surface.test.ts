// Holds us to what has been released. scripts/record-release.mjs made the fixtures, which are never edited.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { behaviourOf, exportsOf, flagsOf } from "../../scripts/public-surface.mjs";
import { ROOT } from "../support/run.js";

const FIXTURES = join(import.meta.dirname, "fixtures");
const RELEASES = readdirSync(FIXTURES).map((file) => [
  file,
  JSON.parse(readFileSync(join(FIXTURES, file), "utf8")),
]);

let today = {};
beforeAll(async () => {
  today = { flags: await flagsOf(ROOT), ...behaviourOf(ROOT), exports: await exportsOf(ROOT) };
});

function vanished(released, current) {
  return Object.entries(released).flatMap(([subject, facts]) =>
    subject in current
      ? facts.flatMap((fact) => (current[subject].includes(fact) ? [] : `${subject}: ${fact}`))
      : subject,
  );
}

describe.each(RELEASES)("all that %s lists is still there", (_, released) => {
  test.each([
    ["flags, with their choices and defaults", "flags"],
    ["exit codes", "exits"],
    ["record fields", "written"],
    ["library exports, with the members of their types", "exports"],
  ])("%s", (_, kind) => {
    expect(Object.keys(released[kind]).length).toBeGreaterThan(10);
    expect(vanished(released[kind], today[kind])).toEqual([]);
  });
});

test("the library exports no new function or constant that its page does not name", () => {
  const page = readFileSync(join(ROOT, "docs", "library.md"), "utf8");
  const isKnown = (name) =>
    page.includes(`\`${name}\``) || RELEASES.some(([, { exports }]) => name in exports);
  const values = Object.keys(today.exports).filter((name) => today.exports[name].includes("value"));
  expect(values.filter((name) => !isKnown(name))).toEqual([]);
});
