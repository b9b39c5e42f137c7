// What the commands write is what the schema and the manual describe.
import { copyFileSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { allOptions } from "../../src/cli/definition.js";
import { start } from "../morphy/support.js";
import { commandNamed } from "../support/commands.js";
import { output, parseRecords, ROOT } from "../support/run.js";
import { distinct, faultsOf, fieldsOf, MANUAL, RECORD_TYPES, SCHEMA_FIELDS } from "./fields.js";

const WRITE_NO_STREAM = ["mx", "mx-morphy", "mx-plot", "mx-report", "mx-write"];

const INPUTS = {
  "star.ndjson": [
    ...Object.entries({ A: "0", B: "0", C: "1", D: "1" }).map(([name, cell]) => ({
      type: "taxon",
      name,
      cells: [cell],
    })),
    { type: "tree", role: "best", newick: "(A,B,C,D);", resolved: "(A,(B,(C,D)));" },
  ]
    .map((record) => `${JSON.stringify(record)}\n`)
    .join(""),
  "wings.csv": "taxon,span\nA,1.2-1.4\nB,1.5\nC,2.5\nD,3.5\n",
  "alike.csv": `taxon,tail\n${Array.from({ length: 12 }, (_, taxon) => `t${taxon},${taxon < 2 ? 1 : 0}\n`).join("")}`,
};

/** Each command's output is kept under the name before it, for those after it to read. */
const VARIANTS = {
  read: "mx-read minnows.nex",
  selected: "mx-select read --drop-taxa Scrap --drop-characters 7 --translate --weight 2:1",
  searched: "mx-search selected --seed 1 --checkpoint search.checkpoint",
  scored: "mx-score searched --per-character --criterion implied",
  booted: "mx-boot searched --replicates 3 --keep-weights --seed 1 --checkpoint boot.checkpoint",
  supported: "mx-consensus booted --support gc",
  shard: "mx-boot read --method jackknife --replicates 4 --shard 1/2 --seed 1",
  partial: "mx-consensus shard --allow-partial",
  ancestors: "mx-anc read",
  nodes: "mx-dist ancestors --nodes --comparable",
  trimmed: "mx-trim nodes",
  ordinated: "mx-ord trimmed --correction lingoes",
  characters: "mx-dist read --by character --metric gower",
  clustered: "mx-cluster characters --max-k 3",
  embedded: "mx-ord clustered --method tsne --iterations 50 --incomparable mean --seed 1",
  discrete:
    "mx-sim --tips 12 --partitions 3,2 --states 2,3 --rates gamma --history --time-tree --fossil-rate 0.3 --fossil-taxa --seed 1",
  continuous:
    "mx-sim --tips 4 --characters 2 --model ou --noise 0.1 --correlation 0.5 --replicates 2 --seed 1",
  brownian: "mx-sim --tips 4 --characters 2 --model bm --replicates 2 --shard 2/2 --seed 1",
  collapsed: "mx-search discrete --max-trees 2 --replicates 1 --seed 1",
  crowded: "mx-search discrete --max-trees 1 --collapse none --replicates 2 --seed 1",
  reached: "mx-search discrete --target 1000 --seed 1",
  shares: "for i in 1 2 3; do mx-search discrete --replicates 2 --max-trees 2 --shard $i/3 --seed 1; done",
  merged: "mx-consensus shares",
  trees: "mx-dist crowded --by tree",
  files: "mx-read rogue.tre rogue.tre",
  reduced: "mx-rogue files | mx-consensus",
  rogues: "mx-search read --max-trees 3 --seed 1 | mx-rogue | mx-boot --replicates 2 --seed 1",
  common: "mx-anc searched --common",
  measured: "mx-read wings.csv",
  intervals: "mx-search measured --continuous raw --criterion extended --seed 1 | mx-anc",
  proved: "mx-search selected --exact --seed 1",
  tied: "mx-read alike.csv | mx-search --exact --collapse none --max-trees 1 --threads 1 --seed 1",
  large: "mx-sim --tips 60 --characters 30 --no-ancestors --seed 1",
  unproved: "mx-search large --exact --max-seconds 0.01 --threads 1 --seed 1",
  unsettled:
    "mx-sim --tips 60 --characters 30 --branch-rates 30 --time-tree --seed 1 | mx-search --effort quick --max-trees 5 --seed 1",
  bremer: "mx-bremer searched --seed 1 --checkpoint bremer.checkpoint",
  attacks: "for i in 1 2; do mx-bremer read --shard $i/2 --seed 1; done",
  corrected: "mx-consensus attacks",
  resolved: "mx-anc star.ndjson",
  dated: "mx-read fish.nex fish.tre | mx-date --ages fish-ages.csv --permutations 9 --seed 1",
  likely: "mx-anc dated --method likelihood",
  disparity:
    "mx-dist dated | mx-disparity --groups fish-families.csv --bins 2 --rarefy 2 --bootstraps 9 --permutations 9 --seed 1",
  failed: "! mx-trim nodes absent",
};

let folder = "";
const records = [];
const readRecords = (name) => parseRecords(readFileSync(join(folder, name), "utf8"));

beforeAll(() => {
  folder = mkdtempSync(join(tmpdir(), "mx-test-"));
  copyFileSync(join(ROOT, "test", "schema", "minnows.nex"), join(folder, "minnows.nex"));
  for (const file of ["fish.nex", "fish.tre", "fish-ages.csv", "fish-families.csv", "rogue.tre"]) {
    copyFileSync(join(ROOT, "examples", file), join(folder, file));
  }
  for (const [file, text] of Object.entries(INPUTS)) writeFileSync(join(folder, file), text);
  for (const [name, command] of Object.entries(VARIANTS)) {
    output(`${command} > ${name}`, { cwd: folder });
    records.push(...readRecords(name));
  }
});

afterAll(() => rmSync(folder, { recursive: true, force: true }));

test("the variants run every command that writes a stream, and give every record type", () => {
  const tools = records.flatMap((record) => (record.type === "run" ? record.tool : []));
  expect(distinct([...tools, ...WRITE_NO_STREAM])).toEqual(readdirSync(join(ROOT, "bin")).sort());
  expect(distinct(records.map(({ type }) => type))).toEqual(distinct(RECORD_TYPES));
});

test("every record meets the schema", () => {
  expect(distinct(records.flatMap(faultsOf))).toEqual([]);
});

/** The stream of a long run that is stopped once its checkpoint holds an entry of this kind. */
async function interrupt(tool, args, entry) {
  const checkpoint = join(folder, `${tool}.unfinished`);
  const flags = ["--threads", "1", "--seed", "1", "--checkpoint", checkpoint, "-o", "interrupted"];
  const { child, status } = start(tool, [...args, ...flags], folder);
  await vi.waitFor(() => expect(readFileSync(checkpoint, "utf8")).toMatch(entry), {
    timeout: 60_000,
    interval: 10,
  });
  child.kill("SIGTERM");
  await status;
  return readRecords("interrupted");
}

test("the fields written are those that the schema names", async () => {
  const interrupted = [
    ...(await interrupt("mx-search", ["discrete", "--replicates", "1000000000"], /"entry":\{"replicate"/)),
    ...(await interrupt("mx-bremer", ["dated", "--effort", "thorough"], /"entry":\{"task"/)),
  ];
  expect(interrupted.flatMap(faultsOf)).toEqual([]);
  expect(distinct([...records, ...interrupted].flatMap((record) => fieldsOf(record)))).toEqual(SCHEMA_FIELDS);
});

test("a run record's options are named after its command's flags", async () => {
  const strangers = [];
  for (const { tool, options } of records.filter(({ type }) => type === "run")) {
    const known = allOptions(await commandNamed(tool));
    strangers.push(...Object.keys(options).flatMap((key) => (key in known ? [] : `${tool} ${key}`)));
  }
  expect(distinct(strangers)).toEqual([]);
});

test.each(["search", "boot", "bremer"])("a checkpoint of mx-%s has the fields in the manual", (tool) => {
  const written = readRecords(`${tool}.checkpoint`).flatMap((record) => fieldsOf(record));
  expect(distinct(written)).toEqual(distinct([...MANUAL.get("checkpoint"), ...MANUAL.get("done")]));
});
