import { describe, expect, test } from "vitest";
import { fixture, nexus, read } from "../helpers.js";

test("a whole file", async () => {
  const { rows, characters, charsets, dataset, warnings } = await read(fixture("fish.nex"));
  expect(rows).toEqual({
    Amia_calva: "0 0 0 - 0 ?",
    "Salmo trutta": "0 1 0&1 1 0 1/2",
    Perca: "1 1 2 1 1 1",
    "Müller's fish": "1 ? 2 0 1 2",
    Gadus: "1 0 1 - 1 2",
  });
  const plain = { kind: "discrete", ordered: false, weight: 1 };
  expect(characters).toEqual([
    { ...plain, number: 1, label: "Fin rays", stateLabels: { 0: "few", 1: "many" } },
    { ...plain, number: 2, weight: 2.5 },
    {
      ...plain,
      number: 3,
      ordered: true,
      label: "Scales (type)",
      stateLabels: { 0: "ganoid", 1: "cycloid", 2: "ctenoid" },
    },
    { ...plain, number: 4, excluded: true },
    {
      ...plain,
      number: 5,
      steps: {
        name: "loss",
        symbols: "01",
        costs: [
          [0, 1],
          [null, 0],
        ],
      },
    },
    { ...plain, number: 6, ordered: true },
  ]);
  expect(charsets).toEqual([{ name: "head", characters: [1, 2, 3] }]);
  expect(dataset.records.at(-1)).toEqual({
    type: "tree",
    role: "input",
    name: "first",
    newick: "(Amia_calva:0.5,(Salmo_trutta,(Perca,('Müller''s fish',Gadus)95)));",
  });
  expect(warnings).toBe("");
});

describe("layouts", () => {
  const expected = { Aus: "0 1 0&1 1", Bus: "0 0 ? -" };
  test.for([
    ["wrapped", "", "Aus 01\n(01)1\nBus\n00\n?-"],
    ["on one line", "", "Aus 01(01)1 Bus 00?-"],
    ["spaced, with nested comments", "", "A[x]us 0 [a [b] 'c]1(0[!]1) 1\nBus [;\n] 0\t0 ? -"],
    ["interleaved", "interleave", "Aus 01\nBus 00\n\nBus ?-\nAus (0,1)1"],
    ["interleaved without saying so", "", "Aus 01\nBus 00\nAus (01)1\nBus ?-"],
    ["wrapped, though said to be interleaved", "interleave=yes", "Aus 01\n(01)1\nBus 00\n?-"],
    ["with a match character", "matchchar=.", "Aus 01(01)1\nBus .0?-"],
    ["with equates", 'equate="P=(01) Z = 0"', "Aus Z1P1\nBus z0?-"],
    ["with unbracketed sets", "", "Aus 010&11\nBus 00?–"],
    ["with other symbols for missing and gap", "missing=N gap=*", "Aus 01(0~1)1\nBus 00n*"],
  ])("%s", async ([, format, rows]) => {
    expect((await read(nexus(2, 4, format, rows))).rows).toEqual(expected);
  });

  const withTaxa = (format, rows) =>
    `#NEXUS begin taxa; dimensions ntax=2; taxlabels Aus Bus; end;
     begin characters; dimensions nchar=4; format gap=- ${format}; matrix\n${rows}; end;`;
  test.for([
    ["transposed", "transpose", "a 00\nb 10\nc (01)?\nd 1-"],
    ["transposed and interleaved", "transpose interleave", "a 0\nb 1\nc (01)\nd 1\na 0\nb 0\nc ?\nd -"],
    ["transposed, with a match character", "transpose nolabels matchchar=.", "0. 10 (01)? 1-"],
    ["without labels", "nolabels", "01(01)1\n00?-"],
    ["without labels, interleaved", "labels=no interleave", "01\n00\n(01)1\n?-"],
    ["in another order and case", "", "BUS 00?-\naus 01(01)1"],
    ["by number", "", "2 00?-\n1 01(01)1"],
  ])("%s", async ([, format, rows]) => {
    expect(Object.entries((await read(withTaxa(format, rows))).rows)).toEqual(Object.entries(expected));
  });
});

