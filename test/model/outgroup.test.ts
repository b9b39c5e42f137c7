// Tests outgroups of several taxa, and what rerooting does to lengths and labels.
import { expect, test } from "vitest";
import { GroupFinder } from "../../src/model/group-finder.js";
import { NameIndex } from "../../src/model/names.js";
import { formatNewick, parseNewick } from "../../src/model/newick.js";
import {
  outgroupPositions,
  recordedOutgroup,
  remainingOutgroup,
  rootOnOutgroup,
} from "../../src/model/outgroup.js";

function rooted(newick, outgroup) {
  const warnings = [];
  const root = rootOnOutgroup(parseNewick(newick), outgroup, { warn: (text) => warnings.push(text) });
  return [formatNewick(root), ...warnings];
}

test("an outgroup is a taxon's name or a list, and its record reads back", () => {
  const taxa = new NameIndex(["Amia calva", "B", "C, juvenile", "D"]);
  expect(recordedOutgroup("Amia_calva", taxa)).toBe("Amia calva");
  expect(recordedOutgroup("C, juvenile", taxa)).toBe("C, juvenile");
  expect(recordedOutgroup("D Amia_calva D", taxa)).toBe("D,Amia calva");
  expect(outgroupPositions(recordedOutgroup('B,"C, juvenile"', taxa), taxa)).toEqual([1, 2]);
  expect(remainingOutgroup("Gone,D,B", taxa)).toBe("D,B");
  expect(remainingOutgroup("Gone", taxa)).toBeUndefined();
  expect(() => outgroupPositions("A,B", new NameIndex(["A", "B"]))).toThrow(/every taxon/);
});

test("supports stay on their branches, and lengths add up as before", () => {
  const tree = "((C:1,D:1)10:0.5,(A:1,(B:1,X:1)30:0.25)20:0.125,E:1);";
  expect(rooted(tree, "X")).toEqual(["(X:1,(B:1,(A:1,((C:1,D:1)10:0.5,E:1)20:0.125)30:0.25):0);"]);
  expect(rooted(tree, "B,X")).toEqual(["((B:1,X:1)30:0.125,(A:1,((C:1,D:1)10:0.5,E:1)20:0.125)30:0.125);"]);
  expect(rooted(tree, "C,D,E")).toEqual([
    "(((C:1,D:1)10:0.5,E:1)20:0.0625,(A:1,(B:1,X:1)30:0.25)20:0.0625);",
  ]);
});

test("the name of a broken clade is dropped", () => {
  expect(rooted("(((Cc,Dd)Cidae,Ee)Ciformes,(Aa,(Bb,Xx)Bidae)Aiformes)Root;", "Xx")).toEqual([
    "(Xx,(Bb,(Aa,((Cc,Dd)Cidae,Ee)Ciformes)))Root;",
    expect.stringMatching(/dropped: Bidae, Aiformes$/),
  ]);
});

test("an outgroup that is no group gets a warning, and no group is made up", () => {
  expect(rooted("(A,(B,(O,C,P)));", "O,P")).toEqual(["(O,P,C,(B,A));", expect.stringMatching(/polytomy/)]);
  expect(rooted("((Q,A),(B,(C,(O,P))));", "Q,O,P")).toEqual([
    "((O,P),(C,(B,(Q,A))));",
    expect.stringMatching(/rooted on O, P, with Q among/),
  ]);
});

test("a group is found on either side of the root, and without taxa that the tree lacks", () => {
  const finder = new GroupFinder(parseNewick("(A,(B,((C,D)cd,E)cde)x);"));
  expect(finder.find(["D", "C", "Rogue"])).toMatchObject({ node: { name: "cd" }, below: true });
  expect(finder.find(["A", "B", "E"])).toMatchObject({ node: { name: "cd" }, below: false });
  expect(finder.find(["D", "E"])).toBeUndefined();
  expect(finder.find(["Rogue"])).toBeUndefined();
});
