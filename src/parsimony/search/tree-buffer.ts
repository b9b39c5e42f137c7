// Holds a bounded set of distinct trees.
import type { CollapseRule, Engine } from "../engine/engine.js";
import type { Shape } from "../engine/shape.js";
import { Agreement } from "./agreement.js";

/**
 * Equally short trees, distinct once collapsed. When it is full, a tree that contradicts the strict consensus
 * takes the place of one that adds nothing to it.
 */
export class TreeBuffer {
  readonly agreement: Agreement;
  readonly shapes: Shape[] = [];
  /** A distinct tree was left out. */
  overflowed = false;
  /** Even trees that the consensus depends on were left out. */
  lostDissent = false;
  private readonly hashes = new Set<number>();
  private readonly dispensable: number[] = [];

  constructor(
    private readonly engine: Engine,
    rule: CollapseRule,
    readonly capacity: number,
  ) {
    this.agreement = new Agreement(engine, rule);
  }

  /** Takes in the engine's tree. */
  offer(): { hash: number; isNew: boolean; narrowed: boolean } {
    const { hash, narrowed } = this.agreement.see();
    if (this.hashes.has(hash)) return { hash, isNew: false, narrowed };
    let place: number | undefined = this.shapes.length;
    if (place === this.capacity) {
      this.overflowed = true;
      place = narrowed ? this.dispensable.pop() : undefined;
      if (narrowed && place === undefined) this.lostDissent = true;
    }
    if (place !== undefined) {
      this.hashes.add(hash);
      this.shapes[place] = this.engine.save();
      if (!narrowed) this.dispensable.push(place);
    }
    return { hash, isNew: true, narrowed };
  }
}
