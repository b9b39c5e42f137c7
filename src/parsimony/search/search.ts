// A whole search of one dataset: replicates, then the challenge to their consensus, then the listing of trees.

import { DataError } from "../../model/errors.js";
import { randomFor } from "../../model/random.js";
import type { Progress } from "../../model/reporter.js";
import { counted } from "../../model/wording.js";
import { roundScore } from "../criterion.js";
import { Challenge } from "./consensus/challenge.js";
import { Gathering } from "./consensus/gathering.js";
import { inChunks } from "./consensus/islands.js";
import { challengeSiege } from "./consensus/siege.js";
import { Survey } from "./consensus/survey.js";
import type { Crew } from "./crew.js";
import { treeWriter, withConsensus } from "./describe.js";
import { MOST_TAXA_ENUMERATED } from "./enumerate.js";
import type { SearchJob, SearchResult } from "./job.js";
import { hasSwapLimits } from "./plan.js";
import type { Problem } from "./problem.js";
import { type ReplicateLog, Tally } from "./tally.js";
import type { StopReason } from "./work.js";

/** The share of the time allowed that goes to replicates. The rest is for gathering. */
const REPLICATE_TIME = 0.9;
const TIPS_PER_DESCRIPTION = 4000;

/** The survey's trees as a search gives them. */
export async function describeSurvey(
  { engine, buffer, rule, score }: Survey,
  problem: Problem,
  crew: Crew,
): Promise<Pick<SearchResult, "score" | "trees" | "strictConsensus">> {
  engine.load(buffer.shapes[0]);
  if (engine.lengths().some((length, at) => length === Infinity && problem.packed.sources[at].weight > 0)) {
    throw new DataError(
      "every tree found needs a change that a step matrix forbids; check its infinite costs and the outgroup",
    );
  }
  const chunks = inChunks(buffer.shapes, Math.ceil(TIPS_PER_DESCRIPTION / engine.taxonCount));
  const trees = await Promise.all(
    chunks.map((shapes) => crew.run("description", { shapes, collapse: rule })),
  );
  return { score: roundScore(score), ...withConsensus(trees.flat(), buffer, treeWriter(problem)) };
}

export class Search {
  private readonly survey: Survey;
  private readonly tally: Tally;
  private readonly began = Date.now();
  private stage: "" | "challenging groups" | "gathering trees" = "";
  private gathering: Gathering | undefined;
  private challenge: Challenge | undefined;
  private challenged = false;
  private exhaustive = false;

  constructor(
    private readonly job: SearchJob,
    private readonly crew: Crew,
    log?: ReplicateLog,
  ) {
    this.survey = new Survey(job.problem, job.collapse, job.maxTrees);
    this.tally = new Tally(job, this.survey, log);
  }

  /** `seen` is the best score of the replicates under way. */
  progress(seen: number): Progress {
    const { tally, stage, job } = this;
    const best = Math.min(seen, this.survey.score);
    const found = Number.isFinite(best) ? `best ${Number(best.toPrecision(8))}` : "building a tree";
    const done = job.challenge > 0 ? (tally.progress + (this.challenge?.progress ?? 0)) / 2 : tally.progress;
    return {
      fraction: Math.max(done, (Date.now() - this.began) / 1000 / (job.maxSeconds ?? Infinity)),
      text: `${found}, ${counted(tally.hits, "hit")} in ${counted(tally.replicates, "replicate")}${stage && `, ${stage}`}`,
    };
  }

  async run(): Promise<SearchResult> {
    const { survey, tally, job } = this;
    let stopped: StopReason | undefined;
    await tally.run(this.crew, this.deadline(REPLICATE_TIME));
    if (tally.replicates === 0)
      return { trees: [], hits: 0, replicates: 0, bufferFull: false, stopped: tally.stopped };
    // A shorter tree starts the gathering again, once further replicates have had their chance to reach it.
    for (let pass = 0; ; pass++) {
      const { buffer } = survey;
      const crew = this.crew.detach(`gathering ${job.shard?.index ?? 0}/${pass}`, {
        rank: 0,
        deadline: this.deadline(1),
      });
      await this.gather(crew, pass);
      stopped = crew.stopped;
      tally.adoptShorter();
      if (survey.buffer !== buffer) this.challenged = false;
      if (survey.buffer === buffer || stopped !== undefined || this.exhaustive) break;
      [this.stage, this.challenge] = ["", undefined];
      await tally.run(this.crew, this.deadline(REPLICATE_TIME));
    }
    return {
      ...(await describeSurvey(survey, job.problem, this.crew.part("trees"))),
      hits: tally.hits,
      replicates: tally.replicates,
      bufferFull: survey.buffer.overflowed,
      exhaustive: this.exhaustive || undefined,
      challenged: this.exhaustive || this.challenged,
      islands: this.challenged ? this.gathering?.islands : undefined,
      unsettled: (this.challenged && this.challenge?.isUnsettled) || undefined,
      stopped: stopped ?? tally.stopped,
    };
  }

  private deadline(share: number): number | undefined {
    return this.job.maxSeconds && this.began + 1000 * share * this.job.maxSeconds;
  }

  private async gather(crew: Crew, pass: number): Promise<void> {
    const { survey, tally, job } = this;
    const { problem, plan, shard } = job;
    const taxonCount = problem.names.length;
    if (job.mayEnumerate && taxonCount <= MOST_TAXA_ENUMERATED && tally.stopped === undefined) {
      const { shapes, stopped } = await crew.run("enumeration", {});
      for (const shape of shapes) survey.take(shape);
      this.exhaustive = stopped === undefined;
      return;
    }
    if (hasSwapLimits(plan.limits) || tally.stopped === "signal" || tally.stopped === "target") return;
    const random = randomFor(problem.seed, problem.datasetId, "gather", shard?.index ?? 0, pass);
    const gathering = new Gathering(survey, crew, plan.swap);
    this.gathering = gathering;
    this.stage = "gathering trees";
    await gathering.explore();
    // Listing comes first, so that a group that falls later is a sign of another island.
    await gathering.list();
    // What little time is left after the limit on replicates is better spent on listing.
    if (job.challenge > 0 && tally.stopped === undefined) {
      this.stage = "challenging groups";
      this.challenge = new Challenge(
        gathering,
        challengeSiege(job.challenge, survey.engine, tally.isHard),
        random,
      );
      await this.challenge.run();
      this.challenged = !gathering.isOver;
    }
    this.stage = "gathering trees";
    await gathering.list();
    if (!this.challenged) await gathering.proveKeptTrees();
  }
}
