// Prints the public surface of a release, for test/release/fixtures.
// Usage: node scripts/record-release.mjs BUILT-CHECKOUT
import { resolve } from "node:path";
import { behaviourOf, exportsOf, flagsOf } from "./public-surface.mjs";

const root = resolve(process.argv[2] ?? ".");
const surface = { flags: await flagsOf(root), ...behaviourOf(root), exports: await exportsOf(root) };

// One subject to a line, so that a change shows plainly.
const sections = Object.entries(surface).map(([kind, facts]) => {
  const lines = Object.keys(facts)
    .sort()
    .map((subject) => `    ${JSON.stringify(subject)}: ${JSON.stringify(facts[subject])}`);
  return `  "${kind}": {\n${lines.join(",\n")}\n  }`;
});
console.log(`{\n${sections.join(",\n")}\n}`);
