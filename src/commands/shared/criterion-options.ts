// The options that decide a tree's score, and how later stages inherit them.

import type { OptionSpecs } from "../../cli/options.js";
import { UsageError } from "../../model/errors.js";
import {
  CRITERIA,
  type Criterion,
  DEFAULT_CRITERION,
  GAP_TREATMENTS,
  outgroupPosition,
} from "../../parsimony/criterion.js";
import { type Dataset, latestRun } from "../../stream/dataset.js";

export const CRITERION_OPTIONS = {
  gap: {
    kind: "choice",
    choices: GAP_TREATMENTS,
    describe: 'What "-" means. Default: as in an earlier search or scoring in the stream, else inapplicable.',
  },
  criterion: {
    kind: "choice",
    choices: CRITERIA,
    describe:
      "Equal weights (the characters' own), implied weights or profile parsimony. Default: as in an earlier search or scoring, else equal.",
  },
  concavity: {
    kind: "number",
    above: 0,
    value: "K",
    describe: "The k of implied weights. Default: as in an earlier search or scoring, else 10.",
  },
  outgroup: {
    kind: "text",
    value: "TAXON",
    describe: "Root trees on this taxon. Default: as in an earlier search or scoring, else the first taxon.",
  },
} as const satisfies OptionSpecs;

/** What the user typed; failing that, what the latest parsimony stage used; failing that, the default. */
export function criterionOf(options: Partial<Criterion>, dataset: Dataset): Criterion {
  const upstream: Partial<Criterion> = latestRun(dataset, "mx-search", "mx-score", "mx-anc")?.options ?? {};
  const criterion = options.criterion ?? upstream.criterion ?? DEFAULT_CRITERION.criterion;
  if (options.concavity !== undefined && criterion !== "implied") {
    throw new UsageError("--concavity applies only with --criterion implied");
  }
  const stillPresent = dataset.records.some(
    (record) => record.type === "taxon" && record.name === upstream.outgroup,
  );
  return {
    gap: options.gap ?? upstream.gap ?? DEFAULT_CRITERION.gap,
    criterion,
    concavity: options.concavity ?? upstream.concavity ?? DEFAULT_CRITERION.concavity,
    outgroup: options.outgroup ?? (stillPresent ? upstream.outgroup : undefined),
  };
}

/** The criterion as a `run` record gives it. `names` are the matrix's taxa. */
export function recordedCriterion(criterion: Criterion, names: readonly string[]): Partial<Criterion> {
  return {
    ...criterion,
    concavity: criterion.criterion === "implied" ? criterion.concavity : undefined,
    outgroup: criterion.outgroup === undefined ? undefined : names[outgroupPosition(criterion, names)],
  };
}
