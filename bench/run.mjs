// npm run bench -- [--only PART,...] [--no-peers] [--seeds N] [MATRIX...]
import { cpus } from "node:os";
import { parseArgs } from "node:util";
import { matricesFor } from "./matrices.mjs";

const part =
  (file, name = "run") =>
  async (...args) =>
    (await import(`./${file}.mjs`))[name](...args);

const ON_MATRICES = { kernel: part("kernel"), search: part("search"), threads: part("threads") };
const GENERAL = Object.fromEntries(
  ["growth", "start-up", "reading", "distances", "simulation"].map((name) => [name, part(name)]),
);
/** These take many minutes each, and run only when named. */
const LONG = { defaults: part("defaults"), "boot-effort": part("threads", "checkEffort") };
const PARTS = { ...ON_MATRICES, ...GENERAL, ...LONG };

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    only: { type: "string" },
    "no-peers": { type: "boolean" },
    seeds: { type: "string", default: "20" },
  },
});
const chosen =
  values.only?.split(",") ??
  Object.keys(positionals.length > 0 ? ON_MATRICES : { ...ON_MATRICES, ...GENERAL });
if (!chosen.every((name) => name in PARTS)) {
  console.error(`--only takes any of ${Object.keys(PARTS).join(", ")}`);
  process.exit(2);
}

let prepared;
function matrices() {
  prepared ??= matricesFor(positionals);
  return prepared;
}

console.log(`Node ${process.version}; ${cpus().length} × ${cpus()[0].model}`);
for (const name of chosen) {
  console.log(`\n${name}`);
  await PARTS[name](matrices, { peers: !values["no-peers"], seeds: Number(values.seeds) });
}
