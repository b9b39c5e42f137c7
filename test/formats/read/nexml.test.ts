// NeXML matrices and trees.
import { expect, test } from "vitest";
import { read } from "./helpers.js";

const nexml = (body) =>
  `<?xml version="1.0"?>\n<nex:nexml><otus id="o"><otu id="a" label="A &amp; B"/><otu id="C"/></otus>\n${body}</nex:nexml>`;
const block = (type, format, first, second) =>
  `<characters id="${type}" otus="o" xsi:type="nex:${type}"><format>${format}</format>` +
  `<matrix><row otu="a">${first}</row><row otu="C">${second}</row></matrix></characters>`;
const cells = (...states) =>
  states.map((state, index) => `<cell char="c${index}" state="${state}"/>`).join("");
const STANDARD = `<states id="s"><state id="x" symbol="0" label="absent"/><state id="y" symbol="10"/>
  <polymorphic_state_set id="p" symbol="0 and 10"><member state="y"/><member state="x"/></polymorphic_state_set>
  <uncertain_state_set id="u" symbol="11"><member state="x"/><member state="y"/></uncertain_state_set>
  <uncertain_state_set id="g" symbol="12" label="-"/>
  <uncertain_state_set id="m" symbol="?"><member state="x"/><member state="g"/></uncertain_state_set></states>
  <char id="c0" states="s" label="horn"/><char id="c1" states="s"/><char id="c2" states="s"/>
  <set id="z" label="skull" char="c2 c0"/>`;
const TREE = `<trees otus="o"><tree id="t"><node id="r"/><node id="1" otu="a"/><node id="2" otu="C"/>
  <edge source="r" target="2" length="0.5"/><edge source="r" target="1" length="1"/></tree></trees>`;

test("cells, sets of states, labels and sets of characters", async () => {
  const found = await read(
    nexml(block("StandardCells", STANDARD, cells("y", "p", "u"), cells("g", "m")) + TREE),
  );
  expect(found).toMatchObject({
    rows: { "A & B": "A 0&A 0/A", C: "- ? ?" },
    charsets: [{ name: "skull", characters: [1, 3] }],
    trees: ["(C:0.5,'A & B':1);"],
    warnings: "",
  });
  expect(found.characters[0]).toMatchObject({ label: "horn", stateLabels: { 0: "absent" } });
});

test("sequences and measurements, side by side", async () => {
  const blocks = [
    block("StandardSeqs", STANDARD, "<seq>0 10 ?</seq>", "<seq>0{0 -}-</seq>"),
    block("DnaSeqs", "", "<seq>a\nR</seq>", "<seq>-T</seq>"),
    block("ContinuousCells", '<char id="c0"/>', cells("-1.5e0"), ""),
  ];
  const { rows, column } = await read(nexml(blocks.join("")));
  expect(rows).toEqual({ "A & B": "0 A ? A A/G -1.5", C: "0 -/0 - - T ?" });
  expect([column("datatype")[3], column("kind")[5]]).toEqual(["dna", "continuous"]);
});

test("a node's support is its label", async () => {
  const tree = TREE.replace(
    '<node id="r"/>',
    '<node id="r"><meta property="cdao:has_Support_Value" content="90"/></node>',
  );
  expect((await read(nexml(tree))).trees).toEqual(["(C:0.5,'A & B':1)90;"]);
});

test.for([
  [
    block("StandardCells", STANDARD, cells("q"), ""),
    'taxon "A & B", character 1: "q" is not one of its states',
  ],
  [block("StandardSeqs", STANDARD, "<seq>0 0</seq>", ""), "has 2 cells, expected 3"],
  [block("CodonCells", "", "", ""), "cannot be read"],
  [TREE.replace('source="r" target="1"', 'source="1" target="1"'), "do not join the nodes into one tree"],
  ["<characters>", "line 3, column 24: the XML is broken"],
])("an error %#", async ([body, message]) => {
  await expect(read(nexml(body))).rejects.toThrow(message);
});