describe("cells", () => {
  const cellsOf = async (count, format, row) => (await read(nexus(1, count, format, `A ${row}`))).rows.A;

  test("sets of states", async () => {
    expect(await cellsOf(9, "", "(1 0)(0,1){01}(- 1){-1}(0?)(11)(0/1){0 , 1}")).toBe(
      "0&1 0&1 0/1 -&1 -/1 ? 1 0/1 0/1",
    );
  });

  test("case counts only when asked for, or when SYMBOLS has both", async () => {
    expect(await cellsOf(2, 'symbols="0a"', "aA")).toBe("a a");
    expect(await cellsOf(2, 'symbols="0a" respectcase', "aA")).toBe("a A");
    expect(await cellsOf(3, 'symbols="aAB"', "aAB")).toBe("a A B");
  });

  test("all 62 states", async () => {
    const { rows, column } = await read(nexus(1, 4, 'symbols="0~9 A~Z a~z"', "A 9Zz(Aa)"));
    expect([rows.A, column("symbols")[0]]).toEqual(["9 Z z A&a", undefined]);
  });

  test.for([
    ['symbols="01239"', "09", "01239"],
    ['symbols="019"', "15", "0159"],
    ['symbols="01"', "1b", "0123456789Ab"],
    ['symbols="210"', "13", "2103"],
  ])("the symbol list after %s and the cells %s is %s", async ([format, row, symbols]) => {
    expect((await read(nexus(1, 2, format, `A ${row}`))).column("symbols")[0]).toBe(symbols);
  });

  test("- as a state beside +", async () => {
    const { rows, warnings } = await read(nexus(1, 3, 'gap=x symbols="-+"', "A +-x"));
    expect([rows.A, warnings]).toEqual(["+ 0 -", expect.stringContaining("state - is written 0")]);
  });

  test("molecules", async () => {
    expect(await cellsOf(6, "datatype=dna", "aUrN{AY}-")).toBe("A T A/G A/C/G/T A/C/T -");
    expect(await cellsOf(2, "datatype=rna", "TY")).toBe("U C/U");
    expect(await cellsOf(4, "datatype=protein", "wBX*")).toBe("W D/N ? *");
  });

  test("continuous and mixed data", async () => {
    expect(await cellsOf(5, "datatype=continuous", "-1.5e2 ? - (2) 1-2")).toBe("-150 ? - 2 1.5");
    expect(await cellsOf(2, "datatype=continuous items=(min max average)", "(1 9 2) (0 4 3)")).toBe("2 3");
    const mixed = await read(
      nexus(1, 5, 'datatype=mixed(Standard:1-2,DNA:3-4,continuous:5) symbols="01A"', "A 1AAR 0.5"),
    );
    expect(mixed.rows.A).toBe("1 A A A/G 0.5");
    expect(mixed.column("datatype")).toEqual([undefined, undefined, "dna", "dna", undefined]);
  });

  test("tokens", async () => {
    const format = "tokens; charstatelabels 1 a / red 'dark blue', 2 b / no yes, 3 c";
    expect(await cellsOf(3, format, "Dark_blue {yes no} 11")).toBe("1 0/1 B");
  });
});

test("awkward names", async () => {
  const rows = "'a [b] (c);' 0\nO'Brien-1 0\n'Meckel's fish' 0\n'Aus'_sp. 0\n‘Bus cus’ 0\n\"D e\" 0\n'F'0";
  expect(Object.keys((await read(nexus(7, 1, "", rows))).rows)).toEqual([
    "a [b] (c);",
    "O'Brien-1",
    "Meckel's fish",
    "'Aus'_sp.",
    "Bus cus",
    "D e",
    "F",
  ]);
});

test("unquoted names with spaces, where the line leaves no doubt", async () => {
  const { rows, warnings } = await read(
    nexus(2, 2, "symbols = 0 1 2", "Homo sapiens 02\nPan cf. paniscus (01) ?"),
  );
  expect(rows).toEqual({ "Homo sapiens": "0 2", "Pan cf. paniscus": "0&1 ?" });
  expect(warnings).toMatch(/^f1, line 3: names with spaces[^\n]*$/);
});

test("labels may skip characters and states, and follow the matrix in a block of their own", async () => {
  const labels =
    "begin characters; charlabels _ 'unclosed\n [3] 'c';\nstatelabels 3 _ 'one', 1 'x'\n2 'y'; end;";
  const { column } = await read(nexus(1, 3, "", "A 011", labels));
  expect(column("label")).toEqual([undefined, "unclosed", "c"]);
  expect(column("stateLabels")).toEqual([{ 0: "x" }, { 0: "y" }, { 1: "one" }]);
});

test("several matrices are joined, and each keeps its own assumptions", async () => {
  const { rows, column, charsets, warnings } = await read(`#NEXUS
    begin taxa; dimensions ntax=2; taxlabels A B; end;
    begin characters; title skull; dimensions nchar=2; matrix A 01 B 10; end;
    begin characters; title 'fin rays'; dimensions ntax=1 nchar=2; matrix B 11; end;
    begin assumptions; link characters=skull; typeset * t = ord: 2;
      wtset * w (characters=fin_rays) = 3: 1; charset last (characters='fin rays') = .; end;`);
  expect(rows).toEqual({ A: "0 1 ? ?", B: "1 0 1 1" });
  expect([column("ordered"), column("weight")]).toEqual([
    [false, true, false, false],
    [1, 1, 3, 1],
  ]);
  expect(charsets.map(({ name, characters }) => `${name}=${characters}`)).toEqual([
    "skull=1,2",
    "last=4",
    "fin rays=3,4",
  ]);
  expect(warnings).toMatch(/no row for 1 taxon.*: A$/);
});

test("a stray quote in an unknown block does not hide the next block", async () => {
  const after = "begin notes; text 'tis; end;\nbegin assumptions; typeset * 't' = ord: 1; end;";
  expect((await read(nexus(1, 1, "", "A 0", after))).column("ordered")).toEqual([true]);
});

