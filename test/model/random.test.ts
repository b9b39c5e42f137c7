import seedrandom from "seedrandom";
import { expect, test } from "vitest";
import { randomFor, shuffle } from "../../src/model/random.js";
import { isInShard } from "../../src/model/shard.js";

test("a generator is seedrandom's alea, seeded by the whole path", () => {
  expect(randomFor(7, "id", 3)()).toBe(seedrandom.alea("7/id/3")());
  expect(randomFor(1, 23)()).not.toBe(randomFor(12, 3)());
});

test("every order of a shuffle is about as likely", () => {
  const counts = new Map();
  for (let replicate = 0; replicate < 6000; replicate++) {
    const order = shuffle([..."abc"], randomFor(1, replicate)).join("");
    counts.set(order, (counts.get(order) ?? 0) + 1);
  }
  expect(counts.size).toBe(6);
  for (const count of counts.values()) expect(Math.abs(count - 1000)).toBeLessThan(120);
});

test("replicates are dealt to shards in turn", () => {
  const share = (index) => [1, 2, 3, 4, 5].filter((replicate) => isInShard(replicate, { index, count: 3 }));
  expect([1, 2, 3].map(share)).toEqual([[1, 4], [2, 5], [3]]);
});
