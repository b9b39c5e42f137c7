// From a few shortest trees to all of them, and to a consensus whose every group has been challenged.

import { type Random, randomBelow } from "../../../model/random.js";
import type { Swap } from "../../engine/engine.js";
import type { Shape } from "../../engine/shape.js";
import type { Crew, Order } from "../crew.js";
import type { TreeBuffer } from "../tree-buffer.js";
import { IslandLister } from "./islands.js";
import type { Siege } from "./siege.js";
import type { Survey } from "./survey.js";

// Budgets are in the units of the engine's `passCost`.
/** For showing that the trees in a full buffer have no shorter neighbours. */
const PROOF_BUDGET = 500_000;
const DISSENT_BUDGET = 50_000;
const MOST_DISSENT_PATIENCE = 3;
const MOST_WANDERED_FROM = 32;
/** In typical steps above the best score. */
const NEAR_MISS = 2.5;
/** Where few groups are left to attack, each gets several attacks at once, so that threads have work. */
const FEWEST_ATTACKS_IN_ROUND = 32;

/** What is sought may lie next to a shortest tree, next to a longer one, or far from any tree known. */
type Start = "shortest" | "witness" | "near miss" | "new";
const ATTACK_STARTS: Start[] = ["shortest", "witness", "new", "shortest", "witness", "near miss", "new"];
const PATROL_STARTS: Start[] = ["new", "shortest", "new", "shortest", "near miss"];

interface Front {
  attacks: number;
  /** Since its witness last improved. */
  idle: number;
  bound: number;
  /** Where the line of attacks from its witness has got to. */
  lowest?: Shape;
}

type Attack = Pick<Order<"attack">, "group" | "start" | "techniques">;

/** Works on the survey's present best score. Every method returns early once a shorter tree turns up. */
export class Gathering {
  /** The groups that the demands require. */
  readonly required = new Set<number>();
  /** The groups that have survived all their attacks. */
  readonly survivors = new Set<number>();
  /** Of the challenge, from 0 to 1. */
  progress = 0;
  /** The islands found so far, as far as they can be told apart. */
  islands = 0;
  private isListed = false;
  private patrols = 0;
  private patrolsBeforeFall = 0;
  private readonly fronts = new Map<number, Front>();
  private readonly lister: IslandLister;
  private readonly buffer: TreeBuffer;

  constructor(
    private readonly survey: Survey,
    private readonly crew: Crew,
    private readonly swap: Swap,
    private readonly random: Random,
  ) {
    this.lister = new IslandLister(survey, swap);
    this.buffer = survey.buffer;
  }

  get wasStopped(): boolean {
    return this.crew.stopped !== undefined;
  }

  get isOver(): boolean {
    return this.survey.buffer !== this.buffer || this.wasStopped;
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
    // Islands whose own consensus trees differ in size cannot be one.
    this.islands ||= sizes.size;
  }

