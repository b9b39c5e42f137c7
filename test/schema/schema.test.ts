// The schema and the manual agree with each other.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { commandFiles } from "../../scripts/command-files.mjs";
import { FORMAT, VERSION } from "../../src/stream/records/index.js";
import { needProgram } from "../support/needs.js";
import { parseRecords, ROOT, shell } from "../support/run.js";
import { distinct, faultsOf, MANUAL, RECORD_TYPES, SCHEMA, SCHEMA_FIELDS } from "./fields.js";

const page = (name) => readFileSync(join(ROOT, "man", name), "utf8").replaceAll("\\-", "-");

describe("the schema", () => {
  test("is of the format that mx writes", () => {
    expect(SCHEMA.$defs.dataset.properties.format.const).toBe(FORMAT);
  });

  test("accepts any record of an unknown type", () => {
    expect(faultsOf({ type: "specimen", cells: 3, museum: { drawer: 12 } })).toEqual([]);
  });

  test.each([
    { name: "no type" },
    { type: "end", count: 3 },
    { type: "taxon", name: "A" },
    { type: "taxon", name: "A", cells: ["01"] },
    { type: "taxon", name: "A", cells: ["0&1/2"] },
    { type: "tree", role: "worst", newick: "(A,B);" },
    { type: "character", number: 0, kind: "discrete", ordered: false, weight: 1 },
    { type: "bremer", taxa: ["A", "B"], value: -1, relative: 0 },
    { type: "taxon", name: "A", cells: [1], ranges: { 1: [1] } },
    { type: "distance", name: "A", values: [-1] },
    { type: "model", model: "bm", sigma: 1, root: 0, states: 2 },
    { type: "run", tool: "mx-anc", version: "0.1.0", options: {}, result: { length: 1, seconds: 2 } },
  ])("refuses %j", (record) => {
    expect(faultsOf(record)).not.toEqual([]);
  });
});

describe("the manual", () => {
  test("describes the record types and fields of the schema, and no others", () => {
    expect(distinct(MANUAL.keys())).toEqual(distinct([...RECORD_TYPES, "checkpoint", "done"]));
    expect(distinct(RECORD_TYPES.flatMap((type) => MANUAL.get(type)))).toEqual(SCHEMA_FIELDS);
  });

  test("shows a valid stream", () => {
    const records = parseRecords(
      page("mx-stream.5")
        .match(/^\{"type".*$/gm)
        .join("\n"),
    );
    expect(records).toHaveLength(5);
    expect(records.flatMap(faultsOf)).toEqual([]);
  });

  test("lists every command in mx(7)", () => {
    const listed = [...page("mx.7").matchAll(/^\.TP\n\.BR (mx-\w+) \(1\)$/gm)].map(([, name]) => name);
    expect(listed.sort()).toEqual(distinct(commandFiles().map(({ name }) => name)));
  });

  test.for(["mx.7", "mx-stream.5"])("has %s for this version, and clean under mandoc", (name, context) => {
    expect(page(name)).toContain(`"mx ${VERSION}"`);
    needProgram(context, "mandoc", "mandoc");
    expect(shell(`mandoc -T lint man/${name}`)).toEqual({ status: 0, stdout: "", stderr: "" });
  });
});
