import { PassThrough, Readable } from "node:stream";
import { text as textOf } from "node:stream/consumers";
import { expect, test } from "vitest";
import { readDatasets, writeDatasets } from "../../src/stream/index.js";
import { matrixFromRows, streamOf } from "../support/samples.js";

const STREAM = streamOf(matrixFromRows({ "Müllerina 🐟": "0 1", Amia: "1 ?" }), [
  { type: "unheard of", x: [] },
]);
const BYTES = Buffer.from(STREAM);

async function read(chunks, options) {
  const datasets = [];
  for await (const dataset of readDatasets(Readable.from([chunks].flat()), options)) datasets.push(dataset);
  return datasets;
}

test("what is read is written back byte for byte", async () => {
  const output = new PassThrough();
  const [written] = await Promise.all([textOf(output), writeDatasets(await read(STREAM + STREAM), output)]);
  expect(written.replaceAll("\r\n", "\n")).toBe(STREAM + STREAM);
});

test.each([
  ["a byte at a time", [...BYTES].map((byte) => Buffer.of(byte))],
  ["with CRLF and blank lines", STREAM.replaceAll("\n", " \r\n\r\n")],
  ["with a byte-order mark", `\ufeff${STREAM}`],
  ["with no last newline", STREAM.trimEnd()],
  ["in UTF-16", Buffer.from(`\ufeff${STREAM}`, "utf16le")],
  ["in big-endian UTF-16", Buffer.from(`\ufeff${STREAM}`, "utf16le").swap16()],
])("a stream reads the same %s", async (_, chunks) => {
  expect(await read(chunks)).toEqual(await read(STREAM));
});

test("files with no last newline may be joined", async () => {
  expect(await read(STREAM.trimEnd().repeat(3))).toEqual(await read(STREAM.repeat(3)));
});

test("a dataset is handed on before the input ends", async () => {
  const input = new PassThrough();
  input.write(STREAM);
  const datasets = readDatasets(input);
  expect((await datasets.next()).value.header.name).toBe("sample");
  await datasets.return();
  expect(input.destroyed).toBe(true);
});

test("a cut at any byte is noticed, wherever the stump stands", async () => {
  for (let length = 1; length < BYTES.length - 1; length++) {
    const stump = BYTES.subarray(0, length);
    for (const parts of [[stump], [stump, BYTES], [BYTES, stump], [stump, BYTES.subarray(0, 30), BYTES]]) {
      await expect(read(Buffer.concat(parts))).rejects.toThrow(/is cut short/);
      const kept = await read(Buffer.concat(parts), { keepCutOff: true });
      expect(kept.filter(({ cutOff }) => !cutOff)).toHaveLength(
        parts.filter((part) => part === BYTES).length,
      );
      expect(kept.some(({ cutOff }) => cutOff)).toBe(true);
    }
  }
});

test("bare records are a dataset with the id that they had", async () => {
  const [whole] = await read(STREAM);
  const [bare] = await read(STREAM.replace(/.*"(dataset|end)".*\n/g, ""));
  expect(bare).toEqual({ ...whole, header: { ...whole.header, name: "dataset" } });
});

test.each([
  ["\n \n", /f is empty/],
  ['{"type":"end"}', /f is empty/],
  ["(a,b);", /f is not an mx stream: pipe it through mx-read/],
  ["12 40\n", /pipe it through mx-read/],
  ['{\n  "type": "end"\n}', /line \d: .*jq -c/],
  [STREAM.replace('{"type":"taxon"', "oops\n$&"), /line 4: expected one whole JSON record/],
  ['{"type":"taxon","name":"a","cells":[]}\n{"type":"tax', /line 2: expected one whole JSON record/],
  [STREAM.replace('"format":1', '"format":2'), /stream format 2, and mx .* reads up to format 1/],
  [STREAM.replace('"type":"taxon",', ""), /line 4: expected a JSON object with a "type"/],
  [STREAM.replace('"ordered":false', '"ordered":"false"'), /line 2: .*"ordered" to be true or false/],
  ['{"type":"tree","role":"bets","newick":"a;"}', /"role" to be one of input/],
  ['{"type":"tree","role":"best","newick":"a;","score":"5"}', /"score" to be a number/],
  [Buffer.from('{"type":"taxon","name":"Müller","cells":[]}\n', "latin1"), /not in UTF-8, at: .*"M.ller/],
])("input %# is refused", async (input, message) => {
  await expect(read(input, { source: "f" })).rejects.toThrow(message);
});
