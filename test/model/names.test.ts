import { expect, test } from "vitest";
import { NameIndex } from "../../src/model/names.js";

const TAXA = new NameIndex(["Amia calva", "Müllerina", "Perca"]);

test("quotes, underscores and the coding of accents do not count; case does", () => {
  const spellings = ["Amia_calva", "'Amia calva'", "Mu\u0308llerina", "perca", "Amia_calva"];
  expect(spellings.map((name) => TAXA.find(name))).toEqual([0, 0, 1, undefined, 0]);
});

test("names that differ only by quotes are two taxa where one list has both", () => {
  const taxa = new NameIndex(["Aus bus", 'Aus "bus"']);
  expect(["Aus_bus", "Aus_“bus”", "'Aus' bus"].map((name) => taxa.find(name))).toEqual([0, 1, undefined]);
  expect(["Amia_calva", 'Amia "calva"'].map((name) => TAXA.has(name))).toEqual([true, false]);
});

test("a mismatch lists the names on each side, with the closest", () => {
  expect(() => TAXA.findAll(["Amia calba", "Perca", "Müllerina"], "tree 2")).toThrow(
    'tree 2 names taxa that are not in the matrix: "Amia calba" (did you mean "Amia calva"?). Only in the matrix: "Amia calva"',
  );
});
