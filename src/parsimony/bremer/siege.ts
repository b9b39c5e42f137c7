// Attacks every group of a search's consensus, and mends the search where a group falls.
import { NameIndex } from "../../model/names.js";
import { parseNewick } from "../../model/newick.js";
import { randomFor } from "../../model/random.js";
import type { Progress } from "../../model/reporter.js";
import { isInShard, type Shard } from "../../model/shard.js";
import { splitMembers, splitsOf } from "../../model/splits.js";
import { counted } from "../../model/wording.js";
import type { CollapseRule } from "../engine/engine.js";
import type { Shape } from "../engine/shape.js";
import { Challenge } from "../search/consensus/challenge.js";
import { Gathering } from "../search/consensus/gathering.js";
import { bremerSiege } from "../search/consensus/siege.js";
import { Survey } from "../search/consensus/survey.js";
import type { Crew } from "../search/crew.js";
import { SCALES } from "../search/effort.js";
import type { Effort } from "../search/plan.js";
import type { Problem } from "../search/problem.js";

export interface BremerJob {
  problem: Problem;
  /** The stream's best trees. */
  shapes: Shape[];
  collapse: CollapseRule;
  maxTrees: number;
  effort: Effort;
  shard?: Shard;
}

const MOST_SHORES = 64;
/** 135,135 trees: few enough to score them all, and so to give true values. */
const MOST_TAXA_PROVED = 9;

export class BremerSiege {
  readonly survey: Survey;
  /** Of the shortest of the stream's trees. */
  readonly givenScore: number;
  givenGroups: number;
  /** Some of the stream's trees are longer than others. */
  readonly hasLonger: boolean;
  private challenge: Challenge | undefined;

  constructor(private readonly job: BremerJob) {
    const { problem, shapes } = job;
    const survey = new Survey(problem, job.collapse, Math.max(job.maxTrees, shapes.length));
    const findings = shapes.map((shape) => survey.take(shape));
    this.hasLonger = findings.slice(1).some((finding) => finding === "longer" || finding === "shorter");
    const stride = Math.ceil(survey.buffer.shapes.length / MOST_SHORES);
    survey.landings = [];
    survey.shores = survey.buffer.shapes.filter((_, at) => at % stride === 0);
    this.survey = survey;
    this.givenScore = survey.score;
    this.givenGroups = survey.witnesses.of.size;
  }

  get foundShorter(): boolean {
    return this.survey.score < this.givenScore;
  }

  get hasFallenGroups(): boolean {
    return this.foundShorter || this.survey.witnesses.of.size < this.givenGroups;
  }

  /** Takes in what the search knew of the trees that it had no room for. */
  heed(strictConsensus: string | undefined): void {
    if (strictConsensus === undefined) return;
    const { survey } = this;
    const splits = splitsOf(parseNewick(strictConsensus), new NameIndex(this.job.problem.names));
    survey.keepOnly(new Set(splits.map((split) => survey.engine.hashOf(splitMembers(split)))));
    this.givenGroups = survey.witnesses.of.size;
  }

  progress(): Progress {
    const { score, witnesses } = this.survey;
    const text = `best ${Number(score.toPrecision(8))}, attacking ${counted(witnesses.of.size, "group")}`;
    return { fraction: this.challenge?.progress ?? 0, text };
  }

  async run(crew: Crew): Promise<Challenge> {
    const { survey, job } = this;
    const { problem, shard } = job;
    const siege = bremerSiege(SCALES[job.effort], survey.engine);
    const own = new Set(survey.standing.sort((a, b) => a - b).filter((_, at) => isInShard(at + 1, shard)));
    const random = randomFor(problem.seed, problem.datasetId, "bremer", shard?.index ?? 0);
    for (;;) {
      const gathering = new Gathering(survey, crew, "tbr");
      await gathering.explore();
      // The other shards know nothing of a shorter tree, so all its groups fall to this one.
      this.challenge = new Challenge(
        gathering,
        siege,
        random,
        (group) => this.foundShorter || own.has(group),
      );
      await this.challenge.run();
      if (problem.names.length <= MOST_TAXA_PROVED && !gathering.isOver) {
        const { shapes } = await crew.run("enumeration", { bounds: survey.witnesses.bounds });
        for (const shape of shapes) survey.take(shape);
      }
      if (this.hasFallenGroups) await gathering.list();
      if (!gathering.isOutdone || gathering.wasStopped) return this.challenge;
    }
  }
}
