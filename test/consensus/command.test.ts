import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { formatNewick, parseNewick } from "../../src/model/newick.js";
import { robinsonFoulds } from "../../src/model/splits.js";
import { ladder, namesFor } from "../model/plain-splits.js";
import { output, parseRecords, scratchFolder, shell, toStream } from "../support/run.js";
import { boot, bootShard, dataset, search, trees } from "./streams.js";

const [X, Y, Z] = ["(a,(b,(c,(d,e))));", "(a,(c,(b,(d,e))));", "(a,(b,(d,(c,e))));"];

function consensus(records, flags = "") {
  const text = output(`mx-consensus ${flags}`, { input: dataset(records) });
  const [tree, ...others] = parseRecords(text, "tree").filter(({ role }) => role === "consensus");
  expect(others).toEqual([]);
  return { ...tree, groups: parseRecords(text, "group"), run: parseRecords(text, "run").at(-1), text };
}

test("the strict consensus of the best trees is added to all that came in", () => {
  const records = [...trees("input", [Z]), ...search([X, Y])];
  const { newick, groups, run, text } = consensus(records);
  expect(newick).toBe("(a,(b,c,(d,e)));");
  expect(groups).toEqual([]);
  expect(run.options).toEqual({ rule: "strict", role: "best", outgroup: "a" });
  expect(run.result).toEqual({ trees: 2, groups: 1 });
  expect(text.startsWith(dataset(records).replace('{"type":"end"}\n', ""))).toBe(true);
});

test("input trees serve where there are no others, or by --role", () => {
  expect(consensus(trees("input", [Z])).newick).toBe("(a,(b,((c,e),d)));");
  expect(consensus([...trees("input", [Z]), ...search()], "--role input").newick).toBe("(a,(b,((c,e),d)));");
});

test("a majority is labelled with its frequencies, and --threshold asks for one", () => {
  const records = search([X, X, Y, Z, X]);
  expect(consensus(records, "--rule majority")).toMatchObject({
    newick: "(a,(b,(c,(d,e)80)80));",
    groups: [],
  });
  expect(consensus(records, "--threshold 81").newick).toBe("(a,(b,c,d,e));");
  expect(consensus(records, "--threshold 0.8 --support gc").groups.map(({ gc }) => gc)).toEqual([60, 60]);
});

test("replicates label the best trees' consensus, and each group has a record", () => {
  const records = [...search([X]), ...trees("replicate", [X, Y, Y])];
  const { newick, groups } = consensus(records);
  expect(newick).toBe("(a,(b,(c,(d,e)100)33));");
  expect(groups).toEqual([
    { type: "group", taxa: ["c", "d", "e"], support: 33, frequency: 100 / 3 },
    { type: "group", taxa: ["d", "e"], support: 100, frequency: 100 },
  ]);
  expect(consensus(records, "--support gc").newick).toBe("(a,(b,(c,(d,e)100)-33));");
});

test("with no best trees, the replicates make a majority-rule tree", () => {
  const records = [...trees("input", [Z]), ...trees("replicate", [X, Y, Y])];
  expect(consensus(records).newick).toBe("(a,((b,(d,e)100)67,c));");
});

test("the outgroup is the flag's, else the search's", () => {
  const records = search([X], { options: { outgroup: "e" } });
  expect(consensus(records).newick).toBe("(e,(((a,b),c),d));");
  expect(consensus(records, "--outgroup c").newick).toBe("(c,((a,b),(d,e)));");
  expect(consensus(search([X], { options: { outgroup: "dropped" } })).newick).toBe(X);
});

test("trees that the search had no room for count, while the best trees carry its score", () => {
  const result = { bufferFull: true, strictConsensus: "(a,b,(c,d,e));" };
  expect(consensus(search([X], { result })).newick).toBe("(a,(b,(c,d,e)));");
  expect(consensus(search([X], { result, tree: { score: 6 } })).newick).toBe(X);
  const majority = shell("mx-consensus --rule majority", { input: dataset(search([X], { result })) });
  expect(majority.stdout).toContain("(a,(b,(c,(d,e)100)100));");
  expect(majority.stderr).toMatch(/more trees than it kept/);
});

