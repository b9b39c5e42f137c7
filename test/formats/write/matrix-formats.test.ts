import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { distinctSpellings, safeSpelling } from "../../../src/formats/spellings.js";
import { formatTreesAsNexus } from "../../../src/formats/write/index.js";
import { formatRanges } from "../../../src/formats/write/ranges.js";
import { STANDARD_SYMBOLS } from "../../../src/model/cells.js";
import { nameKey } from "../../../src/model/names.js";
import { createDataset } from "../../../src/stream/dataset.js";
import { matrixFromRows } from "../../support/samples.js";
import { awkwardText, datasetOf, run, written } from "./support.js";

const tree = (newick, role = "best") => ({ type: "tree", role, newick });

describe("safe names", () => {
  test.each([
    ["Amia calva", "Amia_calva"],
    ["cf. Salmo (juv.)", "cf_Salmo_juv"],
    ["Müller’s æsop", "Mullers_aesop"],
    ["12", "t12"],
    ["魚", "t"],
  ])("%s becomes %s", (name, safe) => expect(safeSpelling(name)).toBe(safe));

  test("are distinct whatever their case, and do not depend on the order of the taxa", () => {
    const clashing = fc.oneof(awkwardText, fc.constantFrom("a", "A", "a.", "a 2", "a-2", "A_2_2"));
    fc.assert(
      fc.property(fc.uniqueArray(clashing, { selector: nameKey, maxLength: 12 }), (names) => {
        const safe = names.map(distinctSpellings(names, safeSpelling));
        expect(new Set(safe.map((name) => nameKey(name).toLowerCase())).size).toBe(names.length);
        expect(names.map(distinctSpellings(names.toReversed(), safeSpelling))).toEqual(safe);
      }),
      { seed: 1, numRuns: 300 },
    );
  });

  test("leave a safe name to its owner, and reach the trees", async () => {
    const matrix = matrixFromRows({ "a-b": "0", a_b: "1", c: "1" });
    const dataset = datasetOf(matrix, [tree("('a-b',(a_b,c));")]);
    const { text, warnings } = await written(dataset, { to: "newick", safeNames: true });
    expect(text).toBe("(a_b_2,(a_b,c));\n");
    expect(warnings).toContain('"a-b" to a_b_2');
  });
});

test("ranges join neighbours only", () => {
  expect(formatRanges([1, 2, 3, 7, 9, 10])).toBe("1-3 7 9-10");
  expect(formatRanges([])).toBe("");
});

describe("NEXUS", () => {
  test("declares the symbols, and RESPECTCASE where they need it", async () => {
    const format = async (row) =>
      (await written(datasetOf(matrixFromRows({ a: row })), { to: "nexus" })).text.match(/FORMAT.*/)[0];
    expect(await format("? -")).toBe('FORMAT DATATYPE=STANDARD MISSING=? GAP=- SYMBOLS="01";');
    expect(await format("0 3")).toContain('SYMBOLS="0123"');
    expect(await format("0 a")).toContain(
      `RESPECTCASE MISSING=? GAP=- SYMBOLS="${STANDARD_SYMBOLS.slice(0, 37)}"`,
    );
  });

  test("lists characters by their new columns after some were dropped", async () => {
    const matrix = matrixFromRows({ a: "0 1 2", b: "1 1 0" }, (at) => ({
      number: [2, 5, 9][at],
      ordered: at === 2,
    }));
    matrix.charsets = [{ name: "skull", characters: [5, 7, 9] }];
    const { text } = await written(datasetOf(matrix), { to: "nexus" });
    expect(text).toContain("CHARSET skull = 2-3;");
    expect(text).toContain("TYPESET * types = unord: 1-2, ord: 3;");
  });

  test("recodes an ordered character whose symbols the common list would reorder", async () => {
    const matrix = matrixFromRows({ a: "0 L L", b: "1 S S/M" }, (at) =>
      at > 0 ? { symbols: "SML", ordered: at === 2 } : {},
    );
    const { text, warnings } = await written(datasetOf(matrix), { to: "nexus" });
    expect(text).toMatch(/a +0L2\n +b +1S\{01\}\n/);
    expect(warnings).toContain("the states of 1 character (3) are renamed");
  });

  test("writes the matrix with the latest trees, or either alone", async () => {
    const dataset = datasetOf(matrixFromRows({ a: "0", b: "1", c: "1" }), [
      tree("(a,(b,c));", "input"),
      tree("(a,b,c);", "consensus"),
    ]);
    const blocks = async (options) =>
      (await written(dataset, { to: "nexus", ...options })).text.match(/BEGIN \w+|TREE .*/g);
    expect(await blocks({})).toEqual(["BEGIN DATA", "BEGIN TREES", "TREE consensus_1 = (a,b,c);"]);
    expect(await blocks({ what: "matrix" })).toEqual(["BEGIN DATA"]);
    expect(await blocks({ what: "trees", role: "input" })).toEqual([
      "BEGIN TAXA",
      "BEGIN TREES",
      "TREE input_1 = (a,(b,c));",
    ]);
    await expect(blocks({ role: "best" })).rejects.toThrow(
      "has no best trees; --role can be: input, consensus",
    );
  });

  test("keeps tree names apart, and support values from passing for taxon numbers", () => {
    const named = { ...tree("(a,((b,c)3,(d,e)100)-12);"), name: "one" };
    expect(formatTreesAsNexus([named, named])).toContain(
      "TREE one = (a,((b,c)3.0,(d,e)100)'-12');\n  TREE one_2 =",
    );
  });
});

