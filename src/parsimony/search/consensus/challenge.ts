// Sends patrols and attacks against the groups of a consensus, until each has fallen or survived.

import { type Random, randomBelow } from "../../../model/random.js";
import type { Shape } from "../../engine/shape.js";
import type { Crew } from "../crew.js";
import { type Front, Fronts } from "./fronts.js";
import type { Gathering } from "./gathering.js";
import type { ChallengeTask, Findings } from "./lookout.js";
import { PatrolCount, type Start } from "./patrol-count.js";
import type { Siege } from "./siege.js";
import type { Survey } from "./survey.js";

/** In typical steps above the best score. */
const NEAR_MISS = 2.5;
/** The tasks under way at once. They know nothing of each other's findings, which matters most at first. */
const WINDOW = { first: 8, most: 64 };
/** A patrol ends by splicing its clades with those of this many shortest trees, and as many near misses. */
const DONOR_PAIRS = 3;
const ATTACK_STARTS: Start[] = ["shortest", "witness", "new", "shortest", "witness", "near miss", "new"];

/** Waits for a task, and takes in its result. */
type Receipt = () => Promise<void>;

/** It ends early once a shorter tree turns up. */
export class Challenge {
  readonly fronts: Fronts;
  private readonly patrols: PatrolCount;
  private received = 0;
  private readonly survey: Survey;
  private readonly crew: Crew;

  /** The groups that `isOwn` does not accept get one attack. */
  constructor(
    private readonly gathering: Gathering,
    private readonly siege: Siege,
    private readonly random: Random,
    isOwn = (_group: number): boolean => true,
  ) {
    this.fronts = new Fronts(siege, isOwn);
    this.patrols = new PatrolCount(siege);
    this.survey = gathering.survey;
    this.crew = gathering.crew.detach(`challenge ${this.survey.score}`);
  }

  /** From 0 to 1, as far as can be foreseen. */
  get progress(): number {
    const { fronts, patrols } = this;
    const attacksLeft = fronts.due.reduce((sum, group) => sum + fronts.attacksLeft(group), 0);
    const patrolsLeft = Math.max(0, patrols.due(this.gathering) - patrols.back);
    return this.received / Math.max(1, this.received + attacksLeft + patrolsLeft);
  }

  /** There are more islands than it could cover. */
  get isUnsettled(): boolean {
    return this.patrols.isUnsettled(this.gathering.islands);
  }

  /** A signal or the time limit came before the group had had all its attacks. */
  wasCutShort(group: number): boolean {
    return (
      this.gathering.wasStopped && this.fronts.attacksLeft(group) + (this.fronts.of.get(group)?.open ?? 0) > 0
    );
  }

  async run(): Promise<void> {
    const { gathering, crew, fronts, patrols } = this;
    const open: Receipt[] = [];
    let due: number[] = [];
    while (!gathering.isOutdone) {
      fronts.update(this.survey.witnesses);
      while (!gathering.wasStopped && open.length < Math.min(WINDOW.most, WINDOW.first + this.received / 2)) {
        if (due.length === 0) due = fronts.due;
        if (patrols.sent < patrols.due(gathering)) open.push(this.sendPatrol());
        else if (due.length === 0) break;
        else open.push(...this.sendAttack(due.pop() as number));
      }
      if (open.length === 0) break;
      await (open.shift() as Receipt)();
      this.received++;
      gathering.crew.stopped ??= crew.stopped;
      await gathering.explore();
    }
    crew.dismiss();
  }

  private anyOf<Item>(items: readonly Item[]): Item {
    return items[randomBelow(this.random, items.length)];
  }

  /** An island that was hard to find is the least explored, and so is chosen half the time. */
  private anyShore(): Shape {
    const { shores, outposts } = this.survey;
    return this.anyOf(this.random() < 0.5 && outposts.length > 0 ? outposts : shores);
  }

  private anyNearMiss(): Shape {
    const { nearMisses, score, engine } = this.survey;
    const near = nearMisses.filter((miss) => miss.score < score + NEAR_MISS * engine.typicalStep);
    return this.anyOf(near)?.shape ?? this.anyShore();
  }

  /** Undefined for a new tree. */
  private startFrom(kind: Start, front?: Front): Shape | undefined {
    if (kind === "new") return undefined;
    if (kind === "near miss") return this.anyNearMiss();
    return (kind === "witness" ? front?.lowest : undefined) ?? this.anyShore();
  }

  private get terms(): Pick<ChallengeTask, "swap" | "collapse" | "bounds" | "best"> {
    const { rule, witnesses } = this.survey;
    const bounds = this.siege.seeksValues ? witnesses.bounds : { groups: witnesses.groups };
    return { swap: this.gathering.swap, collapse: rule, bounds, best: this.anyShore() };
  }

  private sendPatrol(): Receipt {
    const { patrols, survey, siege } = this;
    const kind = patrols.send();
    const start = this.startFrom(kind);
    const pending = this.crew.run("patrol", {
      ...this.terms,
      start,
      donors: Array.from({ length: DONOR_PAIRS }, () => [this.anyShore(), this.anyNearMiss()]).flat(),
      isListed: this.gathering.isListed,
      shakes: start === undefined ? siege.shakes.anew : siege.shakes.onward,
      knownClades: new Float64Array([...survey.clades]),
    });
    return async () => {
      const findings = await pending;
      patrols.receive(kind, findings);
      this.takeIn(findings, true);
    };
  }

  /** None if the group has fallen meanwhile. */
  private sendAttack(group: number): Receipt[] {
    if (this.fronts.attacksLeft(group) === 0) return [];
    const { siege, survey } = this;
    const front = this.fronts.of.get(group) as Front;
    const techniques = front.attacks === 0 ? siege.opening : siege.attacking;
    const kind = ATTACK_STARTS[front.attacks++ % ATTACK_STARTS.length];
    const start = this.startFrom(kind === "new" && !siege.isSmall ? "near miss" : kind, front);
    const { terms } = this;
    const donors = [terms.best, this.anyNearMiss()];
    const pending = this.crew.run("attack", { ...terms, group, start, techniques, donors });
    front.idle++;
    front.open++;
    return [
      async () => {
        const findings = await pending;
        const { lowest, isRequired, stopped } = findings;
        this.takeIn(findings, start === undefined);
        if (stopped === undefined) front.open--;
        if (isRequired) this.fronts.required.add(group);
        if (lowest === undefined) return;
        survey.engine.load(lowest);
        if (survey.engine.score <= front.bound + survey.engine.tolerance) front.lowest = lowest;
      },
    ];
  }

  private takeIn({ shapes, agreeing, witnesses, lowest }: Findings, cameFromAfar: boolean): void {
    const { survey } = this;
    const groups = survey.witnesses.of.size;
    const trees = survey.buffer.shapes.length;
    for (const shape of shapes) survey.land(shape);
    if (lowest !== undefined && cameFromAfar) survey.land(lowest);
    for (const shape of agreeing) survey.takeAgreeing(shape);
    for (const shape of witnesses) survey.take(shape);
    const hasFallen = survey.witnesses.of.size < groups;
    if (hasFallen) this.patrols.noteFall();
    this.gathering.noteFinds(hasFallen, survey.buffer.shapes.length > trees);
  }
}
