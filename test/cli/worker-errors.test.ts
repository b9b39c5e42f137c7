import { expect, onTestFinished, test } from "vitest";
import { DataError } from "../../src/model/errors.js";
import { Workers } from "../../src/parsimony/pool/workers.js";

test("an exception in a worker arrives as itself, and the thread lives on", async () => {
  const workers = new Workers(1, () => {});
  onTestFinished(() => workers.close());
  workers.grow();
  await expect.poll(() => workers.idle, { timeout: 60_000 }).toBe(1);
  const error = await workers.assign({ task: undefined, stop: new Int32Array(1) }).catch((thrown) => thrown);
  expect(error).not.toBeInstanceOf(DataError);
  expect(String(error)).toMatch(/^TypeError: /);
  expect(error.stack).toContain("parsimony-worker");
  expect(workers.idle).toBe(1);
});
