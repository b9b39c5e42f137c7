import { describe, expect, test } from "vitest";
import { formatCell, parseCell, STANDARD_SYMBOLS } from "../../src/model/cells.js";
import { parseCharacterList } from "../../src/model/character-list.js";
import { applyCharacterSettings } from "../../src/model/character-settings.js";
import { matrixFromRows } from "../support/samples.js";

// Character 4 has been dropped.
const NUMBERS = [1, 2, 3, 5, 6, 7];
const MATRIX = {
  ...matrixFromRows({ a: "0 0 0 0 0 0" }, (position) => ({ number: NUMBERS[position] })),
  charsets: [
    { name: "Post cranial", characters: [2, 6] },
    { name: "fore-limb", characters: [7] },
  ],
};

describe("character lists", () => {
  test.each([
    ["1,7,2-3", [1, 2, 3, 7]],
    ["1 7  2", [1, 2, 7]],
    ["3 - 5, 3", [3, 5]],
    ["5-.", [5, 6, 7]],
    ["1-.\\2", [1, 3, 5, 7]],
    ["ALL", NUMBERS],
    ["post_cranial,1", [1, 2, 6]],
    ["Post cranial", [2, 6]],
    ["1 fore-limb", [1, 7]],
    ["1\r\n2\r\n", [1, 2]],
  ])("%j", (list, numbers) => {
    expect(parseCharacterList(list, MATRIX, "--x").map((position) => NUMBERS[position])).toEqual(numbers);
  });

  test.each([
    ["0", /count from 1/],
    ["2-8", /no character 8; the last is 7/],
    ["4", /has been dropped/],
    ["5-2", /runs backwards/],
    ["1.5", /not a character number/],
    ["postcranial", /did you mean "Post cranial"/],
    [" , ", /empty/],
  ])("%j is refused", (list, message) => {
    expect(() => parseCharacterList(list, MATRIX, "--x")).toThrow(message);
  });
});

describe("settings", () => {
  const field = (settings, name) =>
    applyCharacterSettings(MATRIX, settings).characters.map((character) => +character[name]);

  test("all gives way to the other list, and two lists may not overlap", () => {
    expect(field({ ordered: "all", unordered: "2" }, "ordered")).toEqual([1, 0, 1, 1, 1, 1]);
    expect(field({ ordered: "2", unordered: "all" }, "ordered")).toEqual([0, 1, 0, 0, 0, 0]);
    expect(() => field({ ordered: "1-2", unordered: "2" }, "ordered")).toThrow(/character 2 is in both/);
  });

  test("weights apply in order, to a copy", () => {
    expect(field({ weight: ["2:all", ".5:5-6"] }, "weight")).toEqual([2, 2, 2, 0.5, 0.5, 2]);
    expect(MATRIX.characters[0].weight).toBe(1);
    expect(() => field({ weight: ["-1:2"] }, "weight")).toThrow(/WEIGHT:LIST/);
  });
});

describe("cells", () => {
  test.each(["?", "-", "z", "0&1", "0/2/A", "-/1", [...STANDARD_SYMBOLS].join("/")])(
    "%s is written as it was read",
    (cell) => {
      expect(formatCell(parseCell(cell, STANDARD_SYMBOLS), STANDARD_SYMBOLS)).toBe(cell);
    },
  );

  test("states are positions in the symbol list", () => {
    expect(parseCell("T&C", "ACGT")).toEqual({
      states: [1, 3],
      gap: false,
      missing: false,
      polymorphic: true,
    });
  });

  test.each(["", "01", "012", "0/", "0/1&2", "?/1", "%", 1])("%j is no cell", (cell) => {
    expect(parseCell(cell, STANDARD_SYMBOLS)).toBeUndefined();
  });
});
