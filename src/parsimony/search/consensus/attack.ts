// The task that searches with one group forbidden, or patrols with none, and reports whatever bounds any group.

import { type Random, randomBelow } from "../../../model/random.js";
import type { CollapseRule, Engine, Swap } from "../../engine/engine.js";
import { childrenAt, innerNodes, type Shape } from "../../engine/shape.js";
import { addStepwise } from "../addition.js";
import { Agreement, ShorterTree, visitBreakers } from "../agreement.js";
import { horizonOf, MOST_TAXA_SHAKEN_WHOLE, TECHNIQUES, type Technique } from "../escape.js";
import { LEEWAY } from "../improve.js";
import { swap } from "../swap.js";
import { type BaseTask, onEngine } from "../task.js";
import { Donor } from "../transplant.js";
import type { StopReason, Work } from "../work.js";
import { untilShorter } from "./neighbours.js";
import { type Bounds, Witnesses } from "./witnesses.js";

/** A sweep tries, for each standing group, every neighbour of a shortest tree: all, or those near each cut. */
export type Manoeuvre = Technique | "sweep" | "sweepNear";

export interface AttackTask extends BaseTask {
  kind: "attack";
  swap: Swap;
  collapse: CollapseRule;
  /** One of the shortest trees. */
  best: Shape;
  /** By its hash. With none, the task looks for any other island. */
  group?: number;
  /** Trees whose sectors may be copied. */
  donors: Shape[];
  /** Default: build a tree. */
  start?: Shape;
  techniques: Manoeuvre[];
  bounds: Bounds;
}

export interface AttackResult {
  /** The trees as short as `best` that lack a standing group, or else one that is shorter. */
  shapes: Shape[];
  /** A sample of the other equally short trees, and those that better some group's bound. */
  others: Shape[];
  /** The last of the shortest trees on its own way, from which another attack can go on. */
  lowest?: Shape;
  /** No rearrangement that the demands allow does away with the group. */
  isRequired?: boolean;
  stopped?: StopReason;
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
  const witnesses = new Witnesses(engine, task.bounds);
  const agreement = new Agreement(engine, task.collapse);
  const shapes: Shape[] = [];
  /** The latest of those that add nothing to the consensus, by their hashes. */
  const sample = new Map<number, Shape>();
  engine.useSwap(task.swap);
  engine.load(task.best);
  const bestScore = engine.score;
  // All but the root tip are a group in every tree.
  agreement.groups = new Set([...task.bounds.groups, engine.groupHashes[task.best[0]]]);
  const members = group === undefined ? undefined : membersOf(engine, group);
  const centre = members && ((): number => contestedNode(engine, members, random));
  const shop = {
    engine,
    limits: {},
    breadth: 1,
    random,
    centre,
    donors: task.donors.map((shape) => new Donor(shape)),
  };
  let lowest: Shape | undefined;
  let isRequired: boolean | undefined;

  function visitShortest(): boolean {
    const { hash, narrowed } = agreement.see();
    if (narrowed) shapes.push(engine.save());
    else sample.set(hash, engine.save());
    return narrowed;
  }

  /** True once there is no more to show. */
  function note(): boolean {
    if (engine.score < bestScore - tolerance) throw new ShorterTree();
    if (engine.score > bestScore + tolerance) witnesses.note();
    else visitShortest();
    return group !== undefined && !agreement.groups?.has(group);
  }

  function* sweep(horizon: number): Work {
    if (engine.score <= bestScore + tolerance)
      yield* visitBreakers(engine, agreement, visitShortest, horizon);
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
    if (note()) return;
    let least = engine.score;
    let current = engine.save();
    lowest = current;
    const leeway = LEEWAY * engine.typicalStep + tolerance;
    for (const technique of task.techniques) {
      if (technique === "sweep" || technique === "sweepNear") {
        yield* sweep(technique === "sweep" ? 0 : horizonOf(engine));
        continue;
      }
      yield* TECHNIQUES[technique](shop);
      if (note()) return;
      least = Math.min(least, engine.score);
      if (engine.score <= least + leeway) current = engine.save();
      else engine.load(current);
      if (engine.score <= least + tolerance) lowest = current;
    }
  }

  const { stopped, shorter } = yield* untilShorter(engine, run());
  if (shorter !== undefined) return { shapes: [shorter], others: [], stopped };
  const others = [...[...sample.values()].slice(-SAMPLE_SIZE), ...witnesses.shapes];
  return { shapes, others, lowest, isRequired, stopped };
}

export function performAttack(task: AttackTask): Work<AttackResult> {
  return onEngine(task, (engine, random) => attack(engine, task, random));
}
