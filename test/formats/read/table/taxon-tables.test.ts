// Tables of ages and groups, as people save them.
import { describe, expect, test } from "vitest";
import { groupsOf } from "../../../../src/formats/read/table/groups.js";
import { rangesOf } from "../../../../src/formats/read/table/ranges.js";
import { tableOf } from "../../../../src/formats/read/table/side-table.js";

const table = (text) => tableOf({ name: "t.csv", bytes: Buffer.from(text) });

describe("ages", () => {
  test.each([
    "taxon,FAD,LAD\nAmia,66.5,3\nSalmo,5,0\n",
    ",FAD,LAD\rAmia,66.5,3\rSalmo,5,0",
    '"","LAD","Taxon","FAD"\n"1",3,"Amia",66.5\n"2",0,"Salmo",5\n',
    "FAD LAD\nAmia 66.5 3\nSalmo 5 0\n",
    "taxon FAD LAD\n1 Amia 66.5 3\n2 Salmo 5 0\n",
    "Table S1. Ages;;\nSpecies;Max age (Ma);Min age (Ma)\nAmia;66,5;3\nSalmo;5;0\n",
    "family\tmin_ma\tmax_ma\taccepted_name\nA\t3\t66.5\tAmia\nB\t0\t5\tSalmo\n",
    "Fish,First appearance,LastAppearance,Source\nAmia,66.5,3,Smith\nSalmo,5,0\n",
    "taxon,FAD,LAD\n,(Ma),(Ma)\nAmia,66.5,3\nSalmo,5,0\n",
    "Amia,66.5,3\nSalmo,5,0\nSalmo,5,0\n",
  ])("%j", async (text) => {
    expect(rangesOf(await table(text))).toEqual([
      { name: "Amia", fad: 66.5, lad: 3 },
      { name: "Salmo", fad: 5, lad: 0 },
    ]);
  });

  test.each(["age,taxon\n7,Amia\n", "Amia 7\n", ",Age (Ma)\nAmia,7\n", "taxon,FAD\nAmia,7\n"])(
    "one age: %j",
    async (text) => {
      expect(rangesOf(await table(text))).toEqual([{ name: "Amia", fad: 7, lad: 7 }]);
    },
  );

  test.each([
    ["taxon,FAD,LAD\nAmia,3,66\n", /line 2: the FAD of "Amia", 3, is younger than its LAD/],
    ["taxon,FAD,LAD\nAmia,NA,3\n", /line 2: "Amia" has no FAD/],
    ["taxon,FAD,LAD\nAmia,3,\n", /"Amia" has no LAD/],
    ["taxon,FAD,LAD\nAmia,3,-1\n", /"Amia" an age of 0 or more/],
    ["taxon,FAD,LAD\nAmia,66,5,3\nSalmo,5,0\n", /line 2: expected 3 columns/],
    ["taxon,FAD,gone\nAmia,66,3\n", /no column is headed as the last appearance/],
    ["taxon,a,b\nAmia,66,3\n", /line 1: cannot tell which ages/],
    ["taxon,FAD,max_ma,LAD\nAmia,66,67,3\n", /mean the same/],
    ["taxon,age\nAmia calva,3\nAmia_calva,4\n", /line 3: "Amia_calva" is also on line 2/],
    ["taxon,FAD,LAD\n", /has no ages/],
  ])("refused: %j", async (text, message) => {
    const read = await table(text);
    expect(() => rangesOf(read)).toThrow(message);
  });
});

describe("groups", () => {
  test.each([
    ["taxon,family\nAmia,x\nSalmo,y\nPerca,NA\nGadus,\n"],
    ["taxon,family,Remarks\nAmia,x,old\nSalmo,y\n"],
    ["Amia\tx\nSalmo\ty\n"],
    [",x\nAmia,x\nSalmo,y\n"],
    ["group\nAmia x\nSalmo y\n"],
    ['"","Diet","Species"\n"1","x","Amia"\n"2","y","Salmo"\n'],
    ["Our fishes,,\nGroup,Taxon,Notes\nx,Amia,old\ny,Salmo,\n"],
    ["taxon,family,diet\nAmia,a,x\nSalmo,b,y\n", "Diet"],
  ])("%j", async (text, column?) => {
    expect(groupsOf(await table(text), column)).toEqual([
      { name: "Amia", group: "x" },
      { name: "Salmo", group: "y" },
    ]);
  });

  test.each([
    ["taxon,family,diet\nAmia,a,x\n", undefined, /cannot tell which column holds the groups/],
    ["taxon,family\nAmia,a\n", "diet", /no column "diet", only "taxon", "family"/],
    ["Amia,x\nAmia,y\n", undefined, /also on line 1/],
  ])("refused: %j", async (text, column, message) => {
    const read = await table(text);
    expect(() => groupsOf(read, column)).toThrow(message);
  });
});
