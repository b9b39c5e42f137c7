import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { GroupFinder } from "../../../src/model/group-finder.js";
import { parseNewick } from "../../../src/model/newick.js";
import { needPublishedData, PUBLISHED } from "../../support/needs.js";
import { output, parseRecords } from "../../support/run.js";

test.for([1, 2, 3, 4, 5])("no value is above TNT's on simulated matrix %i", (number, context) => {
  needPublishedData(context);
  const stem = join(PUBLISHED, "tnt", `aln000${number}`);
  const input = readFileSync(`${stem}.ew.out`, "utf8").split(/(?=tread)/)[0];
  const [tagged] = parseRecords(output(`mx-read ${stem}.nex -`, { input }), "tree");
  const finder = new GroupFinder(parseNewick(tagged.newick));
  const stream = output(
    `mx-read ${stem}.nex | mx-search --seed 1 --gap missing | mx-bremer --seed 1 --effort quick`,
  );
  const compared = parseRecords(stream, "bremer")
    .map(({ taxa, value }) => ({ taxa, value, theirs: Number(finder.find(taxa)?.node.name) }))
    .filter(({ theirs }) => theirs > 0);
  expect(compared.length).toBeGreaterThan(25);
  expect(compared.filter(({ value, theirs }) => value > theirs)).toEqual([]);
});
