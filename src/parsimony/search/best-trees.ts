// Keeps the shortest trees that one replicate meets.
import type { CollapseRule, Engine } from "../engine/engine.js";
import type { Shape } from "../engine/shape.js";
import { Agreement } from "./agreement.js";

/**
 * The best score met, and a sample of the trees that have it: the first few that are distinct, and every one that
 * their strict consensus depends on.
 */
export class BestTrees {
  score = Number.POSITIVE_INFINITY;
  shapes: Shape[] = [];
  private agreement: Agreement;
  private readonly hashes = new Set<number>();

  constructor(
    private readonly engine: Engine,
    private readonly rule: CollapseRule,
    private readonly sampleSize: number,
  ) {
    this.agreement = new Agreement(engine, rule);
  }

  /** Takes in the engine's tree. */
  offer(): void {
    const { score, tolerance } = this.engine;
    if (score > this.score + tolerance) return;
    if (score < this.score - tolerance) {
      this.score = score;
      this.shapes = [];
      this.hashes.clear();
      this.agreement = new Agreement(this.engine, this.rule);
    }
    const { hash, narrowed } = this.agreement.see();
    if (!narrowed && (this.hashes.has(hash) || this.hashes.size >= this.sampleSize)) return;
    this.hashes.add(hash);
    this.shapes.push(this.engine.save());
  }
}
