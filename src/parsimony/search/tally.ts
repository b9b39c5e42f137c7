// Runs a search's replicates, and counts their hits until its stopping rule is met.
import { isInShard } from "../../model/shard.js";
import { toleranceOf } from "../engine/install.js";
import type { Survey } from "./consensus/survey.js";
import { type Crew, inItsTurn } from "./crew.js";
import { grownPlan } from "./effort.js";
import type { SearchJob } from "./job.js";
import { generationsOf, NO_TREES, type ReplicateResult, resumed, withStep } from "./replicate.js";
import type { Step, StepResult, Terms } from "./step.js";
import type { StopReason } from "./work.js";

/** Past this, many trees far apart can tie one step above the shortest, so on a hard matrix no number of hits ends a search early. */
const MOST_TAXA_TRUSTED = 250;

/** The replicates that an earlier run finished, and where to put further ones. */
export interface ReplicateLog {
  recalled: readonly ReplicateResult[];
  record(number: number, result: ReplicateResult): void;
}

async function finishStep(crew: Crew, terms: Terms, step: Step): Promise<StepResult> {
  let result = await crew.run("step", { terms, step });
  while (result.bookmark !== undefined)
    result = await crew.run("step", { terms, step: resumed(step, result) });
  return result;
}

/** As `searchReplicate`, with each generation's steps side by side. */
async function runReplicate(
  job: SearchJob,
  number: number,
  own: number,
  crew: Crew,
): Promise<ReplicateResult> {
  const { problem, collapse, target, starts, growth } = job;
  const plan = grownPlan(job.plan, growth, own, problem.names.length);
  const terms = { plan, collapse, target, demands: problem.demands };
  const tolerance = toleranceOf(problem.packed);
  const generations = generationsOf(plan, tolerance, starts[(number - 1) % starts.length], own === 1);
  let sum = NO_TREES;
  let steps = 0;
  for (let batch = generations.next(); !batch.done; ) {
    const pending = batch.value.map((step) => inItsTurn(finishStep(crew.part(`${steps++}`), terms, step)));
    const results: StepResult[] = [];
    for (const step of pending) {
      results.push(await step);
      sum = withStep(sum, results[results.length - 1], tolerance);
      if (sum.stopped === "target") return sum;
    }
    if (sum.stopped !== undefined) return sum;
    batch = generations.next(results);
  }
  return sum;
}

/** Takes replicates' results in their order, so that nothing depends on which thread finished first. */
export class Tally {
  score = Number.POSITIVE_INFINITY;
  hits = 0;
  replicates = 0;
  stopped: StopReason | undefined;
  /** The replicates that it took to reach the best score. */
  private firstHit = 0;

  constructor(
    private readonly job: SearchJob,
    private readonly survey: Survey,
    private readonly log?: ReplicateLog,
  ) {}

  /** From 0 to 1, by whichever count is nearest its limit. */
  get progress(): number {
    const { replicates, hits, shard } = this.job;
    return Math.min(
      1,
      Math.max(
        (this.replicates * (shard?.count ?? 1)) / (replicates ?? Infinity),
        this.hits / (hits ?? Infinity),
      ),
    );
  }

  /** Under a preset, small replicates have not reached the best score, or on a large matrix several have missed it. */
  get isHard(): boolean {
    const { growth, usualReplicates } = this.job;
    if (growth === undefined || usualReplicates === undefined) return false;
    const isOftenMissed = this.isLarge && this.replicates - this.hits >= growth.after;
    return isOftenMissed || this.firstHit > growth.after;
  }

  /** Counts the survey's score as one hit, if no replicate has reached it. */
  adoptShorter(): void {
    if (this.survey.score < this.score - this.survey.engine.tolerance)
      [this.score, this.hits] = [this.survey.score, 1];
  }

  /** Goes on from the replicates already counted. Their trees go to the survey. */
  async run(crew: Crew, deadline?: number): Promise<void> {
    const open: { number: number; result: Promise<ReplicateResult>; part: Crew }[] = [];
    const numbers = this.numbers();
    const lookahead = 2 * crew.threads - 1;
    // After a signal or at the time limit, the replicates under way end at once, and their trees count.
    while (this.stopped === "signal" || this.stopped === "time" ? open.length > 0 : !this.isDone) {
      while (open.length < lookahead && this.stopped === undefined) {
        const { value: number, done } = numbers.next();
        if (done) break;
        const own = this.replicates + open.length + 1;
        const recalled = this.log?.recalled[own - 1];
        const part = crew.detach(`${number}`, { rank: own, deadline });
        const result = recalled ? Promise.resolve(recalled) : runReplicate(this.job, number, own, part);
        open.push({ number, result: inItsTurn(result), part });
      }
      if (open.length === 0) break;
      const result = await open[0].result;
      const isRecalled = this.replicates < (this.log?.recalled.length ?? 0);
      this.add(result);
      if (this.stopped === undefined && !isRecalled) this.log?.record(open[0].number, result);
      open.shift()?.part.dismiss();
    }
    for (const { part } of open) part.dismiss();
  }

  private get isDone(): boolean {
    const { hits = Number.POSITIVE_INFINITY, usualReplicates = Number.POSITIVE_INFINITY } = this.job;
    const { isHard } = this;
    return (
      this.stopped !== undefined ||
      (this.hits >= (isHard ? 2 : 1) * hits && !(isHard && this.isLarge)) ||
      (this.hits >= 2 && this.replicates >= usualReplicates)
    );
  }

  private get isLarge(): boolean {
    return this.job.problem.names.length > MOST_TAXA_TRUSTED;
  }

  private *numbers(): Generator<number, void> {
    const { shard, replicates = Number.POSITIVE_INFINITY } = this.job;
    const counted = this.replicates;
    for (let number = 1, own = 0; number <= replicates; number++) {
      if (isInShard(number, shard) && own++ >= counted) yield number;
    }
  }

  private add({ score, shapes, stopped }: ReplicateResult): void {
    const { survey } = this;
    this.stopped ??= stopped;
    if (shapes.length === 0) return;
    this.replicates++;
    const { tolerance } = survey.engine;
    if (score < this.score - tolerance) [this.score, this.hits, this.firstHit] = [score, 0, this.replicates];
    if (score <= this.score + tolerance) this.hits++;
    survey.land(shapes[shapes.length - 1], true);
    for (const shape of shapes.slice(0, -1)) survey.take(shape);
  }
}
