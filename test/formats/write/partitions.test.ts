import { describe, expect, test } from "vitest";
import { exportDataset } from "../../../src/formats/write/index.js";
import { selectFrom } from "../../../src/select/index.js";
import { withRecords } from "../../../src/stream/dataset.js";
import { matrixFromRows } from "../../support/samples.js";
import { datasetOf, run, written } from "./support.js";

const settings = (at) => ({ ordered: at === 3 });
const LIVING = matrixFromRows({ "Amia calva": "0 1 0 2 1", b: "1 1 -/1 0 0", c: "0&1 0 1 1 0" }, settings);
const WITH_FOSSIL = {
  source: "all.nex",
  matrix: matrixFromRows({ b: "1 1 1 0 0", fossil: "? ? 1 2 1" }, settings),
};

function clustered(matrix, clusters, by = "character") {
  const records = clusters.map((cluster, at) => ({ type: "cluster", name: String(at + 1), cluster }));
  return datasetOf(matrix, [run("mx-dist", { by }), ...records, run("mx-cluster")]);
}

function afterSelecting(dataset, selection) {
  const { dataset: selected, droppedCharacters } = selectFrom(dataset, selection);
  return withRecords(selected, [run("mx-select", selection, { droppedCharacters })]);
}

async function commands(dataset, options = {}) {
  const { text } = await written(dataset, { to: "mrbayes", blockOnly: true, ...options });
  return text.trim().split(/;\s*/).slice(1, -2);
}

const DATASET = clustered(LIVING, [1, 2, 1, 2, 2]);

describe("MrBayes", () => {
  test("gets the matrix, its ordering and the partition", async () => {
    expect((await written(DATASET, { to: "mrbayes" })).text).toBe(`#NEXUS

BEGIN DATA;
  DIMENSIONS NTAX=3 NCHAR=5;
  FORMAT DATATYPE=STANDARD MISSING=? GAP=- SYMBOLS="012";
  MATRIX
    Amia_calva  01021
    b           11?00
    c           (01)0110
  ;
END;

BEGIN MRBAYES;
  ctype ordered: 4;
  charset morph_p1 = 1 3;
  charset morph_p2 = 2 4-5;
  partition clusters = 2: morph_p1, morph_p2;
  set partition = clusters;
  lset applyto=(all);
END;
`);
  });

  test("counts the remaining columns after characters are dropped", async () => {
    const dataset = afterSelecting(DATASET, { dropCharacters: "1,5" });
    expect((await commands(dataset)).slice(0, 3)).toEqual([
      "ctype ordered: 3",
      "charset morph_p1 = 2",
      "charset morph_p2 = 1 3",
    ]);
    expect((await written(dataset, { to: "mrbayes", blockOnly: true })).warnings).toContain("--matrix");
  });

  test("counts the columns of --matrix, and excludes there what was dropped", async () => {
    expect(
      await commands(afterSelecting(DATASET, { dropCharacters: "1,5" }), { matrix: WITH_FOSSIL }),
    ).toEqual([
      "ctype ordered: 4",
      "charset morph_excluded = 1 5",
      "charset morph_p1 = 3",
      "charset morph_p2 = 2 4",
      "partition clusters = 2: morph_p1 morph_excluded, morph_p2",
      "set partition = clusters",
      "exclude 1 5",
      "lset applyto=(all)",
    ]);
  });

  test("matches a --matrix that lost the same characters column by column", async () => {
    const matrix = { source: "cut.nex", matrix: matrixFromRows({ b: "1 1 0", fossil: "? 1 2" }) };
    const dataset = afterSelecting(DATASET, { dropCharacters: "1,5" });
    expect((await commands(dataset, { matrix })).slice(0, 2)).toEqual([
      "charset morph_p1 = 2",
      "charset morph_p2 = 1 3",
    ]);
  });

  test("carries --ordered over to --matrix", async () => {
    const dataset = afterSelecting(DATASET, { ordered: "1" });
    expect((await commands(dataset, { matrix: WITH_FOSSIL }))[0]).toBe("ctype ordered: 1 4");
  });

  test("refuses a matrix of other characters, and clusters of taxa", async () => {
    const matrix = { source: "other.nex", matrix: matrixFromRows({ b: "1 1 0 0 0 0" }) };
    await expect(commands(DATASET, { matrix })).rejects.toThrow(
      "other.nex has 6 characters, but the stream has 5",
    );
    await expect(commands(clustered(LIVING, [1, 2, 1], "taxon"))).rejects.toThrow("are not of characters");
  });
});

describe("BEAST", () => {
  const alignments = async (dataset, options = {}) =>
    (await exportDataset(dataset, { to: "beast", ...options })).map(({ part, text }) => [
      part,
      ...[...text]
        .join("")
        .match(/MATRIX\n([^;]*)/)[1]
        .trim()
        .split(/\n */),
    ]);

  test("gets an alignment for each cluster", async () => {
    expect(await alignments(DATASET, { safeNames: true })).toEqual([
      ["part1", "Amia_calva  00", "b           1?", "c           {01}1"],
      ["part2", "Amia_calva  121", "b           100", "c           010"],
    ]);
  });

  test("takes the right columns of --matrix after characters are dropped", async () => {
    expect(
      await alignments(afterSelecting(DATASET, { dropCharacters: "1,2" }), { matrix: WITH_FOSSIL }),
    ).toEqual([
      ["part1", "b       0", "fossil  0"],
      ["part2", "b       00", "fossil  11"],
    ]);
  });

  test("needs clusters", async () => {
    await expect(alignments(datasetOf(LIVING))).rejects.toThrow("mx-cluster");
  });
});
