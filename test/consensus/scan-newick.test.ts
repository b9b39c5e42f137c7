import { expect, test } from "vitest";
import { scanNewick } from "../../src/consensus/scan-newick.js";
import { NameIndex } from "../../src/model/names.js";
import { formatNewick, parseNewick } from "../../src/model/newick.js";
import { randomBelow, randomFor } from "../../src/model/random.js";
import { splitsOf, splitsOfOutline } from "../../src/model/splits.js";
import { isTip, preorder } from "../../src/model/tree.js";
import { untidyTree } from "../model/plain-splits.js";

const NAMES = ["Amia calva", "b", "Müllerina", "x (y), z", "5", "f", "g", "h"];
const TAXA = new NameIndex(NAMES);

function decoratedNewick(random) {
  const tree = untidyTree(NAMES, random);
  for (const node of preorder(tree)) {
    if (random() < 0.3) node.length = random() * 1e-6;
    if (!isTip(node) && random() < 0.3) node.name = "-12";
  }
  return formatNewick(tree);
}

test("all that mx writes is scanned, to the splits that the full parser gives", () => {
  for (let seed = 0; seed < 300; seed++) {
    const newick = decoratedNewick(randomFor(seed));
    expect(splitsOfOutline(scanNewick(newick, TAXA))).toEqual(splitsOf(parseNewick(newick), TAXA));
  }
});

test("a damaged tree is declined, unless the full parser reads it the same", () => {
  const marks = ["", ..."(),:;'[] \u00a0b1"];
  let scanned = 0;
  for (let seed = 0; seed < 5000; seed++) {
    const random = randomFor(seed);
    const letters = [...decoratedNewick(random)];
    letters.splice(
      randomBelow(random, letters.length),
      randomBelow(random, 3),
      marks[randomBelow(random, marks.length)],
    );
    const outline = scanNewick(letters.join(""), TAXA);
    if (outline === undefined) continue;
    scanned++;
    expect(splitsOfOutline(outline)).toEqual(splitsOf(parseNewick(letters.join("")), TAXA));
  }
  expect(scanned).toBeGreaterThan(100);
});
