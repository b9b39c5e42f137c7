import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { selectFrom } from "../../src/select/index.js";
import { createDataset, matrixOf, matrixRecords, recordsOf, treesOf } from "../../src/stream/dataset.js";
import { output, parseRecords, scratchFolder, shell } from "../support/run.js";
import { matrixFromRows, streamOf } from "../support/samples.js";

const MATRIX = {
  ...matrixFromRows({
    "Amia calva": "0 0 0 0   ? 2",
    "O'Brien, sp.": "0 0 0 0&1 ? 0",
    c: "0 0 1 0/1 ? 1",
    d: "0 1 1 -   1 1",
    e: "? ? ? -   ? 2",
  }),
  charsets: [{ name: "skull", characters: [2, 3] }],
};
const TREE = {
  type: "tree",
  role: "best",
  newick: "(Amia_calva:1,('O''Brien, sp.':2,(c:3,(d:4,e:5):6):7):8);",
};

function selected(selection, records = [], matrix = MATRIX) {
  return selectFrom(createDataset("sample", [...matrixRecords(matrix), ...records]), selection).dataset;
}

const taxaAfter = (selection) =>
  matrixOf(selected(selection))
    .taxa.map(({ name }) => name[0])
    .join("");
const numbersAfter = (selection) =>
  matrixOf(selected(selection))
    .characters.map(({ number }) => number)
    .join("");
const column = (dataset, at) =>
  matrixOf(dataset)
    .taxa.map(({ cells }) => cells[at])
    .join(" ");

describe("taxa", () => {
  test.each([
    [{ taxa: "d,Amia_calva" }, "Ad"],
    [{ taxa: "d c Amia_calva" }, "Acd"],
    [{ dropTaxa: "O'Brien, sp." }, "Acde"],
    [{ dropTaxa: `"O'Brien, sp.", c` }, "Ade"],
    [{ dropTaxa: "# doubtful\nO'Brien, sp.\n\n c;;\n" }, "Ade"],
    [{ dropTaxa: "" }, "AOcde"],
    [{ taxa: "c,d,e", dropTaxa: "d" }, "ce"],
    [{ maxMissing: 1 / 6 }, "AOcd"],
    [{ maxMissing: 0, dropCharacters: "5" }, "AOcd"],
    [{ maxMissing: 0, dropCharacters: "5", gap: "missing" }, "AOc"],
    [{ maxMissing: 0, dropCharacters: "5", polymorphism: "missing" }, "Acd"],
  ])("%j leaves %s", (selection, initials) => expect(taxaAfter(selection)).toBe(initials));

  test("a misspelt name, or nothing left, is an error", () => {
    expect(() => selected({ dropTaxa: "Amia calvo" })).toThrow('did you mean "Amia calva"');
    expect(() => selected({ taxa: "e", maxMissing: 0.5 })).toThrow(
      "no taxon is left after --max-missing 0.5",
    );
    expect(() => selected({ dropCharacters: "all" })).toThrow("no character is left after --drop-characters");
  });
});

describe("characters", () => {
  test.each([
    [{ characters: "5-.,1" }, "156"],
    [{ dropCharacters: "skull" }, "1456"],
    [{ characters: "# kept\n1;2\n4–5" }, "1245"],
    [{ maxMissingCharacters: 0.2 }, "12346"],
    [{ variable: true }, "2346"],
    [{ informative: true, gap: "missing" }, "36"],
    [{ informative: true, gap: "missing", dropTaxa: "e" }, "3"],
    [{ states: "2" }, "234"],
    [{ states: "1,3-." }, "156"],
  ])("%j leaves %s", (selection, numbers) => expect(numbersAfter(selection)).toBe(numbers));

  test("keep their numbers, cells and sets through a second selection", () => {
    const first = selected({ dropCharacters: "1-2" });
    const matrix = matrixOf(
      selectFrom(first, { characters: "3,6", ordered: "4-6", weight: ["2:skull"] }).dataset,
    );
    expect(matrix.characters).toMatchObject([
      { number: 3, weight: 2, ordered: false },
      { number: 6, weight: 1, ordered: true },
    ]);
    expect(matrix.taxa[0].cells).toEqual(["0", "2"]);
    expect(matrix.charsets).toEqual([{ name: "skull", characters: [3] }]);
  });

  test("lose polymorphism and uncertainty separately", () => {
    expect(column(selected({ polymorphism: "missing" }), 3)).toBe("0 ? 0/1 - -");
    expect(column(selected({ uncertainty: "missing" }), 3)).toBe("0 0&1 ? - -");
  });
});

