// What decides a tree's score, beside the matrix.
import { NameIndex } from "../model/names.js";
import { outgroupPositions } from "../model/outgroup.js";

export const GAP_TREATMENTS = ["inapplicable", "missing", "state"] as const;
export type GapTreatment = (typeof GAP_TREATMENTS)[number];

export const CRITERIA = ["equal", "implied", "extended", "profile"] as const;
export type CriterionName = (typeof CRITERIA)[number];

export const CONTINUOUS_TREATMENTS = ["exclude", "raw", "rescale"] as const;
export type ContinuousTreatment = (typeof CONTINUOUS_TREATMENTS)[number];

/** TNT's defaults. */
export const DEFAULT_MISSING_SHARE = 0.5;
export const DEFAULT_MAX_RATIO = 5;

/** All that decides a tree's score, beside the matrix. */
export interface Criterion {
  gap: GapTreatment;
  criterion: CriterionName;
  /** The k of implied and extended implied weights. */
  concavity: number;
  /** The P of extended implied weights: the homoplasy of an unscored cell, as a share of a scored one's. */
  missingShare?: number;
  /** Their M: the most by which unscored cells divide a character's k. */
  maxRatio?: number;
  /** Default: exclude. */
  continuous?: ContinuousTreatment;
  /** A taxon, or several as "A,B". Asymmetric step matrices put the root by the first. Default: the first taxon. */
  outgroup?: string;
}

export const DEFAULT_CRITERION: Criterion = { gap: "inapplicable", criterion: "equal", concavity: 10 };

export function hasConcavity(criterion: CriterionName): boolean {
  return criterion === "implied" || criterion === "extended";
}

/** All but the outgroup, with defaults filled in and undefined for what has no effect. Equal terms give equal scores. */
export function scoringTerms(settings: Criterion): Partial<Criterion> {
  const { gap, criterion, concavity, continuous } = settings;
  const extended = criterion === "extended";
  return {
    gap,
    criterion,
    concavity: hasConcavity(criterion) ? concavity : undefined,
    missingShare: extended ? (settings.missingShare ?? DEFAULT_MISSING_SHARE) : undefined,
    maxRatio: extended ? (settings.maxRatio ?? DEFAULT_MAX_RATIO) : undefined,
    continuous: continuous === "exclude" || criterion === "profile" ? undefined : continuous,
  };
}

/** Drops the last digits, which depend on the order of summation. */
export function roundScore(score: number): number {
  return Number.isInteger(score) ? score : Number(score.toPrecision(13));
}

/** The tip from which trees hang: the first of the outgroup. */
export function outgroupPosition({ outgroup }: Criterion, names: readonly string[]): number {
  return outgroup === undefined ? 0 : outgroupPositions(outgroup, new NameIndex(names))[0];
}
