// How each kind of fault varies in NEXUS files, and where leniency must stop.
import { expect, test } from "vitest";
import { nexus, read } from "../helpers.js";

const two = (rows, format = "", after = "") => nexus(2, 4, format, rows, after);
const ROWS = "A 0101\nB 1102";

test.for([
  ["Aus cf. bus 0101", "Aus cf. bus"],
  ["Aus x bus 0101", "Aus x bus"],
  ["Aus 2 juv 0101", "Aus 2 juv"],
  ["Aus AMNH 1234 0101", "Aus AMNH 1234"],
  ["Aus sp. A\t0101", "Aus sp. A"],
  ["Aus bus (Smith & Jones, 1990) 01 01", "Aus bus (Smith & Jones, 1990)"],
  ["Aus bus 01\n01", "Aus bus"],
  ["Aus sp. 12\n01\n01", "Aus sp. 12"],
  ["Aus bus [a note] 0 1 0 1", "Aus bus"],
  ['Aus "bus" 0101', 'Aus "bus"'],
])("a name with spaces: %j", async ([row, name]) => {
  expect((await read(two(`${row}\nB 1102`))).rows).toEqual({ [name]: "0 1 0 1", B: "1 1 0 2" });
});

test.for([
  "Aus 1 0101",
  "Aus A 0101",
  "Aus A B101",
  "Aus sp. 1 010",
  "Aus sp. 1 0 1 0 1",
  "Aus bus 010",
  "Aus bus 01010",
])("a row that may be short or long is refused: %s", async (row) => {
  await expect(read(two(`${row}\nBus 1102`))).rejects.toThrow(/line 3/);
});

test("names with spaces among pages, measurements and TAXLABELS; letters that are states", async () => {
  const pages = await read(two("Aus bus 01\nB 11\n\nAus bus 01\nB 02", "interleave"));
  expect(pages.rows).toEqual({ "Aus bus": "0 1 0 1", B: "1 1 0 2" });
  expect((await read(nexus(1, 2, "datatype=continuous", "Aus sp. 1.5 2"))).rows).toEqual({
    "Aus sp.": "1.5 2",
  });
  const listed =
    "#NEXUS begin taxa; taxlabels 'QX 17' B; end; begin characters; dimensions nchar=2; matrix\nQX 17 01\nB 11\n; end;";
  expect((await read(listed)).rows).toEqual({ "QX 17": "0 1", B: "1 1" });
  expect((await read(two("A ab 01\nB ab\nab"))).rows).toEqual({ A: "a b 0 1", B: "a b a b" });
});

test("a row that resembles two TAXLABELS is refused", async () => {
  const text =
    "#NEXUS begin taxa; taxlabels 'Q 1' 'Q-1'; end; begin characters; dimensions nchar=1; matrix Q1 0 Q.1 1; end;";
  await expect(read(text)).rejects.toThrow('"Q1" is not among the TAXLABELS');
});

test.for([
  "dimensions ntax=2 nchar=4\nformat gap=-\ncharlabels a b c d;\nmatrix\nA 0101\nB 1102\n;",
  "dimensions ntax=2 nchar=4\nmatrix\nA 0101\nB 1102\n;",
  "dimensions ntax=2 nchar=4; format interleave;\nmatrix\nA 01\nB 11\nA 01\nB 02\n",
])("a missing semicolon: %j", async (commands) => {
  const { rows, warnings, column } = await read(
    `#NEXUS begin data; ${commands}\nend; begin paup; ctype ord: 4; end;`,
  );
  expect([rows, column("ordered")[3]]).toEqual([{ A: "0 1 0 1", B: "1 1 0 2" }, true]);
  expect(warnings).toMatch(/lacks its closing ";"/);
});

test("commands out of place are followed, and prose is not", async () => {
  const inside = await read(two(`${ROWS};\nweights 3: 2;\noptions deftype=ord`));
  expect([inside.column("weight"), inside.column("ordered")[0]]).toEqual([[1, 3, 1, 1], true]);
  const outside = await read(
    two(ROWS, "", "wtset * w = 2: 1; exclude 2-3;\nWe exclude 4 taxa here;\nccode + 1;"),
  );
  expect([outside.column("weight")[0], outside.column("excluded")]).toEqual([
    2,
    [undefined, true, true, undefined],
  ]);
  expect(outside.warnings).toMatch(/CCODE is outside any block, and is passed over/);
});

