// Splicing: makes trees out of the clades that other trees have had, by dynamic programming in the kernel.
// It keeps what a shake has mended in one part of a tree, without what the same shake has spoilt in another.
import type { Engine } from "../engine/engine.js";
import type { Shape } from "../engine/shape.js";
import { isPauseWanted, type Work } from "./work.js";

/** In typical steps, for each round of revision: how much longer than the best a piece's tree may have been. */
const MARGINS = [Number.POSITIVE_INFINITY, 6];
const NO_CLADE = -1;

/** An engine's clades belong to the splicer that last began. */
export class Splicer {
  isCollecting = false;
  private trees: Shape[] = [];
  /** The tree at which steps are priced, from the first splice on. */
  private base: Shape | undefined;

  constructor(private readonly engine: Engine) {}

  /** Forgets all clades. Until the next splice, every tree that the engine swaps or drifts through adds its own. */
  begin(): void {
    this.isCollecting = true;
    this.trees = [];
    this.base = undefined;
    this.engine.kernel.beginCollecting();
  }

  /** Whole trees are what splicing starts from, and it ends on none worse. */
  keep(...shapes: Shape[]): void {
    this.trees.push(...shapes);
  }

  /** Keeps the engine's tree. Under equal weights its price is known already, which spares loading it again. */
  keepPresent(): void {
    if (this.engine.packed.criterion === "equal") this.engine.kernel.offerTree();
    else this.keep(this.engine.save());
  }

  /** Leaves the engine holding the shortest tree that it can make, or else the one that it held. */
  *splice(): Work {
    const { engine } = this;
    const { kernel, score } = engine;
    const given = engine.save();
    this.isCollecting = false;
    kernel.endCollecting();
    this.base ??= given;
    engine.load(this.base);
    kernel.useTangent();
    try {
      for (const shape of [given, ...this.trees.splice(0)]) {
        engine.load(shape);
        kernel.offerTree();
        if (isPauseWanted()) yield;
      }
      kernel.beginRevising();
      for (const margin of MARGINS) {
        if (isPauseWanted()) yield;
        kernel.reviseAll(margin);
      }
    } finally {
      kernel.leaveTangent();
      engine.load(given);
    }
    kernel.forgetSeen();
    if (kernel.assembleUnseen(NO_CLADE) !== NO_CLADE && engine.score > score + engine.tolerance)
      engine.load(given);
  }

  /** After a splice: gives the engine each of the shortest trees that has a clade not met before, nor in `known`. */
  *novelTrees(known: Iterable<number>): Generator<void> {
    const { kernel } = this.engine;
    kernel.forgetSeen();
    for (const clade of known) kernel.markSeen(clade);
    for (
      let clade = kernel.assembleUnseen(NO_CLADE);
      clade !== NO_CLADE;
      clade = kernel.assembleUnseen(clade)
    )
      yield;
  }

  /** After a splice: gives the engine the shortest tree without the group, if that promises to add less than `excess`. */
  loadRival(group: number, excess: number): boolean {
    return this.engine.kernel.assembleRival(group, excess) !== 0;
  }
}