test.for([
  ['symbols="01"', "A 02", "0 2", "does not declare are read as states: 2"],
  ["", "A 2N", "2 N", "does not declare are read as states: N"],
  ["gap=x", "A x-0", "- - 0", "- is read as inapplicable, though GAP is x"],
  ["missing=-", "A -?", "? ?", "GAP and MISSING are both -"],
  ["colour=red", "A 01", "0 1", "COLOUR is not understood"],
])("lenient, with a warning: %s %s", async ([format, row, cells, warning]) => {
  const { rows, warnings } = await read(nexus(1, cells.split(" ").length, format, row));
  expect([rows.A, warnings]).toEqual([cells, expect.stringContaining(warning)]);
});

describe("errors", () => {
  test.for([
    ["", "Aus 0101\nBus 010\nCus 0101", 'f1, line 4, column 8: taxon "Bus" has 3 cells, expected 4'],
    ["", "Aus 0\nBus 0101\nCus 0101", 'line 3, column 6: taxon "Aus" has 1 cell, expected 4'],
    ["", "A 010\nB 0101\nC 0101", 'line 3, column 6: taxon "A" has 3 cells'],
    ["", "t1 01\nt2 0101\nt3 0101", 'taxon "t1" has 2 cells'],
    ["", "10 010\n11 0101\n100 0101", 'taxon "10" has 3 cells'],
    ["", "Aus\nBus 0101\nCus 0101", 'taxon "Aus" has 0 cells'],
    ["", "Aus 0101\nBus 0101\nCus 01", 'line 5, column 7: taxon "Cus" has 2 cells'],
    ["", "Aus 0101 Bus 010 Cus 0101", 'taxon "Bus" has 3 cells'],
    ["", "Aus 01\n01\nBus 01\n0\nCus 01\n01", 'line 6, column 2: taxon "Bus" has 3 cells'],
    ["", "Aus 0101\nBus 010111\nCus 0101", 'line 4, column 9: taxon "Bus" has 6 cells, expected 4'],
    ["", "Aus 0 1 0 1 1\nBus 0 1 0 1\nCus 0 1 0 1", 'line 3, column 13: taxon "Aus" has 5 cells'],
    [
      "",
      "Aus 0101\nBus 01*1\nCus 0101",
      'line 4, column 7: taxon "Bus", character 3: expected a state\'s symbol, ? or -, found "*"',
    ],
    ["", "Aus 0101\nBus 01(01\nCus 0(01)01", 'line 4, column 7: taxon "Bus", character 3'],
    ["", "Aus 01[01]1\nBus 0101\nCus 0101", "in NEXUS [01] is a comment"],
    ["", "Homo sapiens 01\n0\nBus 0101\nCus 0101", "a name needs _ in place of a space"],
    ["", "Aus 0101\nBus 0101", "declares 3 taxa, but the matrix has 2 rows"],
    [
      "",
      "Aus 0101\nBus 0101\nCus 0101\nDus 0101",
      "line 6, column 1: the file declares 3 taxa, but the matrix has 4 rows",
    ],
    ["", "A_a 0101\nBus 0101\n'A a' 0101", 'line 5, column 1: taxon "A a" occurs twice, first on line 3'],
    ["", "Aus 0101 [oops\nBus 0101\nCus 0101", "line 3, column 10: this comment is never closed"],
    ["matchchar=.", "Aus 0.01\nBus 0101\nCus 0101", "the first taxon cannot use MATCHCHAR"],
    ["datatype=dna", "A ACG\nC ACGT\nT ACGT", 'taxon "A" has 3 cells'],
    ["datatype=continuous", "Aus 1 2 3\nBus 1 2 3 4\nCus 1 2 3 4", 'taxon "Aus" has 3 cells'],
    [
      "interleave",
      "A 01\nB 0\nC 01\nA 01\nB 01\nC 01",
      'line 4, column 3: taxon "B" has 3 cells, expected 4',
    ],
    ["interleave", "A 01\nB 01\nB 01\nA 01\nB 01\nB 01", 'line 5, column 1: taxon "B" occurs twice'],
    [
      "interleave",
      "A 01\nB 01\nCus 01\nA 01\nB 01\nCux 01",
      '"Cux" is not in the first page of the matrix (did you mean "Cus"?)',
    ],
  ])("%s %j", async ([format, rows, message]) => {
    await expect(read(nexus(3, 4, format, rows))).rejects.toThrow(message);
  });

  test("an absurd size is refused before anything is allocated", async () => {
    await expect(read(nexus(3, 1e9, "", "A 0"))).rejects.toThrow("1,000,000,000 characters are too many");
    await expect(read(nexus(90_000, 900_000, "", "A 0"))).rejects.toThrow("cells are too many");
  });

  test("a file that is cut short", async () => {
    const text = fixture("fish.nex");
    await expect(read(text.slice(0, text.indexOf("MATRIX")))).rejects.toThrow("has no matrix");
    await expect(read(text.slice(0, text.indexOf(" 6, loss")))).rejects.toThrow(
      'expected ";" to end TYPESET',
    );
  });
});
