import { availableParallelism } from "node:os";
import { describe, expect, test } from "vitest";
import { parseArguments } from "../../src/cli/arguments.js";
import { shardOf, threadCount } from "../../src/commands/shared/options.js";
import { UsageError } from "../../src/model/errors.js";
import probe from "./probe.js";

const parse = (line, command = probe) => parseArguments(command, line.split(" "));

describe("options", () => {
  test.each([
    ["--max-count 1e2 --rate=.5 --act CRASH", { maxCount: 100, rate: 0.5, act: "crash" }],
    ["--tag 007 --tag=a=b --tag -x --tag 'q'", { tag: ["007", "a=b", "-x", "'q'"] }],
    ["-qo out", { quiet: true, output: "out" }],
    ["-oout", { output: "out" }],
    ["-o -", { output: "-" }],
    ["--no-frames --hang", { frames: false, hang: true }],
    ["--seed 3 --seed 3", { seed: 3 }],
    ["file", { act: "copy", maxCount: 1, rate: undefined, tag: [], hang: false, frames: true }],
  ])("%s", (line, options) => {
    expect(parse(line).options).toMatchObject(options);
  });

  test("operands keep their spelling and order, wherever they stand", () => {
    const { operands, given } = parse("010 --hang true - --seed 1 1e3 -- --quiet -o");
    expect(operands).toEqual(["010", "true", "-", "1e3", "--quiet", "-o"]);
    expect([...given]).toEqual(["hang", "seed"]);
  });

  test.each([
    ["--maxCount 2", /unknown option --maxCount \(did you mean --max-count\?\)/],
    ["--max 2", /unknown option --max/],
    ["-output x", /unknown option -output \(did you mean --output\?\)/],
    ["-qx", /unknown option -x/],
    ["--no-seed", /unknown option --no-seed/],
    ["--constructor", /unknown option/],
    ["--quiet=maybe", /takes no value/],
    ["--seed", /--seed needs a value/],
    ["--notes --quiet", /--notes needs a value/],
    ["--notes= file", /--notes needs a value/],
    ["--seed 1 --seed 2", /more than once/],
    ["--seed -1", /at least 0, not "-1"/],
    ["--seed 0x10", /whole number/],
    ["--max-count 1.5", /whole number, at least 1 and at most 1000/],
    ["--rate 0", /above 0/],
    ["--rate 0,5", /takes a number/],
    ["--act cpoy", /did you mean "copy"/],
    ["-qv", /contradict/],
  ])("%s is bad usage", (line, message) => {
    expect(() => parse(line)).toThrow(message);
    expect(() => parse(line)).toThrow(UsageError);
  });

  test("a long option of one letter is not the short option", () => {
    const command = { ...probe, options: { q: { kind: "text", describe: "A matrix." } } };
    expect(parse("-q --q rates.csv", command).options).toMatchObject({ quiet: true, q: "rates.csv" });
  });

  test("a command that takes no operands refuses one", () => {
    expect(() => parse("fish.nex", { ...probe, operands: "" })).toThrow(/unexpected argument "fish.nex"/);
  });
});

describe("--shard", () => {
  const slurm = (variables) =>
    Object.fromEntries(
      Object.entries(variables).map(([name, value]) => [`SLURM_ARRAY_TASK_${name}`, `${value}`]),
    );

  test.each([
    ["3/10", {}, [3, 10]],
    ["auto", { ID: 0, MIN: 0, MAX: 3, COUNT: 4 }, [1, 4]],
    ["auto", { ID: 12, MIN: 10, MAX: 12 }, [3, 3]],
    ["auto", { ID: 5, MIN: 1, MAX: 9, STEP: 4, COUNT: 3 }, [2, 3]],
  ])("%s in %j", (shard, variables, [index, count]) => {
    expect(shardOf({ shard, seed: 0 }, slurm(variables))).toEqual({ index, count });
  });

  test.each([
    ["0/3", {}, /from 1 to N/],
    ["4/3", {}, /from 1 to N/],
    ["2", {}, /from 1 to N/],
    ["auto", {}, /only in a Slurm job array/],
    ["auto", { ID: 2, MIN: 2, MAX: 7, COUNT: 3 }, /evenly spaced/],
  ])("%s in %j is refused", (shard, variables, message) => {
    expect(() => shardOf({ shard, seed: 0 }, slurm(variables))).toThrow(message);
  });

  test("needs a seed", () => {
    expect(() => shardOf({ shard: "1/2" }, {})).toThrow(/needs --seed/);
  });
});

test("threads are those asked for, else the cores, capped by Slurm", () => {
  expect(threadCount(7, { SLURM_CPUS_PER_TASK: "1" })).toBe(7);
  expect(threadCount(undefined, { SLURM_CPUS_PER_TASK: "1" })).toBe(1);
  expect(threadCount(undefined, { SLURM_CPUS_PER_TASK: "9999" })).toBe(threadCount(undefined, {}));
  expect(threadCount(undefined, {})).toBeLessThanOrEqual(availableParallelism());
});
