// The options that decide a tree's score, and how later stages inherit them.

import { type OptionSpecs, optionValue } from "../../cli/options.js";
import { UsageError } from "../../model/errors.js";
import { NameIndex } from "../../model/names.js";
import { recordedOutgroup, remainingOutgroup } from "../../model/outgroup.js";
import {
  CONTINUOUS_TREATMENTS,
  CRITERIA,
  type Criterion,
  DEFAULT_CRITERION,
  DEFAULT_MAX_RATIO,
  DEFAULT_MISSING_SHARE,
  GAP_TREATMENTS,
  hasConcavity,
  scoringTerms,
} from "../../parsimony/criterion.js";
import { type Dataset, recordsOf } from "../../stream/dataset.js";
import type { RunRecord } from "../../stream/records/index.js";

const INHERITED = "Default: as in an earlier search or scoring, else";

export const CRITERION_OPTIONS = {
  gap: {
    kind: "choice",
    choices: GAP_TREATMENTS,
    describe: 'What "-" means. Default: as in an earlier search or scoring in the stream, else inapplicable.',
  },
  criterion: {
    kind: "choice",
    choices: CRITERIA,
    describe: `Equal weights (the characters' own), implied weights, extended implied weights or profile parsimony. ${INHERITED} equal.`,
  },
  concavity: {
    kind: "number",
    above: 0,
    value: "K",
    describe: `The k of implied and extended implied weights. ${INHERITED} 10.`,
  },
  missingShare: {
    kind: "number",
    min: 0,
    value: "P",
    describe: `Under extended implied weights, an unscored cell is taken to hide P times the homoplasy of a scored one. ${INHERITED} ${DEFAULT_MISSING_SHARE}.`,
  },
  maxRatio: {
    kind: "number",
    min: 1,
    value: "M",
    describe: `Under extended implied weights, unscored cells divide a character's k by at most M. ${INHERITED} ${DEFAULT_MAX_RATIO}.`,
  },
  continuous: {
    kind: "choice",
    choices: CONTINUOUS_TREATMENTS,
    describe: `Leave continuous characters out, count their changes in their own units, or first divide each by its range. ${INHERITED} exclude.`,
  },
  outgroup: {
    kind: "text",
    value: "TAXA",
    describe: `Root trees on this taxon, or on several, as in A,B. ${INHERITED} the first taxon.`,
  },
} as const satisfies OptionSpecs;

/** For the commands that can give a dataset for each of several concavities, through `underEachCriterion`. */
export const CRITERIA_OPTIONS = {
  ...CRITERION_OPTIONS,
  concavity: {
    kind: "text",
    value: "K,...",
    describe: `The k of implied and extended implied weights. A list such as 3,6,12 gives a dataset for each, named NAME_k3 and so on. ${INHERITED} 10.`,
  },
} as const satisfies OptionSpecs;

function upstreamOf(dataset: Dataset): Partial<Criterion> {
  const usedParsimony = ({ tool, options, result }: RunRecord): boolean =>
    (["mx-search", "mx-score", "mx-anc"].includes(tool) && options.method !== "likelihood") ||
    (tool === "mx-bremer" && result?.corrected !== undefined);
  return recordsOf(dataset, "run").findLast(usedParsimony)?.options ?? {};
}

function refuseInapplicable(options: Partial<Criterion>, { criterion }: Criterion): void {
  if (options.concavity !== undefined && !hasConcavity(criterion)) {
    throw new UsageError("--concavity applies only with --criterion implied or extended");
  }
  if ((options.missingShare ?? options.maxRatio) !== undefined && criterion !== "extended") {
    const flag = options.missingShare === undefined ? "--max-ratio" : "--missing-share";
    throw new UsageError(`${flag} applies only with --criterion extended`);
  }
  if ((options.continuous ?? "exclude") !== "exclude" && criterion === "profile") {
    throw new UsageError(
      `--continuous ${options.continuous} does not apply with --criterion profile, which counts whole steps`,
    );
  }
}

/** What the user typed; failing that, what the latest parsimony stage used; failing that, the default. */
export function criterionOf(options: Partial<Criterion>, dataset: Dataset): Criterion {
  const upstream = upstreamOf(dataset);
  const taxa = new NameIndex(recordsOf(dataset, "taxon").map(({ name }) => name));
  const criterion = {
    gap: options.gap ?? upstream.gap ?? DEFAULT_CRITERION.gap,
    criterion: options.criterion ?? upstream.criterion ?? DEFAULT_CRITERION.criterion,
    concavity: options.concavity ?? upstream.concavity ?? DEFAULT_CRITERION.concavity,
    missingShare: options.missingShare ?? upstream.missingShare,
    maxRatio: options.maxRatio ?? upstream.maxRatio,
    continuous: options.continuous ?? upstream.continuous,
    outgroup: options.outgroup ?? remainingOutgroup(upstream.outgroup, taxa),
  };
  refuseInapplicable(options, criterion);
  return criterion;
}

/** The values in the text of --concavity. */
export function concavitiesOf(text: string | undefined): number[] {
  const items = text?.trim().split(/\s*,\s*|\s+/) ?? [];
  if (items.includes("")) throw new UsageError(`--concavity takes a list such as 3,6,12, not "${text}"`);
  return [
    ...new Set(items.map((item) => optionValue("concavity", CRITERION_OPTIONS.concavity, item) as number)),
  ];
}

/**
 * The dataset with its criterion, or a renamed copy for each of several concavities. One that an earlier stage
 * made from the same list stays one, so the list may be repeated along a pipeline.
 */
export function underEachCriterion(
  options: Omit<Partial<Criterion>, "concavity"> & { concavity?: string },
  dataset: Dataset,
): { dataset: Dataset; criterion: Criterion }[] {
  const concavities = concavitiesOf(options.concavity);
  const under = (concavity?: number): Criterion => criterionOf({ ...options, concavity }, dataset);
  if (concavities.length <= 1) return [{ dataset, criterion: under(concavities[0]) }];
  const { header } = dataset;
  const own = concavities.find((k) => k === upstreamOf(dataset).concavity && header.name.endsWith(`_k${k}`));
  if (own !== undefined) return [{ dataset, criterion: under(own) }];
  return concavities.map((k) => ({
    dataset: { ...dataset, header: { ...header, name: `${header.name}_k${k}` } },
    criterion: under(k),
  }));
}

/** The criterion as a `run` record gives it: only what applies. `names` are the matrix's taxa. */
export function recordedCriterion(criterion: Criterion, names: readonly string[]): Partial<Criterion> {
  return {
    ...scoringTerms(criterion),
    outgroup: criterion.outgroup && recordedOutgroup(criterion.outgroup, new NameIndex(names)),
  };
}
