import type { Engine } from "../engine/engine.js";
import type { Shape } from "../engine/shape.js";
import { Stop } from "./work.js";

const MOST_KEPT = 4;

/** The best score that a replicate has met, and a few trees that have it. */
export class BestTrees {
  score = Number.POSITIVE_INFINITY;
  /** The first tree of that score, then the latest: those are the likeliest to lie on different islands. */
  shapes: Shape[] = [];

  constructor(
    private readonly engine: Engine,
    private readonly target?: number,
  ) {}

  /** Keeps the engine's tree if it is among the best. */
  keep(): void {
    const { score, tolerance } = this.engine;
    if (score > this.score + tolerance) return;
    if (score < this.score - tolerance) {
      this.score = score;
      this.shapes = [];
    }
    if (this.shapes.push(this.engine.save()) > MOST_KEPT) this.shapes.splice(1, 1);
  }

  /** The same, and stops the work on reaching the target. */
  note(): void {
    this.keep();
    if (this.target !== undefined && this.score <= this.target + this.engine.tolerance)
      throw new Stop("target");
  }
}