test("PAUP*'s own sets follow the types in force", async () => {
  const excluded = async (commands) =>
    (
      await read(nexus(4, 4, "", "A 000-\nB 00?0\nC 11{01}1\nD 2101", `begin paup; ${commands} end;`))
    ).characters
      .filter((character) => character.excluded)
      .map(({ number }) => number);
  expect(await excluded("exclude uninf;")).toEqual([1, 3, 4]);
  expect(await excluded("ctype ord: 1; excl uninf;")).toEqual([3, 4]);
  expect(await excluded("exclude constant;")).toEqual([3]);
  expect(await excluded("exclude gapped missambig;")).toEqual([3, 4]);
});

test("a broken set is an error only where it is in force, or hides the next", async () => {
  const sets = (commands) => two(ROWS, "", `begin assumptions; ${commands} end;`);
  const spare = sets("wtset spare = x: 1; charset c = 1 (2; usertype u = 2 01 .; typeset * t = ord: 1;");
  const { column, warnings } = await read(spare);
  expect([column("ordered")[0], warnings.split("\n").length]).toEqual([true, 3]);
  await expect(read(spare, { assume: ["spare"] })).rejects.toThrow("expected a weight");
  await expect(read(sets("typeset * t: ;"))).rejects.toThrow('expected "="');
  await expect(read(sets("typeset a = ord: 1\ntypeset * b = ord: 2;"))).rejects.toThrow(/line 8/);
});

test("a block with no characters gives its taxa to the trees, and its sets to nothing", async () => {
  const empty = "begin data; title e; dimensions ntax=2 nchar=0; matrix A B; end;";
  expect((await read(`#NEXUS ${empty} begin trees; tree t = (2,1); end;`)).trees).toEqual(["(B,A);"]);
  const sets = "begin assumptions; typeset * t = ord: 1; typeset * t (characters = e) = ; end;";
  expect((await read(two(ROWS, "", empty + sets))).column("ordered")[0]).toBe(true);
  await expect(read(nexus(2, 0, "", ROWS))).rejects.toThrow("NCHAR is 0");
});

test("only the trees that cannot be used are passed over, and only beside their matrix", async () => {
  const trees =
    "begin trees; tree a = (A,(B; tree b = (A,B); tree c = (A,A); end; begin paup; ctype ord: 1; end;";
  const beside = await read(two(ROWS, "", trees));
  expect([beside.trees, beside.column("ordered")[0], beside.warnings.split("\n").length]).toEqual([
    ["(A,B);"],
    true,
    2,
  ]);
  await expect(read([two(ROWS), `#NEXUS ${trees}`])).rejects.toThrow("f2, line 1");
  await expect(read([two(ROWS), "(A,C);"])).rejects.toThrow("not in the matrix");
});

test("every dash means what - does, and a dot in the first row is refused", async () => {
  expect((await read(two("A ‐‑−？\nB 1102"))).rows.A).toBe("- - - ?");
  expect((await read(two("A ‐x01\nB 1102", "missing=- gap=x"))).rows.A).toBe("? - 0 1");
  await expect(read(two("A 0.01\nB 1102"))).rejects.toThrow('found "."');
});

test("GAPMODE=MISSING is named only where there are gaps", async () => {
  const paup = "begin paup; pset gapmode=missing; end;";
  expect((await read(two(ROWS, "", paup))).warnings).toBe("");
  expect((await read(two("A 0-01\nB 1102", "", paup))).warnings).toMatch(/--gap missing/);
});

test.for([
  ["M\x9fller", "Müller"],
  ["M\xfcller", "Müller"],
  ["Andr\x8e", "André"],
  ["Andr\xe9", "André"],
  ["\xd4Aus\xd5 bus", "‘Aus’ bus"],
  ["\x93Aus\x94 bus", "“Aus” bus"],
  ["Meckel\x92s 45\xba", "Meckel’s 45º"],
  ["Rodr\x92guez", "Rodríguez"],
  ["\xc9cija", "Écija"],
])("Mac Roman or Windows-1252: %j", async ([written, name]) => {
  expect((await read(Buffer.from(nexus(1, 1, "", `'${written}' 0`), "latin1"))).taxa[0].name).toBe(name);
});
