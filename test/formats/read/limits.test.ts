// Input past the limit in bytes is refused as it arrives.
import { Readable } from "node:stream";
import { constants, deflateRawSync, gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { readDatasets } from "../../../src/stream/read.js";
import { shell } from "../../support/run.js";
import { read } from "./helpers.js";

const MEBIBYTE = Buffer.alloc(1 << 20, "a");

test("a gzipped file", () => {
  const { status, stderr } = shell("mx-read", {
    input: Buffer.concat(new Array(3000).fill(gzipSync(MEBIBYTE))),
  });
  expect([status, stderr]).toEqual([
    1,
    expect.stringContaining("standard input is too large: the limit is 500 MiB"),
  ]);
});

test("an endless line", async () => {
  function* endless() {
    yield Buffer.from('{"type":"dataset","format":1}\n');
    for (;;) yield MEBIBYTE;
  }
  await expect(readDatasets(Readable.from(endless())).next()).rejects.toThrow("a line is too large");
});

test("a workbook, whatever size it declares", async () => {
  const header = Buffer.alloc(30);
  header.write("PK\x03\x04");
  header.writeUInt16LE(8, 8);
  const block = deflateRawSync(MEBIBYTE, { finishFlush: constants.Z_FULL_FLUSH });
  await expect(read(Buffer.concat([header, ...new Array(3000).fill(block)]))).rejects.toThrow(
    "the workbook f1 is too large",
  );
});

test("a table with more columns than any matrix", async () => {
  await expect(read(`a${",0".repeat(2_100_000)}\nb,1\n`, { from: "csv" })).rejects.toThrow(
    "the table is too large",
  );
});
