// For each group of a consensus, the shortest tree met that lacks it: an upper bound on its Bremer support.
import type { Engine } from "../../engine/engine.js";
import type { Shape } from "../../engine/shape.js";

export interface Witness {
  score: number;
  /** Absent while no tree without the group is known, or only the score was handed on. */
  shape?: Shape;
}

/** As a task is given them: the standing groups, and the score of each one's witness if better ones are wanted. */
export interface Bounds {
  groups: Float64Array;
  scores?: Float64Array;
}

export class Witnesses {
  /** By the group's hash. */
  readonly of = new Map<number, Witness>();
  private readonly present = new Set<number>();

  constructor(
    private readonly engine: Engine,
    bounds?: Bounds,
  ) {
    for (const [at, score] of bounds?.scores?.entries() ?? [])
      this.of.set(bounds?.groups[at] as number, { score });
  }

  get groups(): Float64Array {
    return new Float64Array([...this.of.keys()]);
  }

  get bounds(): Bounds {
    return {
      groups: this.groups,
      scores: Float64Array.from(this.of.values(), ({ score }) => score),
    };
  }

  /** Takes in the engine's tree. */
  note(): void {
    if (this.of.size === 0) return;
    const { score, tolerance, groupHashes, taxonCount } = this.engine;
    const { present } = this;
    let shape: Shape | undefined;
    present.clear();
    for (let node = taxonCount; node < groupHashes.length; node++) present.add(groupHashes[node]);
    for (const [group, witness] of this.of) {
      if (score >= witness.score - tolerance || present.has(group)) continue;
      shape ??= this.engine.save();
      this.of.set(group, { score, shape });
    }
  }

  /** Each once. */
  get shapes(): Shape[] {
    return [...new Set([...this.of.values()].flatMap(({ shape }) => (shape === undefined ? [] : [shape])))];
  }
}
