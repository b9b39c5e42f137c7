import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readDataset } from "../../../src/formats/read/datasets.js";
import { taxonNames } from "../../../src/model/matrix.js";
import { parseNewick } from "../../../src/model/newick.js";
import { tipNames } from "../../../src/model/tree.js";
import { matrixOf, recordsOf, treesOf } from "../../../src/stream/dataset.js";
import { needProgram, needPublishedData, PUBLISHED } from "../../support/needs.js";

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

test("each matrix is the same from NEXUS and from TNT", async (context) => {
  needPublishedData(context);
  // TNT has one kind of bracket, and these files differ in - against ?.
  const comparable = ({ characters, taxa }) => ({
    characters: characters.map(({ ordered, weight }) => [ordered, weight]),
    taxa: taxa.map(
      ({ name, cells }) => `${name} ${cells.join(" ").replaceAll("-", "?").replaceAll("/", "&")}`,
    ),
  });
  for (const [name] of expected("primates")) {
    const [nexus, tnt] = [
      await readDataset([file("primates", `${name}.nex`)]),
      await readDataset([file("primates", `${name}.tnt`)]),
    ];
    expect(comparable(matrixOf(tnt)), name).toEqual(comparable(matrixOf(nexus)));
  }
});

test("TNT's trees, whose names it cut short, have all the taxa of their matrices", async (context) => {
  needPublishedData(context);
  for (const name of readdirSync(join(PUBLISHED, "primates")).filter((name) => name.endsWith(".trees.nex"))) {
    const dataset = await readDataset([file("primates", name.replace(".trees", "")), file("primates", name)]);
    const tips = tipNames(parseNewick(treesOf(dataset).at(-1).newick));
    expect(tips.sort(), name).toEqual(taxonNames(matrixOf(dataset)).sort());
  }
});

test("other programs' files read at the size that they declare", async (context) => {
  needPublishedData(context);
  for (const name of readdirSync(join(PUBLISHED, "formats"))) {
    const source = file("formats", name);
    const text = source.bytes.toString("latin1");
    const dataset = await readDataset([source]);
    const xread = /xread\s*(?:'[^']*')?\s*(\d+)\s+(\d+)/.exec(text);
    const widths = xread ? [xread[1]] : Array.from(text.matchAll(/nchar\s*=\s*(\d+)/gi), (match) => match[1]);
    expect(recordsOf(dataset, "character").length, name).toBe(
      widths.reduce((sum, width) => sum + Number(width), 0),
    );
    if (widths.length > 0)
      expect(recordsOf(dataset, "taxon").length, name).toBe(
        Number(xread?.[2] ?? /ntax\s*=\s*(\d+)/i.exec(text)[1]),
      );
    expect(treesOf(dataset).length > 0, name).toBe(/^\s*(tread|tree\s.*=)/im.test(text));
  }
});

test("MrBayes's mixed, interleaved example", async (context) => {
  needProgram(context, "mb", "mrbayes");
  const name = "/usr/share/doc/mrbayes/examples/hymfossil.nex";
  const { taxa, characters } = matrixOf(await readDataset([{ name, bytes: readFileSync(name) }]));
  expect([
    taxa.length,
    characters.length,
    characters.findIndex(({ datatype }) => datatype === "dna"),
  ]).toEqual([114, 5449, 353]);
});
