import { describe, expect, test } from "vitest";
import { parseNewick } from "../../src/model/newick.js";
import { randomFor } from "../../src/model/random.js";
import { isTip, numberNodes, preorder, tipNames } from "../../src/model/tree.js";
import { branchesOf, toBranches } from "../../src/simulate/branches.js";
import { drawBirthDeathTree, simulatedDataset } from "../../src/simulate/index.js";
import { recordsOf, treesOf } from "../../src/stream/dataset.js";
import {
  cellsOf,
  covariance,
  expectCovariance,
  expectMean,
  expectShare,
  expectWithinError,
  mean,
  simulate,
  simulations,
  sum,
} from "./helpers.js";
import { forwardSpells, replayHistory } from "./plain.js";

// Ages: A 0, B 1, C 2, node 5 at 2, the root (node 4) at 5, the foot of its stem at 7.
const DATED = "((A:2,B:1)Crown:3,C:3):2;";
const trueTree = (dataset) => treesOf(dataset, "true")[0];

describe("birth and death", () => {
  const draw = (process, count) => {
    const random = randomFor(1);
    return Array.from({ length: count }, () => toBranches(drawBirthDeathTree(process, random)));
  };

  test("pure birth waits 1/kλ with k lineages, has n/3 cherries, and labels its tips at random", () => {
    const trees = draw({ tips: 6, birth: 2, death: 0 }, 4000);
    const ages = trees.map((tree) =>
      branchesOf(tree)
        .map(({ age }) => age)
        .sort((a, b) => b - a),
    );
    for (let k = 2; k <= 6; k++)
      expectMean(
        ages.map((age) => age[k - 2] - age[k - 1]),
        1 / (2 * k),
      );
    expect(Math.max(...ages.map((age) => age[5]))).toBeLessThan(1e-12);
    const cherries = trees.map((tree) =>
      preorder(tree).filter((node) => !isTip(node) && node.children.every(isTip)),
    );
    expectMean(
      cherries.map((found) => found.length),
      2,
    );
    expectShare(
      cherries.flat().filter((node) => tipNames(node).sort().join() === "t1,t2").length,
      4000,
      2 / 15,
    );
  });

  test("with deaths, the root is as old as in a forward simulation", () => {
    const process = { tips: 4, birth: 1, death: 0.5 };
    const random = randomFor(2);
    const batches = Array.from({ length: 40 }, () => {
      const spells = Array.from({ length: 200 }, () => [...forwardSpells(process, random)]).flat();
      return (
        sum(spells.map(({ duration, rootAge }) => duration * rootAge)) /
        sum(spells.map(({ duration }) => duration))
      );
    });
    const ages = draw(process, 10_000).map(({ age }) => age);
    const error = Math.sqrt(covariance(batches, batches) / 40 + covariance(ages, ages) / ages.length);
    expectWithinError(mean(ages), mean(batches), error);
  });

  test("at equal rates, the kth of n − 1 splits is (n − k)/kλ old", () => {
    const trees = draw({ tips: 8, birth: 2, death: 2 }, 4000);
    expectMean(
      trees.map(
        (tree) =>
          branchesOf(tree)
            .map(({ age }) => age)
            .sort((a, b) => b - a)[4],
      ),
      3 / 10,
    );
  });
});