test("a second consensus replaces the first, and an interrupted search stays marked", () => {
  const input = dataset([...search([X], { tree: { incomplete: true } }), ...boot()]);
  const text = output("mx-consensus | mx-consensus --support gc", { input });
  expect(parseRecords(text, "tree").filter(({ role }) => role === "consensus")).toMatchObject([
    { incomplete: true },
  ]);
  expect(parseRecords(text, "group").map((group) => "gc" in group)).toEqual([true, true]);
});

test("shard files give the bytes of the unsharded run; an empty or cut one needs --allow-partial", () => {
  const cwd = scratchFolder();
  for (const index of [1, 2, 3]) writeFileSync(join(cwd, `s${index}`), bootShard(index, 3));
  writeFileSync(join(cwd, "empty"), "");
  writeFileSync(join(cwd, "cut.gz"), gzipSync(bootShard(2, 3)).subarray(0, 100));
  const whole = consensus([...search(), ...boot()]).text;
  expect(output("cat s3 s1 s2 s1 | mx-consensus", { cwd })).toBe(whole);
  expect(output("mx-consensus --allow-partial s2 s3 s1", { cwd })).toBe(whole);
  for (const bad of ["empty", "cut.gz"]) {
    const refused = shell(`mx-consensus s1 ${bad} s3`, { cwd });
    expect(refused).toMatchObject({ status: 1, stdout: "" });
    expect(refused.stderr).toMatch(new RegExp(`shard 2/3 is missing.*${bad}`));
    const partial = shell(`mx-consensus --allow-partial s1 ${bad} s3`, { cwd });
    expect(partial.stderr).toMatch(/counted in 5 replicates; mx-boot was asked for 7/);
    expect(parseRecords(partial.stdout, "run").at(-1).result).toMatchObject({
      replicates: 5,
      lackingShards: { "mx-boot": [{ index: 2, count: 3 }] },
    });
  }
});

test.each([
  ["--rule strict --threshold 70", search(), 2, /--threshold does not apply with --rule strict/],
  ["--threshold 20", search(), 2, /50 to 100/],
  ["--support gc", search(), 1, /needs replicates.*mx-boot/],
  ["--role replicate", search(), 1, /no replicate trees, only best ones/],
  ["", trees("true", [X]), 1, /only true ones: choose those with --role/],
  ["", [], 1, /no trees: pipe it through mx-search/],
])("mx-consensus %s is refused (%#)", (flags, records, status, message) => {
  const result = shell(`mx-consensus ${flags}`, { input: dataset(records) });
  expect(result).toMatchObject({ status, stdout: "" });
  expect(result.stderr).toMatch(message);
});

test("ladders of 10,000 tips, as bare records", () => {
  const names = namesFor(10_000);
  const swapped = names.with(5000, names[5001]).with(5001, names[5000]);
  const input = toStream(trees("input", [ladder(names), ladder(swapped)].map(formatNewick)));
  const { newick } = parseRecords(output("mx-consensus", { input }), "tree").at(-1);
  expect(robinsonFoulds(parseNewick(newick), ladder(names))).toBe(1);
});

test("the shards that mx-search and mx-boot really write merge", () => {
  const cwd = scratchFolder();
  const script = `set -e
    mx-sim --tips 12 --characters 20 --replicates 2 --seed 1 > matrix
    search() { mx-search --threads 1 --seed 1 --replicates 3 "$@" matrix; }
    boot() { mx-boot --threads 1 --seed 2 --replicates 5 "$@" best; }
    search > best
    cmp <(boot | mx-consensus) <( (boot --shard 2/2; boot --shard 1/2) | mx-consensus)
    (search --shard 2/2; search --shard 1/2) | mx-consensus`;
  const searches = (text) =>
    parseRecords(text, "run")
      .filter(({ tool }) => tool === "mx-search")
      .map(({ shard, result: { score, hits, replicates } }) => ({ shard, score, hits, replicates }));
  const merged = searches(output(script, { cwd }));
  expect(merged).toHaveLength(2);
  expect(merged).toEqual(searches(output("cat best", { cwd })));
});
