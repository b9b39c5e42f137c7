// All that is known of the shortest trees: their score, a sample, the groups that they share, and the near misses.
import { type CollapseRule, Engine } from "../../engine/engine.js";
import type { Shape } from "../../engine/shape.js";
import type { Problem } from "../problem.js";
import { TreeBuffer } from "../tree-buffer.js";
import { Witnesses } from "./witnesses.js";

const MOST_NEAR_MISSES = 100;

export class Survey {
  readonly engine: Engine;
  readonly witnesses: Witnesses;
  score = Number.POSITIVE_INFINITY;
  /** A shorter tree replaces it, so its identity tells whether one has turned up. */
  buffer: TreeBuffer;
  /** Shortest trees that may lie on islands of their own, and have yet to be explored. */
  landings: Shape[] = [];
  /** Those that have been. */
  shores: Shape[] = [];
  /** Those that narrowed the consensus when they were landed on. */
  outposts: Shape[] = [];
  /** By their hashes, the clades of all the shortest trees taken in. */
  readonly clades = new Set<number>();
  /** The latest trees reached from afar that were longer. */
  readonly nearMisses: { score: number; shape: Shape }[] = [];

  constructor(
    problem: Problem,
    readonly rule: CollapseRule,
    maxTrees: number,
  ) {
    this.engine = new Engine(problem.packed);
    this.witnesses = new Witnesses(this.engine);
    this.buffer = new TreeBuffer(this.engine, rule, maxTrees);
  }

  /** The groups that every shortest tree has, by their hashes. */
  get standing(): number[] {
    const { engine, buffer } = this;
    // All but the root tip are a group in every tree.
    const whole = engine.groupHashes[engine.edges()[0]];
    return [...(buffer.agreement.groups ?? [])].filter((group) => group !== whole);
  }

  /** Of the groups that a binary tree has, those that the consensus lacks. */
  get unresolvedShare(): number {
    return 1 - this.witnesses.of.size / Math.max(1, this.engine.taxonCount - 3);
  }

  /** Takes in a tree of any score, and says how it compares with those known. */
  take(shape: Shape): "longer" | "known" | "new" | "dissenting" | "shorter" {
    const { engine, witnesses } = this;
    engine.load(shape);
    const { score, tolerance } = engine;
    if (score > this.score + tolerance) {
      witnesses.note();
      return "longer";
    }
    if (score < this.score - tolerance) {
      this.beginAgain(shape);
      return "shorter";
    }
    const { isNew, narrowed } = this.offer();
    if (!narrowed) return isNew ? "new" : "known";
    this.forgetFallen();
    return "dissenting";
  }

  /** The same, for a tree known to contradict no standing group. Once the buffer is full, it need not be collapsed. */
  takeAgreeing(shape: Shape): void {
    if (!this.buffer.overflowed) return void this.take(shape);
    this.engine.load(shape);
    this.noteClades();
  }

  /** Lets only these groups stand, since shortest trees that are not at hand lack the others. */
  keepOnly(groups: ReadonlySet<number>): void {
    const fallen = new Set(this.standing.filter((group) => !groups.has(group)));
    const { agreement } = this.buffer;
    agreement.groups = new Set([...(agreement.groups ?? [])].filter((group) => !fallen.has(group)));
    this.buffer.lostDissent ||= fallen.size > 0;
    this.forgetFallen();
  }

  /** The same, for a tree that was reached from afar, and so is a place to explore or attack from. */
  land(shape: Shape, alwaysExplore = false): void {
    const finding = this.take(shape);
    if (finding === "dissenting") this.outposts.push(shape);
    if (finding === "dissenting" || (finding === "new" && alwaysExplore)) this.landings.push(shape);
    else if (finding === "new") this.shores.push(shape);
    else if (finding === "longer") this.nearMisses.push({ score: this.engine.score, shape });
    if (this.nearMisses.length > MOST_NEAR_MISSES) this.nearMisses.shift();
  }

  private noteClades(): void {
    const { groupHashes, taxonCount } = this.engine;
    for (let node = taxonCount; node < groupHashes.length; node++) this.clades.add(groupHashes[node]);
  }

  private offer(): ReturnType<TreeBuffer["offer"]> {
    this.noteClades();
    return this.buffer.offer();
  }

  private forgetFallen(): void {
    for (const group of this.witnesses.of.keys()) {
      if (!this.buffer.agreement.groups?.has(group)) this.witnesses.of.delete(group);
    }
  }

  private beginAgain(shape: Shape): void {
    const { engine, witnesses } = this;
    const outdone = [
      ...this.buffer.shapes.slice(0, 1),
      ...this.shores,
      ...this.landings,
      ...witnesses.shapes,
    ];
    this.score = engine.score;
    this.buffer = new TreeBuffer(engine, this.rule, this.buffer.capacity);
    this.clades.clear();
    this.offer();
    this.landings = [shape];
    this.shores = [];
    this.outposts = [];
    witnesses.of.clear();
    for (const group of this.standing) witnesses.of.set(group, { score: Number.MAX_VALUE });
    for (const tree of outdone) this.take(tree);
  }
}
