import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readDataset } from "../../src/formats/read.js";
import { matrixOf } from "../../src/stream/dataset.js";
import { needPublishedData, PUBLISHED } from "../support/needs.js";

const file = (folder, name) => ({ name, bytes: readFileSync(join(PUBLISHED, folder, name)) });
const expected = (folder) => Object.entries(JSON.parse(file(folder, "expected.json").bytes.toString()));

test("published matrices have the known counts of cells", async (context) => {
  needPublishedData(context);
  for (const [name, known] of expected("matrices")) {
    const { taxa, characters } = matrixOf(await readDataset([file("matrices", name)]));
    const cells = taxa.flatMap((taxon) => taxon.cells);
    expect(known, name).toMatchObject({
      taxa: taxa.length,
      characters: characters.length,
      missingCells: cells.filter((cell) => cell === "?").length,
      gapCells: cells.filter((cell) => cell === "-").length,
      multiStateCells: cells.filter((cell) => cell.length > 1).length,
    });
  }
});

test("published matrices have the known ordering and weights", async (context) => {
  needPublishedData(context);
  for (const [name, known] of expected("primates")) {
    const { taxa, characters } = matrixOf(await readDataset([file("primates", `${name}.nex`)]));
    expect(known, name).toMatchObject({
      taxa: taxa.length,
      characters: characters.length,
      ordered: characters.filter((character) => character.ordered).length,
      weighted: characters.some((character) => character.weight !== 1),
    });
  }
});
