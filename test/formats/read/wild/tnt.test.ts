// How TNT and WinClada files vary: weighting, tags, and what follows their end.
import { expect, test } from "vitest";
import { read } from "../helpers.js";

const MATRIX = "xread 2 5\nAa 00\nBb 00\nCc 10\nDd 11\nEe 11\n";

test.for([
  ["piwe=12.5;", "--criterion implied --concavity 12.5"],
  ["piwe =;", "--criterion implied --concavity 3"],
  ["piwe=10; xpiwe=; xpiwe(*;", "--criterion extended --concavity 10"],
  ["xpiwe (*0.25 <4; piwe = 6;", "--criterion extended --concavity 6 --missing-share 0.25 --max-ratio 4"],
  ["piwe=; xpiwe(*<8/12;", "--criterion extended --concavity 12 --max-ratio 8"],
  ["piwe=5; xpiwe=; xpiwe-;", "--criterion implied --concavity 5"],
  ["piwe=5; piwe-; piwe&;", undefined],
])("%s gets the flags that do the same", async ([commands, flags]) => {
  expect((await read(`${commands}\n${MATRIX};`)).warnings.split("analyse with ")[1]).toBe(flags);
});

test.for([
  `${MATRIX}cc + 1;`,
  `${MATRIX}hold 1000;\nccode + 1\nproc /;`,
  `nstates 8 ${MATRIX};\ncc + 1;`,
  "xread 2 5\n&[num]\nAa 0\nBb 0\nCc 1\nDd 1\nEe 1\n&[num]\nAa 0\nBb 0\nDd 1\nEe 1\nCc -\n\nccode + 1;",
])("a missing semicolon: %j", async (text) => {
  const { taxa, column, warnings } = await read(text);
  expect([taxa.length, column("ordered")]).toEqual([5, [false, true]]);
  expect(warnings).toMatch(/lacks its closing ";"/);
});

test("a row too many is not taken for a command", async () => {
  await expect(read(`${MATRIX}Ff 01\n;`)).rejects.toThrow("has 6 rows");
});

test("commands that only display pass in silence", async () => {
  expect(
    (await read(`${MATRIX}; costs *; costs [; costs <; costs 0.1; smatrix *; xgroup *; outgroup; proc`))
      .warnings,
  ).toBe("");
});

test("after the end, labels and trees are read, and a broken tree is passed over", async () => {
  const ending = "; p/;\n#\n$\n;\ncn {1 fin a b /;\n;\n$\n;\ntread (0 (1 2 3 4))*(0 (1;";
  const { characters, trees, warnings } = await read(MATRIX + ending);
  expect([characters[1].stateLabels, trees]).toEqual([{ 0: "a", 1: "b" }, ["(Aa,(Bb,Cc,Dd,Ee));"]]);
  expect(warnings).toMatch(/passed over$/);
});

test("stray text among the labels does not hide the rest", async () => {
  const { column, warnings } = await read(`${MATRIX}; cnames\n{0 horn; shape;\n{1 fin;\n;`);
  expect([column("label"), warnings]).toEqual([["horn", "fin"], expect.stringContaining("line 8: cnames")]);
});

test("tags go to the tree that is chosen, by TNT's numbers", async () => {
  const trees = "tread (0 (1 (2 (3 4))))*(Aa ((Dd Ee) (Cc Bb)));";
  const tags = "tt *0; tt +6 x; tt -; tt *!; ttag +6 9; ttag +6 /8; ttag +7 70; ttag +8 [5]; tt +0 //;";
  expect(await read([`${MATRIX};`, trees + tags])).toMatchObject({
    trees: ["(Aa,(Bb,(Cc,(Dd,Ee))));", "(Aa,((Dd,Ee)'[5]',(Cc,Bb)9/8)70);"],
    warnings: "",
  });
  expect((await read(trees + tags)).warnings).toMatch(/ttags are not kept/);
  // The root's number is that of the matrix's taxa, whatever the tree lacks.
  expect((await read([`${MATRIX};`, "tread (0 (1 2)); ttags +6 50;"])).trees).toEqual(["(Aa,(Bb,Cc)50);"]);
});