describe("TNT", () => {
  test("scales fractional weights to whole numbers in the same ratios", async () => {
    const matrix = matrixFromRows({ a: "0 1 0" }, (at) => ({ weight: [1, 0.25, 1.5][at] }));
    const { text, warnings } = await written(datasetOf(matrix), { to: "tnt" });
    expect(text.match(/ccode \/.*/g)).toEqual(["ccode /4 0;", "ccode /6 2;"]);
    expect(warnings).toContain("multiplied by 4");
  });

  test("says what it could not hold", async () => {
    const steps = {
      symbols: "01",
      costs: [
        [0, null],
        [1, 0],
      ],
    };
    const rows = Object.fromEntries(
      [...STANDARD_SYMBOLS.slice(0, 33)].map((state, at) => [`t${at}`, `${state} ${at === 0 ? "-/1" : 0} z`]),
    );
    const matrix = matrixFromRows(rows, (at) => (at === 1 ? { steps } : {}));
    const { text, warnings } = await written(datasetOf(matrix), { to: "tnt" });
    expect(text).toMatch(/^t0 +\?\?0$/m);
    expect(text).toContain("ccode ] 0;");
    expect(text).toContain("smatrix =0 (steps) 0>1 1000 1>0 1;");
    for (const loss of ["at most 32 states", "may be a gap", "infinity is 1000", "(3) are renamed"])
      expect(warnings).toContain(loss);
  });

  test("makes room for long names, and keeps a semicolon from ending the matrix", async () => {
    const { text } = await written(datasetOf(matrixFromRows({ ["x".repeat(40)]: "0", "a;b": "1" })), {
      to: "tnt",
    });
    expect(text).toMatch(/^taxname \+41;/);
    expect(text).toMatch(/^a_b +1$/m);
  });
});

describe("PHYLIP", () => {
  const matrix = matrixFromRows({ "Amia calva": "0 1", b: "- ?" }, { ordered: true });
  const rows = [
    { type: "distance", name: "Amia calva", values: [0, 0.5] },
    { type: "distance", name: "b", values: [0.5, 0] },
  ];

  test("writes the matrix, with a warning of what is lost", async () => {
    expect(await written(datasetOf(matrix), { to: "phylip" })).toEqual({
      text: "2 2\nAmia_calva  01\nb           -?\n",
      warnings: "PHYLIP cannot hold, and so leaves out, the ordering of 2 characters (1, 2)",
    });
  });

  test("writes the distances after mx-dist, unless asked for the matrix", async () => {
    const dataset = datasetOf(matrix, [...rows, run("mx-dist")]);
    expect((await written(dataset, { to: "phylip" })).text).toBe("2\nAmia_calva  0 0.5\nb           0.5 0\n");
    expect((await written(dataset, { to: "phylip", what: "matrix" })).text).toMatch(/^2 2\n/);
  });

  test("refuses distances that a filter has left lopsided", async () => {
    await expect(written(createDataset("d", rows.slice(1)), { to: "phylip" })).rejects.toThrow("not square");
  });
});
