import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { readDataset } from "../../../src/formats/read/datasets.js";
import { silentReporter } from "../../../src/model/reporter.js";
import { hasMatrix, matrixOf, recordsOf, treesOf } from "../../../src/stream/dataset.js";
import { ROOT } from "../../support/run.js";

export const FIXTURES = join(ROOT, "test", "formats", "read", "fixtures");
export const FIXTURE_NAMES = readdirSync(FIXTURES);
export const fixture = (name) => readFileSync(join(FIXTURES, name), "utf8");

/** Reads texts or bytes as the files f1, f2, … `rows` has each taxon's cells with spaces between. */
export async function read(contents, options = {}) {
  const files = [contents]
    .flat()
    .map((content, index) => ({ name: `f${index + 1}`, bytes: Buffer.from(content) }));
  const warnings = [];
  const dataset = await readDataset(files, options, {
    ...silentReporter,
    warn: (message) => warnings.push(message),
  });
  const matrix = hasMatrix(dataset) ? matrixOf(dataset) : { characters: [], taxa: [], charsets: [] };
  return {
    ...matrix,
    dataset,
    rows: Object.fromEntries(matrix.taxa.map(({ name, cells }) => [name, cells.join(" ")])),
    trees: treesOf(dataset).map((tree) => tree.newick),
    distances: Object.fromEntries(recordsOf(dataset, "distance").map(({ name, values }) => [name, values])),
    warnings: warnings.join("\n"),
    column: (field) => matrix.characters.map((character) => character[field]),
  };
}

/** A DATA block. Its MATRIX command is on line 2, so the rows start on line 3. */
export function nexus(taxa, characters, format, rows, after = "") {
  return `#NEXUS begin data; dimensions ntax=${taxa} nchar=${characters}; format gap=- ${format};\nmatrix\n${rows}\n;\nend;\n${after}`;
}
