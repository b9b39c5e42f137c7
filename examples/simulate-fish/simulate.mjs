// Makes fish.nex. From examples/, with the commands on the path:
//   node simulate-fish/simulate.mjs | mx-write -o fish.nex
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { createDataset, matrixRecords, randomFor, writeDatasets } from "mx-morpho";

const SEED = 1;
const FOSSILS = [
  "Fictichthys priscus",
  "Nugacanthus horridus",
  "Mythognathus latus",
  "Vanosteus gravis",
  "Figmentia dubia",
];
const UNPRESERVED_SHARE = 0.25;
const POLYMORPHIC_SHARE = 0.01;

const readBeside = (path) => readFileSync(new URL(path, import.meta.url));
const plans = parse(readBeside("characters.csv"), { columns: true }).map((row) => ({
  ...row,
  number: Number(row.number),
  states: row.states.split("/"),
  ordered: row.ordered === "yes",
}));
const controlling = new Set(plans.map((plan) => Number(plan.needs)));
const tree = execFileSync("mx-read", ["--quiet"], { input: readBeside("../fish.tre") });

/** The taxa, with a cell for every character, as if all evolved like this one. */
function simulateLike({ number, states, ordered }) {
  const options = ["--states", states.length, "--characters", plans.length, "--informative", "--quiet"];
  if (ordered) options.push("--q", "ordered");
  // A structure that others depend on starts out present, so that they are scored in most taxa.
  if (controlling.has(number)) options.push("--root-state", 1);
  const stream = execFileSync("mx-sim", [...options, "--seed", SEED].map(String), { input: tree });
  const records = String(stream).trim().split("\n").map(JSON.parse);
  return records.filter((record) => record.type === "taxon");
}

const simulatedByKind = new Map();
const columns = plans.map((plan, position) => {
  const kind = [plan.states.length, plan.ordered, controlling.has(plan.number)].join();
  if (!simulatedByKind.has(kind)) simulatedByKind.set(kind, simulateLike(plan));
  return simulatedByKind.get(kind).map((taxon) => taxon.cells[position]);
});

/** What could be scored of one taxon's true states. */
function observe(name, row) {
  const random = randomFor(SEED, name);
  const cells = [];
  for (const [position, plan] of plans.entries()) {
    const controller = cells[plan.needs - 1];
    const state = columns[position][row];
    const isLost = FOSSILS.includes(name) && (plan.set === "soft" || random() < UNPRESERVED_SHARE);
    const mayVary = !controlling.has(plan.number) && Number(state) < 2;
    if (controller === "0") cells.push("-");
    else if (controller === "?" || isLost) cells.push("?");
    else cells.push(mayVary && random() < POLYMORPHIC_SHARE ? "0&1" : state);
  }
  return cells;
}

const [simulated] = simulatedByKind.values();
const names = simulated.map(({ name }) => name.replaceAll("_", " "));
const matrix = {
  taxa: names.map((name, row) => ({ name, cells: observe(name, row) })),
  characters: plans.map(({ number, label, ordered, states }) => ({
    number,
    kind: "discrete",
    label,
    ordered,
    weight: 1,
    stateLabels: { ...states },
  })),
  charsets: [...new Set(plans.map((plan) => plan.set))].map((name) => ({
    name,
    characters: plans.filter((plan) => plan.set === name).map((plan) => plan.number),
  })),
};
await writeDatasets([createDataset("fish", matrixRecords(matrix))], process.stdout);
