import { Readable } from "node:stream";
import { describe, expect, test } from "vitest";
import { mergeShards } from "../../src/consensus/index.js";
import { randomFor, shuffle } from "../../src/model/random.js";
import { silentReporter } from "../../src/model/reporter.js";
import { latestRun, treesOf } from "../../src/stream/dataset.js";
import { readDatasets } from "../../src/stream/read.js";
import { framedRecords } from "../../src/stream/write.js";
import { toStream } from "../support/run.js";
import { boot, bootShard, dataset, search, shardsOf } from "./streams.js";

async function merge(files, allowPartial = false) {
  const warnings = [];
  const reporter = { ...silentReporter, warn: (message) => warnings.push(message) };
  const input = readDatasets(Readable.from([files.join("")]), { keepCutOff: true });
  const merged = [];
  for await (const item of mergeShards(input, { allowPartial, reporter })) merged.push(item);
  const text = merged.map((item) => toStream([...framedRecords(item.dataset)])).join("");
  return { ...merged[0], text, warnings };
}

const WHOLE = dataset([...search(), ...boot()]);
const [FIRST, SECOND, THIRD] = [1, 2, 3].map((index) => bootShard(index, 3));
const withoutEnd = (file) => file.replace('{"type":"end"}\n', "");
const replicateNumbers = ({ dataset }) => treesOf(dataset, "replicate").map((tree) => tree.replicate);

