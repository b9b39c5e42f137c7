import { copyFileSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { allOptions } from "../../src/cli/definition.js";
import { start } from "../morphy/support.js";
import { commandNamed } from "../support/commands.js";
import { output, parseRecords, ROOT } from "../support/run.js";
import { distinct, faultsOf, fieldsOf, MANUAL, RECORD_TYPES, SCHEMA_FIELDS } from "./fields.js";

const WRITE_NO_STREAM = ["mx-morphy", "mx-plot", "mx-write"];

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
  failed: "! mx-trim nodes absent",
};

let folder = "";
const records = [];
const readRecords = (name) => parseRecords(readFileSync(join(folder, name), "utf8"));

beforeAll(() => {
  folder = mkdtempSync(join(tmpdir(), "mx-test-"));
  copyFileSync(join(ROOT, "test", "schema", "minnows.nex"), join(folder, "minnows.nex"));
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

test("the fields written are those that the schema names", async () => {
  const args = ["discrete", "-v", "--replicates", "1000000000", "--threads", "1", "-o", "interrupted"];
  const { child, until, status } = start("mx-search", args, folder);
  await until(/replicate 1:/);
  child.kill("SIGTERM");
  await status;
  const interrupted = readRecords("interrupted");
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

test.each(["search", "boot"])("a checkpoint of mx-%s has the fields in the manual", (tool) => {
  const written = readRecords(`${tool}.checkpoint`).flatMap((record) => fieldsOf(record));
  expect(distinct(written)).toEqual(distinct([...MANUAL.get("checkpoint"), ...MANUAL.get("done")]));
});