describe("--translate", () => {
  test("numbers states by first appearance, so that 0101 equals 1010", () => {
    const dataset = selected(
      { translate: true },
      [],
      matrixFromRows({ a: "0 1 ?", b: "1 0 7", c: "0 1 -/3", d: "1 0 3&7" }),
    );
    expect([0, 1, 2].map((at) => column(dataset, at))).toEqual(["1 2 1 2", "1 2 1 2", "? 1 -/2 1&2"]);
  });

  test("takes labels, step matrices and ancestors along", () => {
    const steps = {
      symbols: "012",
      costs: [
        [0, 1, 2],
        [3, 0, 4],
        [5, 6, 0],
      ],
    };
    const matrix = matrixFromRows(
      { a: "2", b: "0" },
      { steps, stateLabels: { 0: "absent", 2: "large" }, root: "1" },
    );
    const past = [
      { type: "tree", role: "true", newick: "(a,b);", ancestors: true },
      { type: "node", number: 3, cells: ["1"] },
      { type: "change", character: 1, branch: 1, from: "1", to: "2" },
    ];
    const dataset = selected({ translate: true }, past, matrix);
    expect(matrixOf(dataset).characters[0]).toMatchObject({
      steps: { ...steps, symbols: "231" },
      stateLabels: { 1: "large", 2: "absent" },
      root: "3",
    });
    expect(dataset.records.slice(-2)).toMatchObject([{ cells: ["3"] }, { from: "3", to: "1" }]);
  });
});

describe("results", () => {
  const scored = { ...TREE, score: 5, lengths: [0], ci: 1, ri: 1, rc: 1, characterIndices: {} };
  const clustering = (by, names) => [
    ...names.map((name) => ({ type: "distance", name, by, values: [] })),
    ...names.map((name) => ({ type: "cluster", name, cluster: 1, width: 0.5, medoid: true })),
    { type: "silhouette", k: 2, width: 0.5 },
  ];
  const results = (dataset) =>
    dataset.records.filter(({ type }) => !["character", "taxon", "charset"].includes(type));

  test("stay, with the id, if nothing changes", () => {
    const records = [scored, ...clustering("taxon", ["c"])];
    expect(selected({ maxMissing: 1, unordered: "all", dropTaxa: "" }, records)).toEqual(
      createDataset("sample", [...matrixRecords(MATRIX), ...records]),
    );
  });

  test.each([{ dropCharacters: "1" }, { weight: ["2:1"] }, { polymorphism: "missing" }])(
    "that %j makes false are dropped, and strangers pass",
    (selection) => {
      const dataset = selected(selection, [scored, ...clustering("taxon", ["c"]), { type: "note" }]);
      expect(results(dataset)).toEqual([TREE, { type: "note" }]);
      expect(dataset.header.id).not.toBe(selected({}).header.id);
    },
  );

  test("trees are pruned, with lengths added up and support gone", () => {
    const records = [
      { ...scored, resolved: "(Amia_calva,(c,(d,e)));" },
      { type: "tree", role: "consensus", newick: "(Amia_calva,(c,(d,e)90)80);" },
      { type: "tree", role: "input", newick: "(d,e);" },
      { type: "group", taxa: ["d", "e"], support: 90, frequency: 90 },
    ];
    expect(results(selected({ dropTaxa: "d" }, records))).toEqual([
      {
        ...TREE,
        newick: "(Amia_calva:1,('O''Brien, sp.':2,(c:3,e:11):7):8);",
        resolved: "(Amia_calva,(c,e));",
      },
      { type: "tree", role: "consensus", newick: "(Amia_calva,(c,e));" },
    ]);
  });

  test("inferred ancestors go, and their branch lengths with them", () => {
    const records = [
      { type: "tree", role: "best", newick: "(c:1,(d:0,e:2):1);", ancestors: true },
      { type: "node", number: 4, cells: [] },
    ];
    expect(results(selected({ dropCharacters: "1" }, records))).toEqual([
      { type: "tree", role: "best", newick: "(c,(d,e));" },
    ]);
  });

  test("clusters of characters outlast the dropping of others, but not of taxa", () => {
    const records = clustering("character", ["1", "2", "6"]);
    expect(results(selected({ dropCharacters: "2" }, records))).toEqual(
      ["1", "6"].map((name) => ({ type: "cluster", name, cluster: 1 })),
    );
    expect(results(selected({ ordered: "6" }, records))).toEqual(records);
    expect(results(selected({ dropTaxa: "e" }, records))).toEqual([]);
  });

  test("a replicate's weights follow the characters", () => {
    const replicate = { ...TREE, role: "replicate", weights: [1, 0, 3, 0, 2, 0] };
    expect(treesOf(selected({ characters: "3-5" }, [replicate]))[0].weights).toEqual([3, 0, 2]);
  });
});