describe("shards of mx-boot", () => {
  test.each([1, 2, 3, 7, 10])(
    "%i of them make the unsharded stream, in any order, with repeats",
    async (count) => {
      const variants = [{ name: "x" }, { name: "y", cell: "1" }, { name: "the same data as x" }];
      const file = (shard) =>
        variants.map((naming) => dataset([...search(), ...boot({ shard })], naming)).join("");
      for (let seed = 0; seed < 5; seed++) {
        const files = shardsOf(count).map(file);
        const { text, warnings } = await merge(shuffle([...files, files[seed % count]], randomFor(seed)));
        expect(text).toBe(file(undefined));
        expect(warnings).toEqual([]);
      }
    },
  );

  test("need no search before them, and keep what a later stage added", async () => {
    const later = [{ type: "note", text: "x" }];
    const files = shardsOf(2).map((shard) => dataset([...boot({ shard }), ...later]));
    expect((await merge(files)).text).toBe(dataset([...boot(), ...later]));
  });

  test("know each other by their data, whatever its file was called", async () => {
    expect((await merge([bootShard(2, 2, {}, { name: "copy" }), bootShard(1, 2)])).text).toBe(WHOLE);
  });

  test("of two whole analyses make two datasets", async () => {
    const jackknife = [1, 2].map((index) => bootShard(index, 2, { method: "jackknife" }));
    const { text } = await merge([FIRST, jackknife[1], SECOND, jackknife[0], THIRD]);
    expect(text).toBe(WHOLE + dataset([...search(), ...boot({ method: "jackknife" })]));
  });

  test("a shard cut at any byte is named, and a partial merge keeps its whole replicates", async () => {
    for (let length = 0; length < SECOND.length - 1; length += 3) {
      const stump = SECOND.slice(0, length);
      const files = length % 2 === 0 ? [FIRST, stump, THIRD] : [THIRD, FIRST, stump];
      await expect(merge(files)).rejects.toThrow(/mx-boot shard 2\/3 is (missing|cut short)/);
      const partial = await merge(files, true);
      const survivors = [2, 5].filter((number) => stump.includes(`"replicate":${number}}`));
      expect(replicateNumbers(partial)).toEqual([1, 3, 4, 6, 7, ...survivors].sort());
      expect(partial.lackingShards).toEqual({ "mx-boot": [{ index: 2, count: 3 }] });
      expect(partial.warnings[0]).toMatch(/shard 2\/3/);
    }
  });

  test("a whole copy takes the place of one that is cut short", async () => {
    expect((await merge([SECOND.slice(0, -40), FIRST, SECOND, THIRD])).text).toBe(WHOLE);
    expect((await merge([FIRST, SECOND, THIRD, withoutEnd(SECOND)])).text).toBe(WHOLE);
  });

  test.each([
    ["alone", [SECOND], /mx-boot shards 1\/3, 3\/3 are missing.*--allow-partial/],
    ["of other data", [FIRST, SECOND, bootShard(3, 3, {}, { cell: "1" })], /shard 3\/3 of different data/],
    [
      "short of a replicate",
      [FIRST, SECOND.replace(/.*"replicate":5.*\n/, ""), THIRD],
      /2\/3 has only 1 of its 2/,
    ],
    [
      "with another's replicate",
      [FIRST, SECOND.replace('"replicate":5', '"replicate":4'), THIRD],
      /not its own/,
    ],
    ["past the count", [SECOND.replace('"index":2', '"index":4')], /has the shard \{"index":4/],
    ["beside an unknown stump", [FIRST, SECOND, THIRD, FIRST.slice(0, 200)], /cut short/],
  ])("a shard %s is refused", async (_, files, message) => {
    await expect(merge(files)).rejects.toThrow(message);
  });

  const last = boot({ shard: { index: 3, count: 3 } });
  test.each([
    [
      bootShard(3, 3, { seed: 2 }),
      /shards 1\/3, 2\/3 and mx-boot shard 3\/3 .*mx-boot's seed differs \(1 against 2\)/,
    ],
    [bootShard(3, 3, { method: "jackknife" }), /option method differs \("bootstrap" against "jackknife"\)/],
    [bootShard(3, 4), /number of shards differs \(3 against 4\)/],
    [dataset([...search(undefined, { seed: 9 }), ...last]), /mx-search's seed differs/],
    [dataset([...search(["(a,b,c,d,e);"]), ...last]), /their best trees differ/],
    [dataset(last), /their stages differ/],
  ])("mixture %# is refused even in a partial merge", async (third, message) => {
    await expect(merge([FIRST, SECOND, third])).rejects.toThrow(message);
    await expect(merge([FIRST, SECOND, third], true)).rejects.toThrow(message);
  });
});

describe("shards of mx-search", () => {
  const [X, Y, Z] = ["(a,(b,(c,(d,e))));", "(a,(c,(b,(d,e))));", "(a,(d,(b,(c,e))));"];
  const shard = (index, count, newicks, settings = {}) =>
    dataset(search(newicks, { ...settings, shard: { index, count } }));

  test("keep the shortest trees, each once, and add up their hits", async () => {
    const files = [
      shard(1, 4, [Z], { score: 6, result: { bufferFull: true, strictConsensus: "(a,b,c,d,e);" } }),
      shard(2, 4, [X]),
      shard(3, 4, []),
      shard(4, 4, ["(((e,d),c),b,a);", Y]),
    ];
    const expected = dataset(search([X, Y], { result: { hits: 4, challenged: false, shards: 4 } }));
    expect((await merge(files)).text).toBe(expected);
    expect((await merge(files.toReversed())).text).toBe(expected);
  });

  test("count as challenged only through a shard that has the best score", async () => {
    const challenged = async (score) => {
      const files = [shard(1, 2, [X]), shard(2, 2, [Y], { score, result: { challenged: true } })];
      return latestRun((await merge(files)).dataset).result.challenged;
    };
    expect([await challenged(5), await challenged(6)]).toEqual([true, false]);
  });

  test("combine what each knew of the trees that it could not keep", async () => {
    const files = ["(a,b,(c,d,e));", "(a,b,(c,(d,e)));"].map((strictConsensus, position) =>
      shard(position + 1, 2, [X], { result: { bufferFull: true, strictConsensus } }),
    );
    expect(latestRun((await merge(files)).dataset).result).toEqual({
      score: 5,
      hits: 4,
      trees: 1,
      bufferFull: true,
      strictConsensus: "(a,(b,(c,d,e)));",
      challenged: false,
      shards: 2,
    });
  });

  test("take scores that differ by rounding as equal, and no others", async () => {
    const scores = [0.1 + 0.2, 0.3, 0.3000001];
    const files = [X, Y, Z].map((newick, at) => shard(at + 1, 3, [newick], { score: scores[at] }));
    expect(treesOf((await merge(files)).dataset).map((tree) => tree.newick)).toEqual([X, Y]);
  });

  test("of two differing copies, the shorter counts, with a warning", async () => {
    const files = [shard(1, 1, [X], { score: 6 }), shard(1, 1, [Y])];
    for (const order of [files, files.toReversed()]) {
      const { text, warnings } = await merge(order);
      expect(text).toBe(dataset(search([Y], { result: { challenged: false, shards: 1 } })));
      expect(warnings[0]).toMatch(/given twice, with different trees/);
    }
  });

  test("an interrupted one is not whole", async () => {
    const files = [shard(1, 2, [X]), shard(2, 2, [Y], { tree: { incomplete: true } })];
    await expect(merge(files)).rejects.toThrow(/mx-search shard 2\/2 was interrupted/);
    expect(treesOf((await merge(files, true)).dataset)).toHaveLength(2);
  });

  test("may each go on to a shard of mx-boot", async () => {
    const files = shardsOf(2).map((part, at) =>
      dataset([...search([[X, Y][at]], { shard: part }), ...boot({ shard: part })]),
    );
    expect((await merge(files)).text).toBe(
      dataset([...search([X, Y], { result: { hits: 4, challenged: false, shards: 2 } }), ...boot()]),
    );
  });
});

describe("other datasets", () => {
  test("pass before the next is read, those of mx-sim --shard included", async () => {
    const sim = { type: "run", tool: "mx-sim", options: {}, shard: { index: 1, count: 2 } };
    const events = [];
    function* datasets() {
      for (const name of ["x", "y"]) {
        events.push(`read ${name}`);
        yield { header: { id: "1", name }, records: [sim] };
      }
    }
    for await (const { dataset } of mergeShards(datasets())) events.push(`passed ${dataset.header.name}`);
    expect(events).toEqual(["read x", "passed x", "read y", "passed y"]);
  });

  test("if cut short are an error, unless partial and with replicates to go on", async () => {
    const cut = WHOLE.slice(0, WHOLE.indexOf('"replicate":4'));
    await expect(merge([cut])).rejects.toThrow(/"sample" is cut short/);
    await expect(merge([cut, WHOLE])).rejects.toThrow(/"sample" is cut short/);
    expect(replicateNumbers(await merge([cut], true))).toEqual([1, 2, 3]);
    await expect(merge([withoutEnd(dataset(search()))], true)).rejects.toThrow(
      /cut short.*run that stage again$/,
    );
  });
});
