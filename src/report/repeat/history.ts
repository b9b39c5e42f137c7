// Finds the pipelines behind a stream's datasets, as one pipeline may have made many.
import { type Dataset, recordsOf, treesOf } from "../../stream/dataset.js";
import type { RunRecord } from "../../stream/records/index.js";

/** The stages of one pipeline. */
export interface History {
  /** Of the first dataset. */
  name: string;
  id: string;
  datasets: number;
  /** Without the options that were settled dataset by dataset. */
  runs: RunRecord[];
  /** Where a list of them made a dataset each. */
  concavities: number[];
  /** The highest replicate's number. */
  replicates?: number;
  hasInputTrees: boolean;
  /** A consensus was asked for its table of groups, though there are no replicates. */
  hasPlainGroups: boolean;
  /** Of any of the datasets: the stages that a signal or the clock ended. */
  stopped: Set<string>;
}

/** What a command settles for each replicate when it is not told. */
const SETTLED: Record<string, readonly string[]> = {
  "mx-consensus": ["outgroup"],
  "mx-date": ["tree"],
  "mx-ord": ["perplexity"],
};
/** Stands for the concavity in the dataset's name. */
export const LISTED = "listed";

function settledKeys({ tool }: RunRecord): readonly string[] {
  return Object.hasOwn(SETTLED, tool) ? SETTLED[tool] : [];
}

export class Histories {
  private readonly bySignature = new Map<string, History>();

  get all(): History[] {
    return [...this.bySignature.values()];
  }

  add(dataset: Dataset): History {
    const { name, id, replicate } = dataset.header;
    const given = recordsOf(dataset, "run");
    const concavity = given
      .map(({ options }) => options.concavity)
      .find((k) => k !== undefined && name.endsWith(`_k${k}`));
    const runs = given.map((run) => {
      const isListed = concavity !== undefined && run.options.concavity === concavity;
      return {
        ...run,
        options: { ...run.options, ...(isListed && { concavity: LISTED }) } as RunRecord["options"],
      };
    });
    const signature = JSON.stringify(
      runs.map((run) => {
        const free = replicate === undefined ? [] : settledKeys(run);
        return [
          run.tool,
          run.seed,
          run.shard,
          Object.entries(run.options).filter(([key]) => !free.includes(key)),
        ];
      }),
    );
    const history: History = this.bySignature.get(signature) ?? {
      name: concavity === undefined ? name : name.slice(0, -`_k${concavity}`.length),
      id,
      runs,
      datasets: 0,
      concavities: [],
      hasInputTrees: treesOf(dataset, "input").length > 0,
      hasPlainGroups: recordsOf(dataset, "group").length > 0 && treesOf(dataset, "replicate").length === 0,
      stopped: new Set(),
    };
    this.bySignature.set(signature, history);
    history.datasets++;
    if (replicate !== undefined) history.replicates = Math.max(replicate, history.replicates ?? 0);
    if (typeof concavity === "number" && !history.concavities.includes(concavity))
      history.concavities.push(concavity);
    runs.forEach((run, place) => {
      const { options } = history.runs[place];
      for (const key of settledKeys(run)) if (options[key] !== run.options[key]) options[key] = undefined;
      if (run.result?.stopped !== undefined && run.result.stopped !== "target") history.stopped.add(run.tool);
    });
    return history;
  }
}
