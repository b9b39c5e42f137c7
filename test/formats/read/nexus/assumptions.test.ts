import { expect, test } from "vitest";
import { nexus, read } from "../helpers.js";

const file = (commands, block = "assumptions") =>
  nexus(2, 8, 'symbols="012"; charlabels tail', "A 00000000\nB 21111111", `begin ${block}; ${commands} end;`);
const numbersWith = (characters, field) =>
  characters.filter((character) => character[field]).map(({ number }) => number);

test.for([
  ["1 - 3 5", [1, 2, 3, 5]],
  ["6-.", [6, 7, 8]],
  ["2 - . \\ 3", [2, 5, 8]],
  ["all", [1, 2, 3, 4, 5, 6, 7, 8]],
  ["7, 2 tail", [1, 2, 7]],
  ["tail-2 mid-part", [1, 2, 4, 5]],
])("the list %s", async ([list, numbers]) => {
  const { charsets } = await read(file(`charset mid-part = 4 5; charset s = ${list};`, "sets"));
  expect(charsets[1].characters).toEqual(numbers);
});

test.for([
  ["options deftype=ord; typeset * t = unord: 1-6;", [7, 8], /^$/],
  ["typeset * t = ord: 1-3, unord: 3-8;", [1, 2], /listed twice, and the last wins: 3/],
  ["typeset * t = ord: 1 2 unord: 3;", [1, 2], /^$/],
  ["typeset * t (vector) = unord ord unord unord unord unord unord ord;", [2, 8], /^$/],
  ["typeset a = ord: 1; typeset * b = ord: 2; typeset c = ord: 3 99;", [2], /^$/],
  ["typeset a = ord: 1;", [1], /has no \*, but is the only one/],
  ["typeset a = ord: 1; typeset b = ord: 2;", [], /none is applied; to apply one of a, b, use --assume/],
  ["typeset * t = ord: 7-9;", [7, 8], /there is no character 9/],
  ["typeset * t = ord: 1 nowhere;", [1], /"nowhere" is not a character/],
  ["typeset * t = dollo: 1 2;", [], /type dollo is not understood, so these are unordered: 1, 2/],
  ["typeset * t = ord: 1 2; ctype unord: 1, ordered: 5;", [2, 5], /^$/],
  ["options gapmode=newstate;", [], /GAPMODE=newstate is not applied/],
  ["ancstates * a = 0: all;", [], /ANCSTATES is not applied/],
])("ordering: %s", async ([commands, ordered, warning]) => {
  const { characters, warnings } = await read(file(commands));
  expect(numbersWith(characters, "ordered")).toEqual(ordered);
  expect(warnings).toMatch(warning);
});

test("the commands of PAUP* and MrBayes", async () => {
  const commands =
    "charset s = 2 3; ctype ord: s; weights 0.5: 1, 3: 8; exclude 4-6; include 5; hsearch addseq=random;";
  for (const block of ["paup", "mrbayes"]) {
    const { characters, column, warnings } = await read(file(commands, block));
    expect([numbersWith(characters, "ordered"), numbersWith(characters, "excluded")]).toEqual([
      [2, 3],
      [4, 6],
    ]);
    expect([column("weight"), warnings]).toEqual([[0.5, 1, 1, 1, 1, 1, 1, 3], ""]);
  }
});

test("a set with no star is chosen by name", async () => {
  const sets = "typeset * a = ord: 1; typeset b = ord: 2; exset b = 3; wtset * w (vector) = 1 2 3 4 5 6 7 0;";
  expect(numbersWith((await read(file(sets))).characters, "excluded")).toEqual([]);
  const { characters, column } = await read(file(sets), { assume: ["B"] });
  expect([numbersWith(characters, "ordered"), numbersWith(characters, "excluded")]).toEqual([[2], [3]]);
  expect(column("weight")).toEqual([1, 2, 3, 4, 5, 6, 7, 0]);
  expect(numbersWith((await read(file(`${sets} assume typeset=b;`, "paup"))).characters, "ordered")).toEqual([
    2,
  ]);
  await expect(read(file(sets), { assume: ["c"] })).rejects.toThrow('has no TYPESET, WTSET or EXSET "c"');
});

test("irreversible types and state trees become step matrices", async () => {
  const { column } = await read(
    file("usertype fork (cstree) = (1,2)0; typeset * t = irrev: 1, irrev.dn: 2, fork: 3;"),
  );
  expect(
    column("steps")
      .slice(0, 3)
      .map(({ costs }) => JSON.stringify(costs)),
  ).toEqual(["[[0,1,2],[null,0,1],[null,null,0]]", "[[0,null],[1,0]]", "[[0,1,1],[1,0,2],[1,2,0]]"]);
});

test("DEFTYPE leaves molecules unordered, and a step matrix takes their case", async () => {
  const after =
    "begin assumptions; options deftype=ord; usertype u = 2 ac . 2.5 1 .; typeset * t = u: 2; end;";
  const { column } = await read(nexus(1, 2, "datatype=dna", "A AC", after));
  expect(column("ordered")).toEqual([false, false]);
  expect(column("steps")[1]).toEqual({
    name: "u",
    symbols: "AC",
    costs: [
      [0, 2.5],
      [1, 0],
    ],
  });
});

test.for([
  ["usertype u = 2 0 1 . 1 1; typeset * t = u: 1;", "expected one of the 4 costs"],
  ["wtset * w = -1: 1;", "expected a weight of 0 or more"],
  ["wtset * w (vector) = 1 2;", "the vector has 2 values, expected 8"],
])("an error: %s", async ([commands, message]) => {
  await expect(read(file(commands))).rejects.toThrow(message);
});
