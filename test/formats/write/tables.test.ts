import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { delimitedRows, guardFormula } from "../../../src/formats/write/tables/delimited.js";
import { matrixFromRows } from "../../support/samples.js";
import { awkwardText, datasetOf, run, written } from "./support.js";

const MATRIX = matrixFromRows({ a: "0 1", b: "0&1 ?", "c d": "-/1 -" }, (at) =>
  at === 1 ? { number: 7, label: "Fin, dorsal" } : {},
);
const TREE = { type: "tree", role: "best", newick: "(a,(b,c_d));" };
const SCORED = { ...TREE, score: 3, ci: 0.5, ri: null, rc: null };
const DISTANCES = [
  { type: "distance", name: "a", values: [0, null], comparable: [2, 0] },
  { type: "distance", name: "b", values: [null, 0], comparable: [0, 1] },
];
const CLUSTERS = [
  { type: "silhouette", k: 2, width: -0.25, objective: 1, chosen: true },
  { type: "cluster", name: "a", cluster: 1, width: 0.5, medoid: true },
];
const COORDINATES = [
  { type: "ordination", method: "pcoa", eigenvalues: [3, 1, -1], shares: [0.75, 0.25] },
  { type: "coordinates", name: "a", values: [-1.5, 2] },
];
const ANCESTORS = [
  { ...TREE, ancestors: true },
  { type: "node", number: 4, cells: ["0", "0/1"] },
  { type: "change", character: 7, branch: 3, from: "1", to: "-", steps: 0 },
];

async function lines(records, options = {}, matrix = MATRIX) {
  return (await written(datasetOf(matrix, records), { to: "csv", ...options })).text.trimEnd().split("\n");
}

describe("the default table is the latest stage's result", () => {
  test.each([
    ["mx-read", [TREE], ['taxon,1,"Fin, dorsal"', "a,0,1", "b,0&1,?", "c d,-/1,-"]],
    [
      "mx-search",
      [{ ...TREE, score: 3 }],
      ["tree,name,role,score,ci,ri,rc,newick", '1,NA,best,3,NA,NA,NA,"(a,(b,c_d));"'],
    ],
    ["mx-score", [SCORED], ["tree,name,role,score,ci,ri,rc", "1,NA,best,3,0.5,NA,NA"]],
    [
      "mx-score",
      [{ ...SCORED, lengths: [2, 1], characterIndices: { ci: [0.5, 1], ri: [0, null], rc: [0, null] } }],
      ["tree,character,label,weight,length,ci,ri,rc", "1,1,NA,1,2,0.5,0,0", '1,7,"Fin, dorsal",1,1,1,NA,NA'],
    ],
    ["mx-anc", ANCESTORS, ['node,1,"Fin, dorsal"', "4,0,0/1"]],
    [
      "mx-consensus",
      [{ type: "group", taxa: ["b", "c d"], support: -4, frequency: 30, gc: -4 }],
      ["group,size,support,frequency,gc,taxa", '1,2,-4,30,-4,"b; c d"'],
    ],
    ["mx-dist", DISTANCES, ["taxon,a,b", "a,0,NA", "b,NA,0"]],
    [
      "mx-dist",
      [
        { type: "distance", by: "tree", name: "1", values: [0, 4], fromTrue: 4 },
        { type: "distance", by: "tree", name: "true", values: [4, 0], fromTrue: 0 },
      ],
      ["tree,distance", "1,4"],
    ],
    ["mx-cluster", [...DISTANCES, ...CLUSTERS], ["name,cluster,width,medoid", "a,1,0.5,TRUE"]],
    ["mx-ord", [...CLUSTERS, ...COORDINATES], ["name,axis1,axis2,cluster", "a,-1.5,2,1"]],
  ])("after %s (%#)", async (tool, records, expected) => {
    expect(await lines([run("mx-read"), ...records, run(tool)])).toEqual(expected);
  });

  test("and follows the records where no run says", async () => {
    expect((await lines(DISTANCES))[0]).toBe("taxon,a,b");
  });
});

