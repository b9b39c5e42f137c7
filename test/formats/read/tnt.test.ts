import { expect, test } from "vitest";
import { fixture, read } from "./helpers.js";

const file = (commands) => `xread 6 2\nA 000000\nB 121111\n;\n${commands}`;

test("a whole file", async () => {
  const { rows, column, charsets, trees, warnings } = await read(fixture("fish.tnt"));
  expect([rows.Salmo_trutta, rows.Perca]).toEqual(["2.25 0 1 0&1 1 0 1&2", "? 1 1 2 1 1 1"]);
  expect(column("kind").lastIndexOf("continuous")).toBe(0);
  expect(column("ordered")).toEqual([false, false, false, true, false, false, true]);
  expect(column("weight")).toEqual([1, 1, 2, 1, 1, 1, 1]);
  expect(column("excluded").indexOf(true)).toBe(4);
  expect(column("steps")[5]).toEqual({
    symbols: "01",
    costs: [
      [0, 1],
      [9, 0],
    ],
  });
  expect([column("label")[1], column("stateLabels")[1]]).toEqual(["Fin rays", { 0: "few", 1: "many" }]);
  expect(charsets).toEqual([{ name: "head", characters: [2, 3, 4] }]);
  expect([trees, warnings]).toEqual([["(Amia_calva,(Salmo_trutta,(Perca,(Müller_fish,Gadus))));"], ""]);
});

test.for([
  "mxram 100; nstates 16; xread 3 2 Aus 0[1 A]? Bus -10;",
  "A heading\nxread\n'it's a title; with 2 3 numbers\n'\n3 2\nAus\n0[1A]\n?\nBus\n-10\n;\nproc/;\ncomments 0;",
  "XREAD 3 2\n& [numeric]\nAus_@Family 0[A1]?Bus@Family -10\n;",
  "xread 3 2\n&[num]\nAus 0\nBus -\n&[num]\nBus\n10\nAus [1A]?\n;",
])("the layout %j", async (text) => {
  expect((await read(text)).rows).toEqual({ Aus: "0 1&A ?", Bus: "- 1 0" });
});

test("blocks of other kinds, and taxa that a block lacks", async () => {
  const { rows, warnings } = await read(
    "xread 4 2\n&[cont]\nA 1.0-2.0 3\nB ? 0.25\n&[dna nogaps]\nB R[CT]\n;",
  );
  expect(rows).toEqual({ A: "1.5 3 ? ?", B: "? 0.25 A/G C&T" });
  expect(warnings).toMatch(/read as missing: A$/);
  expect((await read("nstates dna; xread 2 1 A ac;")).column("datatype")).toEqual(["dna", "dna"]);
});

test.for([
  ["cc + 0.2 5;", "+++--+"],
  ["cc + . ; cc - 4.;", "++++--"],
  ["ccode +.1 -1 +[/1 3;", "+--+--"],
  ["xgroup =0 (a) 1 2 =1 4; cc + {a 1};", "-++-+-"],
])("%s", async ([commands, signs]) => {
  expect(
    (await read(file(commands)))
      .column("ordered")
      .map((ordered) => (ordered ? "+" : "-"))
      .join(""),
  ).toBe(signs);
});

test("a weight holds until it is replaced or cleared", async () => {
  expect((await read(file("cc /.5 0 1 /10 2 + 3 * + 4;"))).column("weight")).toEqual([
    0.5, 0.5, 10, 10, 1, 1,
  ]);
});

test("named step matrices, with sets of states", async () => {
  const { column } = await read(
    file("smatrix =3 (m) 0/[12] 2 ?>1 5; smatrix +m 0.1; ccode ( 0.1; ccode ) 1;"),
  );
  expect(column("steps").slice(0, 2)).toEqual([
    {
      name: "m",
      symbols: "012",
      costs: [
        [0, 5, 2],
        [2, 0, 1],
        [2, 5, 0],
      ],
    },
    undefined,
  ]);
});

test.for([
  ["piwe=3;", "piwe is not applied"],
  ["taxcode -1;", "taxcode is not applied"],
  ["cc + 6;", "there is no character 6, as they run from 0 to 5"],
  ["costs 0 = 0>1 2;", 'though no "ccode (" turns them on'],
  ["proc /;\ncc + 1;", 'cc comes after "proc /;"'],
])("a warning: %s", async ([commands, warning]) => {
  expect((await read(file(commands))).warnings).toContain(warning);
});

test.for([
  ["xread 4 3\nAus 0101\nBus 01\nCus 0101\n;", 'line 3, column 7: taxon "Bus" has 2 cells, expected 4'],
  ["xread 4 2\nAus 01011\nBus 0101\n;", 'line 2, column 9: taxon "Aus" has 5 cells, expected 4'],
  [
    "xread 3 3\n&[num]\nA 01\nB 0\nC 01\n&[dna]\nA A\n;",
    'line 4, column 3: taxon "B" has 1 cell, expected 2 in this block',
  ],
  ["xread 4 1\n&[num]\nA 01\n&[dna]\nA A\n;", "the blocks have 3 characters (2, 1), expected 4"],
  ["xread 1 2\nA 0\nA 1\n;", 'taxon "A" occurs twice'],
  ["xread 1 1\n&[landmark 2d]\nA 0,1\n;", "a block of [landmark 2d] cannot be read"],
  ["xread 2000000000 1\nA 0;", "characters are too many"],
  [file("cc + 1"), 'expected ";" to end ccode'],
])("an error: %j", async ([text, message]) => {
  await expect(read(text)).rejects.toThrow(message);
});