describe("branch rates", () => {
  const withRates = (branchRates, rates?) =>
    simulate({ newick: DATED, timeTree: true, branchRates, files: { rates } });

  test("lengths in changes are kept, and times are multiplied by 0.1", async () => {
    expect(trueTree(await simulate({ newick: DATED }))).toEqual({
      type: "tree",
      role: "true",
      newick: "((A:2,B:1)Crown:3,C:3);",
      ancestors: true,
    });
    expect(trueTree(await withRates(undefined))).toMatchObject({
      newick: "((A:0.2,B:0.1)Crown:0.3,C:0.3);",
      timeNewick: "((A:2,B:1)Crown:3,C:3);",
      branchRates: [0.1, 0.1, 0.1, null, 0.1],
    });
  });

  test.each([
    ["5,1,2,3"],
    ["rates", ["rate", "5", "1", "2", "3"]],
    ["rates", [",x", "1,5", "2,1", "3,2", "4,3"]],
    ["rates", ["Branch,Rate", "A,1", "2,2", "B + A,5", "C,3"]],
    ["rates", ["Crown,5", "A,1", "B,2", "*,3"]],
    ["rates", ["rate,edge", "1,1", "2,2", "3,3", "5,5"]],
  ])("%s %j gives each branch its own", async (option, rows) => {
    expect(trueTree(await withRates(option, rows))).toMatchObject({
      newick: "((A:2,B:2)Crown:15,C:9);",
      branchRates: [1, 2, 3, null, 5],
    });
  });

  test.each([
    ["1,2,3", undefined, /gives 3 rates, but the tree has 4 branches/],
    ["rates", ["A,1", "B,1", "C,1"], /no rate for the branch to node 5 \(the ancestor of "A" and "B"\)/],
    ["rates", ["A,1", "1,2"], /line 2: the branch to "A" \(node 1\) already has a rate/],
    [
      "rates",
      ["Crowm,1", "*,1"],
      /line 1: the tree has no tip or node called "Crowm" \(did you mean "Crown"/,
    ],
    ["rates", ["branch,rate", "A,-1"], /line 2: expected a rate of 0 or more, found "-1"/],
    ["rates", ["branch,rate", "6,1"], /no node "6"; the tree's are 1 to 5/],
  ])("%s %j is refused", async (option, rows, message) => {
    await expect(withRates(option, rows)).rejects.toThrow(message);
  });

  test("a lognormal clock has the mean and the spread asked for", async () => {
    const tree = trueTree(await simulate({ tips: 4000, characters: 1, branchRates: "0.3", clockSdlog: 0.7 }));
    const rates = tree.branchRates.filter((rate) => rate !== null);
    expectMean(rates, 0.3);
    expectCovariance(rates.map(Math.log), rates.map(Math.log), 0.49);
    const [changes, times] = [tree.newick, tree.timeNewick].map((newick) => [
      ...numberNodes(parseNewick(newick)).keys(),
    ]);
    const errors = times.map(({ length = 0 }, at) =>
      Math.abs(length * tree.branchRates[at] - (changes[at].length ?? 0)),
    );
    expect(Math.max(...errors)).toBeLessThan(1e-12);
  });
});

describe("fossils", () => {
  const withFossils = (rows, settings = {}) =>
    simulate({ newick: DATED, timeTree: true, history: true, fossils: "f", files: { f: rows }, ...settings });
  const places = (dataset) =>
    recordsOf(dataset, "fossil").map(({ name, branch, age, position }) => [name, branch, age, position]);

  test.each([
    [["branch,age", "A,0.5", "A+B,3.5", "3,2"]],
    [["A,0.5", "Crown,3.5", "C,2"]],
    [[",sp,edge,hmin,hmax", "1,9,1,0.5,0.6", "2,9,5,3.5,4", "3,9,3,2,2"]],
    [["sp,edge,hmin,hmax", "1,9,1,0.5,0.6", "2,9,5,3.5,4", "3,9,3,2,2"]],
  ])("are placed from %j", async (rows) => {
    expect(places(await withFossils(rows))).toEqual([
      ["fossil_1", 1, 0.5, 0.75],
      ["fossil_2", 5, 3.5, 0.5],
      ["fossil_3", 3, 2, 1],
    ]);
  });

  test("as taxa, are tips of length 0 that cut their branches", async () => {
    const dataset = await withFossils(["branch,age,name", "A,0.5,Young", "A,1.5,Old one"], {
      fossilTaxa: true,
      branchRates: "1,2,1,1",
    });
    expect(trueTree(dataset)).toMatchObject({
      timeNewick: "((((A:0.5,Young:0):1,Old_one:0):0.5,B:1)Crown:3,C:3);",
      newick: "((((A:1,Young:0):2,Old_one:0):1,B:1)Crown:3,C:3);",
    });
    expect(places(dataset)).toEqual([
      ["Young", 9, 0.5, 1],
      ["Old one", 8, 1.5, 1],
    ]);
    expect(recordsOf(dataset, "taxon").map(({ name }) => name)).toEqual(["A", "B", "C", "Young", "Old one"]);
    expect(cellsOf(dataset, "Old one")).toEqual(cellsOf(dataset, 8));
  });

  test("on the root's stem, start the history at its foot", async () => {
    const dataset = await withFossils(["edge,hmin", "4,6.5"], { branchRates: "1" });
    expect(trueTree(dataset)).toMatchObject({ newick: DATED, branchRates: [1, 1, 1, 1, 1] });
    expect(places(dataset)).toEqual([["fossil_1", 4, 6.5, 0.25]]);
    expect(replayHistory(dataset).get("fossil fossil_1")).toEqual(cellsOf(dataset, "fossil_1"));
    expect(cellsOf(dataset, "fossil_1")).not.toEqual(cellsOf(dataset, 4));
    const grafted = await withFossils(["edge,hmin", "4,6.5"], { fossilTaxa: true });
    expect(trueTree(grafted).timeNewick).toBe("(((A:2,B:1)Crown:3,C:3):1.5,fossil_1:0):0.5;");
  });

  test("are drawn as a Poisson process in time", async () => {
    const datasets = await simulations({
      newick: DATED,
      timeTree: true,
      characters: 1,
      fossilRate: 0.5,
      replicates: 2000,
    });
    const fossils = datasets.map((one) => recordsOf(simulatedDataset(one), "fossil"));
    expectMean(
      fossils.map((found) => found.length),
      4.5,
    );
    expectShare(
      fossils.filter((found) => !found.some(({ branch }) => branch === 1)).length,
      2000,
      Math.exp(-1),
    );
    const onCrown = fossils.flat().filter(({ branch }) => branch === 5);
    expectMean(
      onCrown.map(({ age }) => age),
      3.5,
    );
    expect(onCrown.every(({ age, position }) => Math.abs(5 - 3 * position - age) < 1e-12)).toBe(true);
  });

  test.each([
    [
      ["branch,age", "B,0.5"],
      /line 2: a fossil of age 0.5 lies outside the branch to "B" \(node 2\), which runs from age 2 to 1/,
    ],
    [["branch,age", "5,5.01"], /outside the branch to node 5/],
    [["branch,age", "A,NA"], /line 2: expected an age of 0 or more, found "NA"/],
    [["branch,age", "A,1,5"], /more cells than headings/],
    [["branch,age,name", "A,1,B"], /already called "B"/],
    [["branch,age,age", "A,1,1"], /two columns are headed "age"/],
    [["where,when", "A,1"], /expected columns headed/],
  ])("%j is refused", async (rows, message) => {
    await expect(withFossils(rows)).rejects.toThrow(message);
  });

  test("on tips named with numbers, need a heading that says which is meant", async () => {
    const newick = "((2:2,1:2):3,3:5);";
    await expect(withFossils(["branch,age", "1,1"], { newick })).rejects.toThrow(
      /one tip's name and another node's number/,
    );
    expect(places(await withFossils(["tip,age", "1,1"], { newick }))[0][1]).toBe(2);
    expect(places(await withFossils(["edge,age", "1,1"], { newick }))[0][1]).toBe(1);
  });
});

test.each([
  ["((A,B),C);", /tree 1 of "given": the tree has no branch lengths/],
  ["((A:1,B):1,C:1);", /the branch to "B" \(node 2\) has no length/],
  ["((A:1,B:1):-0.5,C:1);", /node 5 \(the ancestor of "A" and "B"\) has the negative length -0.5/],
  ["((A:1,A:1):1,C:1);", /"A" occurs twice/],
  ["((A:1,:1):1,C:1);", /tip 2 has no name/],
])("the tree %s is refused", async (newick, message) => {
  await expect(simulate({ newick })).rejects.toThrow(message);
});

test("a ladder of 10,000 tips takes fossils and characters", async () => {
  const newick = `${"(".repeat(9999)}t0:1${Array.from({ length: 9999 }, (_, at) => `,t${at + 1}:1):1`).join("")};`;
  const dataset = await simulate({
    newick,
    timeTree: true,
    characters: 2,
    fossilRate: 0.01,
    fossilTaxa: true,
  });
  expect(recordsOf(dataset, "taxon")).toHaveLength(10_000 + recordsOf(dataset, "fossil").length);
});