describe("without a matrix", () => {
  test("trees are pruned, and the id changes", () => {
    const trees = createDataset("trees", [TREE]);
    const { dataset, droppedTaxa } = selectFrom(trees, { taxa: "c,d,e" });
    expect(treesOf(dataset)[0].newick).toBe("(c:3,(d:4,e:5):6);");
    expect(droppedTaxa).toEqual(["Amia_calva", "O'Brien, sp."]);
    expect(dataset.header.id).not.toBe(trees.header.id);
    expect(() => selectFrom(trees, { variable: true })).toThrow("has no character matrix");
  });

  test("distances lose rows and columns", () => {
    const rows = [
      [0, 1, 2],
      [1, 0, 3],
      [2, 3, 0],
    ].map((values, at) => ({ type: "distance", name: "abc"[at], values }));
    const { dataset } = selectFrom(createDataset("d", rows), { dropTaxa: "b" });
    expect(recordsOf(dataset, "distance").map(({ values }) => values)).toEqual([
      [0, 2],
      [2, 0],
    ]);
  });
});

describe("mx-select", () => {
  const input = streamOf(MATRIX, [TREE]);

  test("reads lists from files as Windows saves them, and records what it dropped", () => {
    const cwd = scratchFolder();
    writeFileSync(join(cwd, "taxa"), Buffer.from("\ufeffAmia calva\r\nc\r\n", "utf16le"));
    writeFileSync(join(cwd, "list"), "\ufeff2\r\n3\r\n");
    const command =
      "mx-select --drop-taxa @taxa --drop-taxa e --characters @list --ordered @list --weight 3:@list";
    const { stdout, stderr } = shell(command, { cwd, input });
    expect(parseRecords(stdout, "character")).toMatchObject(
      [2, 3].map((number) => ({ number, ordered: true, weight: 3 })),
    );
    expect(parseRecords(stdout, "run")[0].result).toEqual({
      droppedTaxa: ["Amia calva", "c", "e"],
      droppedCharacters: [1, 4, 5, 6],
    });
    expect(stderr).toBe(
      "mx-select: kept 2 taxa (dropped Amia calva, c, e) and 2 characters (dropped 1, 4, 5, 6)\n",
    );
  });

  test("filters and recodes each dataset", () => {
    const flags =
      "--max-missing 0.5 --max-missing-characters 0.5 --variable --states 2 --polymorphism missing --uncertainty missing --translate";
    const taxa = parseRecords(output(`mx-select ${flags}`, { input: input + input }), "taxon");
    expect(taxa.map(({ cells }) => cells.join("")).join(" ")).toBe("11 11 12 22 11 11 12 22");
  });

  test.each([
    ["--states two", 2],
    ["--gap missing", 2],
    ["--characters 9", 1],
  ])("refuses %s", (flags, status) =>
    expect(shell(`mx-select ${flags}`, { input })).toMatchObject({ status, stdout: "" }),
  );
});
