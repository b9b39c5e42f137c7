// What decides a tree's score, beside the matrix.
import { NameIndex } from "../model/names.js";

export const GAP_TREATMENTS = ["inapplicable", "missing", "state"] as const;
export type GapTreatment = (typeof GAP_TREATMENTS)[number];

export const CRITERIA = ["equal", "implied", "profile"] as const;
export type CriterionName = (typeof CRITERIA)[number];

/** All that decides a tree's score, beside the matrix. */
export interface Criterion {
  gap: GapTreatment;
  criterion: CriterionName;
  /** The k of implied weights. */
  concavity: number;
  /** Where trees are rooted, which asymmetric step matrices feel. Default: the first taxon. */
  outgroup?: string;
}

export const DEFAULT_CRITERION: Criterion = { gap: "inapplicable", criterion: "equal", concavity: 10 };

/** Drops the last digits, which depend on the order of summation. */
export function roundScore(score: number): number {
  return Number.isInteger(score) ? score : Number(score.toPrecision(13));
}

export function outgroupPosition({ outgroup }: Criterion, names: readonly string[]): number {
  return outgroup === undefined ? 0 : new NameIndex(names).findAll([outgroup], "--outgroup")[0];
}