describe("--what", () => {
  const everything = [
    ...DISTANCES,
    ...CLUSTERS,
    ...COORDINATES,
    ...ANCESTORS,
    { type: "trim", removed: ["c d"] },
    { type: "fossil", name: "f", branch: 2, age: 1.5, position: 0.5, cells: ["1", "0"] },
  ];

  test.each([
    ["silhouettes", ["k,width,objective,chosen", "2,-0.25,1,TRUE"]],
    ["eigenvalues", ["axis,eigenvalue,share", "1,3,0.75", "2,1,0.25", "3,-1,NA"]],
    ["comparable", ["taxon,a,b", "a,2,0", "b,0,1"]],
    ["removed", ["order,name", "1,c d"]],
    ["changes", ["character,branch,parent,taxon,from,to,steps,ambiguous,position", "7,3,5,c d,1,-,0,NA,NA"]],
    ["fossils", ['fossil,branch,age,1,"Fin, dorsal"', "f,2,1.5,1,0"]],
    [
      "characters",
      [
        "character,column,label,type,weight,excluded,states",
        "1,1,NA,unordered,1,FALSE,NA",
        '7,2,"Fin, dorsal",unordered,1,FALSE,NA',
      ],
    ],
  ])("%s", async (what, expected) => expect(await lines(everything, { what })).toEqual(expected));

  test("names the stage that is lacking", async () => {
    await expect(lines([], { what: "clusters" })).rejects.toThrow("has no clusters; see mx-cluster");
    await expect(lines([SCORED], { what: "character-scores" })).rejects.toThrow("mx-score --per-character");
  });

  test("does not pass off a simulation without --history as one without changes", async () => {
    const records = [{ ...TREE, role: "true", ancestors: true }, run("mx-sim", { history: false })];
    await expect(lines(records, { what: "changes" })).rejects.toThrow("mx-sim --history");
    expect(await lines([records[0], run("mx-sim", { history: true })], { what: "changes" })).toHaveLength(1);
  });
});

test("bits are the sum of 2^state, exactly, up to the last state", async () => {
  const matrix = matrixFromRows({ a: "0 2 0&1 1/3 ? - -/1 0&z" });
  expect((await lines([], { to: "bits" }, matrix))[1]).toBe("a,1,4,3,10,NA,NA,2,2305843009213693953");
});

describe("text stays text", () => {
  test.each(["=1+1", "+x", "-x", "-1", "@x", "\tx", "\rx", "'=x", "''-"])("%j is guarded", (text) =>
    expect(guardFormula(text)).toBe(`'${text}`),
  );

  test.each(["-", "-/1", "-&0&1", "'x", "a=b"])("%j is not", (text) => expect(guardFormula(text)).toBe(text));

  test("in names, labels and symbols, while measurements stay numbers", async () => {
    const matrix = matrixFromRows({ "=a": "0" }, { label: "@b" });
    expect(await lines([], {}, matrix)).toEqual(["taxon,'@b", "'=a,0"]);
    expect(await lines([], {}, matrixFromRows({ a: "+" }, { symbols: "o+" }))).toEqual(["taxon,1", "a,'+"]);
    const measured = {
      ...matrixFromRows({ a: "? ?" }, { kind: "continuous" }),
      taxa: [{ name: "a", cells: [-2, -0.5] }],
    };
    expect(await lines([], {}, measured)).toEqual(["taxon,1,2", "a,-2.0,-0.5"]);
  });

  test("and the quick way with wide rows gives what the CSV library gives", () => {
    const value = fc.oneof(fc.double({ noNaN: true }), fc.constantFrom(null, "-", "-/1", "0&1", "?"));
    const row = fc
      .tuple(awkwardText, fc.array(value, { minLength: 1 }))
      .map(([name, values]) => [name, ...values]);
    fc.assert(
      fc.property(fc.array(row), fc.constantFrom(",", "\t"), (rows, delimiter) => {
        const text = (plainFrom) =>
          [...delimitedRows({ columns: [], rows, plainFrom }, delimiter, ["=set"])].join("");
        expect(text(1)).toBe(text(undefined));
      }),
      { seed: 1 },
    );
  });
});
