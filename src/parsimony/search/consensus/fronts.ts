// Counts the attacks on each group of a consensus.
import type { Shape } from "../../engine/shape.js";
import type { Siege } from "./siege.js";
import type { Witnesses } from "./witnesses.js";

export interface Front {
  /** Sent so far, and of those, not yet back. */
  attacks: number;
  open: number;
  /** Sent since its witness last improved. */
  idle: number;
  bound: number;
  /** Where the line of attacks from its witness has got to. */
  lowest?: Shape;
}

export class Fronts {
  /** By the group's hash. */
  readonly of = new Map<number, Front>();
  /** The groups that the demands require. */
  readonly required = new Set<number>();

  /** The groups that `isOwn` does not accept get one attack. */
  constructor(
    private readonly siege: Siege,
    private readonly isOwn: (group: number) => boolean,
  ) {}

  /** Gives each standing group a front, and forgets the fallen. A better witness starts the count again. */
  update(witnesses: Witnesses): void {
    for (const group of this.of.keys()) if (!witnesses.of.has(group)) this.of.delete(group);
    for (const [group, { score, shape }] of witnesses.of) {
      const front = this.of.get(group) ?? { attacks: 0, open: 0, idle: 0, bound: Number.MAX_VALUE };
      // The first witness of all is no sign that there are better ones.
      if (score < front.bound && front.bound < Number.MAX_VALUE && this.siege.seeksValues) front.idle = 0;
      if (score < front.bound) Object.assign(front, { bound: score, lowest: shape });
      this.of.set(group, front);
    }
  }

  attacksLeft(group: number): number {
    const front = this.of.get(group);
    if (front === undefined || this.required.has(group)) return 0;
    return Math.max(0, this.isOwn(group) ? this.siege.patience - front.idle : 1 - front.attacks);
  }

  /** The groups that have attacks still to be sent. */
  get due(): number[] {
    return [...this.of.keys()].filter((group) => this.attacksLeft(group) > 0);
  }
}
