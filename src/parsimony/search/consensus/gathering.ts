// From a few shortest trees to all those of their islands, which it also counts.

import type { Swap } from "../../engine/engine.js";
import type { Crew } from "../crew.js";
import type { TreeBuffer } from "../tree-buffer.js";
import { IslandLister } from "./islands.js";
import type { Survey } from "./survey.js";

// Budgets are in the units of the engine's `passCost`.
/** For showing that the trees in a full buffer have no shorter neighbours. */
const PROOF_BUDGET = 500_000;
const DISSENT_BUDGET = 50_000;
const MOST_DISSENT_PATIENCE = 3;
const MOST_WANDERED_FROM = 32;

/** Works on the survey's present best score. Every method returns early once a shorter tree turns up. */
export class Gathering {
  /** The islands found so far, as far as they can be told apart. */
  islands = 0;
  /** The islands known at the last listing were listed whole. */
  isListed = false;
  private readonly lister: IslandLister;
  private readonly buffer: TreeBuffer;

  constructor(
    readonly survey: Survey,
    readonly crew: Crew,
    readonly swap: Swap,
  ) {
    this.lister = new IslandLister(survey, swap);
    this.buffer = survey.buffer;
  }

  get wasStopped(): boolean {
    return this.crew.stopped !== undefined;
  }

  get isOutdone(): boolean {
    return this.survey.buffer !== this.buffer;
  }

  get isOver(): boolean {
    return this.isOutdone || this.wasStopped;
  }

  /** Wanders over the islands landed on, which finds the consensus of far more trees than could be listed. */
  async explore(): Promise<void> {
    const { survey, swap } = this;
    const patience = Math.min(MOST_DISSENT_PATIENCE, Math.ceil(DISSENT_BUDGET / survey.engine.passCost));
    if (this.isOver) return;
    const starts = survey.landings.splice(0);
    survey.shores.push(...starts);
    const pending = starts
      .slice(-MOST_WANDERED_FROM)
      .map((start) => this.crew.run("dissent", { swap, collapse: survey.rule, start, patience }));
    const sizes = new Set<number>();
    for (const task of pending) {
      const { shapes, groups, shorter } = await task;
      for (const shape of shorter === undefined ? shapes : [shorter]) survey.take(shape);
      sizes.add(groups);
    }
    // Islands whose own consensus trees differ in size cannot be one, and neither can all have a smaller one together.
    this.islands ||= sizes.add(this.buffer.agreement.groups?.size ?? 0).size;
  }

  /** Once the known islands have been listed, a new tree is of another, even if it leaves the consensus as it is. */
  noteFinds(hasGroupFallen: boolean, hasNewTree: boolean): void {
    if (hasGroupFallen) this.islands++;
    else if (hasNewTree && this.isListed) this.islands = Math.max(2, this.islands);
  }

  async list(): Promise<void> {
    if (!this.isOver) await this.lister.list(this.crew);
    this.isListed = !this.buffer.overflowed;
  }

  /** Listing swaps on every tree, unless the buffer fills first. This swaps on many of those that it then holds. */
  async proveKeptTrees(): Promise<void> {
    if (this.isOver || !this.buffer.overflowed) return;
    const count = Math.ceil(PROOF_BUDGET / this.survey.engine.passCost);
    await this.lister.prove(this.buffer.shapes.slice(0, count), this.crew);
  }
}
