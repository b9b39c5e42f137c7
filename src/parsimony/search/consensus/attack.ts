// The task that searches with one group forbidden, and reports whatever bounds any group.

import { type Random, randomBelow } from "../../../model/random.js";
import type { Engine } from "../../engine/engine.js";
import { childrenAt, innerNodes, type Shape } from "../../engine/shape.js";
import { addStepwise } from "../addition.js";
import { horizonOf, MOST_TAXA_SHAKEN_WHOLE, TECHNIQUES, type Technique } from "../escape.js";
import { LEEWAY } from "../improve.js";
import { BREADTH } from "../plan.js";
import { swap } from "../swap.js";
import { onEngine } from "../task.js";
import { Donor } from "../transplant.js";
import type { Work } from "../work.js";
import { type ChallengeTask, type Findings, Lookout } from "./lookout.js";

export interface AttackTask extends ChallengeTask {
  kind: "attack";
  /** By its hash. */
  group: number;
  techniques: Technique[];
}

export interface AttackResult extends Findings {
  /** No rearrangement that the demands allow does away with the group. */
  isRequired?: boolean;
}

const SAMPLE_SIZE = 2;

/** For each node of the engine's tree, whether it is a taxon of the group. */
function membersOf(engine: Engine, group: number): Int32Array {
  const shape = engine.save();
  const isMember = new Int32Array(shape.length + 1);
  isMember[engine.groupHashes.indexOf(group)] = 1;
  for (const node of innerNodes(shape)) {
    const at = childrenAt(shape, node);
    isMember[shape[at]] |= isMember[node];
    isMember[shape[at + 1]] |= isMember[node];
  }
  return isMember.fill(0, engine.taxonCount);
}

/** One of the nodes at which the group's taxa meet others. That is where a tree pays for lacking it. */
function contestedNode(engine: Engine, members: Int32Array, random: Random): number {
  const shape = engine.save();
  // 1 for members alone, 2 for others alone, 3 for both.
  const kinds = members.map((isMember) => 2 - isMember);
  const contested: number[] = [];
  for (const node of innerNodes(shape).reverse()) {
    const at = childrenAt(shape, node);
    const [left, right] = [kinds[shape[at]], kinds[shape[at + 1]]];
    kinds[node] = left | right;
    if (kinds[node] === 3 && (left === 1 || right === 1)) contested.push(node);
  }
  return contested[randomBelow(random, contested.length)];
}

function* attack(engine: Engine, task: AttackTask, random: Random): Work<AttackResult> {
  const { group, start } = task;
  const { tolerance, kernel } = engine;
  const lookout = new Lookout(engine, task);
  const members = membersOf(engine, group);
  const shop = {
    engine,
    limits: {},
    // Where a witness is wanted, and not only a shortest tree, the moves to it may be longer.
    breadth: task.bounds.scores === undefined ? 1 : BREADTH,
    random,
    centre: () => contestedNode(engine, members, random),
    donors: task.donors.map((shape) => new Donor(shape)),
  };
  let lowest: Shape | undefined;
  let isRequired: boolean | undefined;

  function hasFallen(): boolean {
    lookout.note();
    return !lookout.stands(group);
  }

  function* run(): Work {
    if (start === undefined) {
      yield* addStepwise(engine, { addseq: "random", hold: 1 }, random, task.problem.demands);
    } else engine.load(start);
    engine.forbidAlso(group);
    if (!kernel.leaveForbidden()) {
      isRequired = start !== undefined;
      return;
    }
    if (start === undefined || engine.taxonCount <= MOST_TAXA_SHAKEN_WHOLE)
      yield* swap(engine, {}, true, horizonOf(engine));
    if (hasFallen()) return;
    let least = engine.score;
    let current = engine.save();
    lowest = current;
    const leeway = LEEWAY * engine.typicalStep + tolerance;
    for (const technique of task.techniques) {
      yield* TECHNIQUES[technique](shop);
      if (hasFallen()) return;
      least = Math.min(least, engine.score);
      if (engine.score <= least + leeway) current = engine.save();
      else engine.load(current);
      if (engine.score <= least + tolerance) lowest = current;
    }
  }

  return { ...(yield* lookout.watch(run(), SAMPLE_SIZE)), lowest, isRequired };
}

export function performAttack(task: AttackTask): Work<AttackResult> {
  return onEngine(task, (engine, random) => attack(engine, task, random));
}
