// Draws birth–death trees.
import { UsageError } from "../model/errors.js";
import { type Random, shuffle } from "../model/random.js";
import type { TreeNode } from "../model/tree.js";
import { fineUniform } from "./draws.js";

export interface BirthDeath {
  /** The number of living species. */
  tips: number;
  birth: number;
  death: number;
}

export function drawnTipNames(tips: number): string[] {
  return Array.from({ length: tips }, (_, index) => `t${index + 1}`);
}

/** The inverse of G(t) = λ(1 − e^(−rt)) / (λ − μe^(−rt)), where r = λ − μ. */
function ageAtQuantile(quantile: number, { birth, death }: BirthDeath): number {
  const criticalAge = quantile / (birth * (1 - quantile));
  const growth = birth - death;
  return growth === 0 ? criticalAge : Math.log1p(growth * criticalAge) / growth;
}

interface Subtree {
  node: TreeNode;
  age: number;
}

function join(left: Subtree, right: Subtree, age: number): Subtree {
  left.node.length = age - left.age;
  right.node.length = age - right.age;
  return { node: { children: [left.node, right.node] }, age };
}

/**
 * The tree of the living species, in time, with a uniform prior on the age of origin (Gernhard 2008).
 * The origin has distribution Gⁿ; given it, the ages at which neighbouring tips part are independent draws
 * from G below it. So nothing is rejected, however high the death rate.
 */
export function drawBirthDeathTree(process: BirthDeath, random: Random): TreeNode {
  if (process.death > process.birth) {
    throw new UsageError(`--death (${process.death}) must not exceed --birth (${process.birth})`);
  }
  // Shuffled, so that the order of the taxa in the matrix says nothing of the tree.
  const names = shuffle(drawnTipNames(process.tips), random);
  // Node 24 takes powers from the system's library, so their last digit varies; exp and log are the same in all.
  const origin = Math.exp(Math.log(fineUniform(random)) / process.tips);
  const waiting: { left: Subtree; age: number }[] = [];
  for (const [index, name] of names.entries()) {
    const isLast = index === names.length - 1;
    const age = isLast ? Number.POSITIVE_INFINITY : ageAtQuantile(origin * fineUniform(random), process);
    let subtree: Subtree = { node: { name, children: [] }, age: 0 };
    for (let top = waiting.at(-1); top !== undefined && top.age <= age; top = waiting.at(-1)) {
      subtree = join(top.left, subtree, top.age);
      waiting.pop();
    }
    waiting.push({ left: subtree, age });
  }
  return waiting[0].left.node;
}