  /** Attacks the standing groups that `isOwn` accepts until each has fallen or survived. The others get one attack. */
  async challenge(siege: Siege, isOwn = (_group: number): boolean => true): Promise<void> {
    for (let made = 0; !this.isOver; ) {
      const due = this.dueFronts(siege).filter(({ group, front }) => isOwn(group) || front.attacks === 0);
      const patrolsLeft =
        siege.patrols(this.islands, this.patrolsBeforeFall, this.survey.nearMisses.length) -
        (this.patrols - this.patrolsBeforeFall);
      if (due.length === 0 && patrolsLeft <= 0) return;
      const planned = made + Math.max(0, patrolsLeft) + due.reduce((sum, { left }) => sum + left, 0);
      const copies = Math.ceil(FEWEST_ATTACKS_IN_ROUND / due.length);
      const attacks = due.flatMap(({ group, front, left }) =>
        Array.from({ length: front.attacks === 0 ? 1 : Math.min(left, copies) }, () =>
          this.nextAttack(group, front, siege),
        ),
      );
      const patrols = Array.from({ length: Math.min(patrolsLeft, FEWEST_ATTACKS_IN_ROUND) }, () =>
        this.nextPatrol(siege),
      );
      // Patrols take longest, so they go first.
      await this.attack([...patrols.flat(), ...attacks], () => {
        this.progress = Math.max(this.progress, Math.min(1, ++made / planned));
      });
    }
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

  private anyOf<Item>(items: readonly Item[]): Item {
    return items[randomBelow(this.random, items.length)];
  }

  /** An island that was hard to find is the least explored, and so is chosen half the time. */
  private anyShore(): Shape {
    const { shores, outposts } = this.survey;
    return this.anyOf(this.random() < 0.5 && outposts.length > 0 ? outposts : shores);
  }

  private anyNearMiss(): Shape | undefined {
    const { nearMisses, score, engine } = this.survey;
    return this.anyOf(nearMisses.filter((miss) => miss.score < score + NEAR_MISS * engine.typicalStep))
      ?.shape;
  }

  /** The groups that have attacks still to come, and how many. The others are survivors. */
  private dueFronts(siege: Siege): { group: number; front: Front; left: number }[] {
    const { survey, fronts, survivors } = this;
    survey.engine.load(this.buffer.shapes[0]);
    return [...survey.witnesses.of].flatMap(([group, { score, shape }]) => {
      const front = fronts.get(group) ?? { attacks: 0, idle: 0, bound: Number.MAX_VALUE };
      // The first witness of all is no sign that there are better ones.
      if (score < front.bound && front.bound < Number.MAX_VALUE) front.idle = 0;
      if (score < front.bound) Object.assign(front, { bound: score, lowest: shape });
      fronts.set(group, front);
      const left = siege.patience((score - survey.score) / survey.engine.typicalStep) - front.idle;
      const isDue = left > 0 && !this.required.has(group);
      survivors[isDue ? "delete" : "add"](group);
      return isDue ? [{ group, front, left }] : [];
    });
  }

  private nextAttack(group: number, front: Front, siege: Siege): Attack {
    const techniques = front.attacks === 0 ? siege.opening : siege.attacking;
    front.idle++;
    return {
      group,
      techniques,
      start: this.startFrom(ATTACK_STARTS[front.attacks++ % ATTACK_STARTS.length], siege, front),
    };
  }

  private nextPatrol(siege: Siege): Attack[] {
    const start = this.startFrom(PATROL_STARTS[this.patrols++ % PATROL_STARTS.length], siege);
    return (start === undefined ? siege.scouting : [siege.patrolling]).map((techniques) => ({
      techniques,
      start,
    }));
  }

  /** Undefined for a new tree. */
  private startFrom(kind: Start, { buildsAnew }: Siege, front?: Front): Shape | undefined {
    if (kind === "new" && buildsAnew) return undefined;
    const start = kind === "shortest" ? undefined : kind === "witness" ? front?.lowest : this.anyNearMiss();
    return start ?? this.anyShore();
  }

  private async attack(attacks: Attack[], onEach?: () => void): Promise<void> {
    const { survey, swap, fronts, islands } = this;
    const known = this.buffer.shapes.length;
    const { bounds } = survey.witnesses;
    const pending = attacks.map((own) => {
      const best = this.anyShore();
      const donors = [best, this.anyNearMiss() ?? this.anyShore()];
      return this.crew.run("attack", { swap, collapse: survey.rule, bounds, best, donors, ...own });
    });
    for (const [at, { group, start }] of attacks.entries()) {
      const { shapes, others, lowest, isRequired } = await pending[at];
      const groups = survey.witnesses.of.size;
      for (const shape of shapes) survey.land(shape);
      if (lowest !== undefined && (start === undefined || group === undefined)) survey.land(lowest);
      for (const shape of others) survey.take(shape);
      if (survey.witnesses.of.size < groups) this.noteFall();
      const front = group === undefined ? undefined : fronts.get(group);
      if (front !== undefined && lowest !== undefined) {
        survey.engine.load(lowest);
        if (survey.engine.score <= front.bound + survey.engine.tolerance) front.lowest = lowest;
      }
      if (isRequired && group !== undefined) this.required.add(group);
      onEach?.();
    }
    await this.explore();
    if (!this.isListed || this.buffer.shapes.length === known) return;
    // The islands known were listed, so a new tree is of another, even if it leaves the consensus as it is.
    this.islands = Math.max(this.islands, islands + 1);
    await this.list();
  }

  /** Where one group has fallen others may, so the patrols begin their count again. */
  private noteFall(): void {
    this.islands++;
    this.patrolsBeforeFall = this.patrols;
  }
}
