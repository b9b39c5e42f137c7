// The records of ages, and of disparity through time. Ages count back from the present.

/** A taxon's first and last appearance. */
export interface RangeRecord {
  type: "range";
  name: string;
  fad: number;
  lad: number;
}

/** One measure of how well the dated tree fits the fossil record. */
export interface StratigraphyRecord {
  type: "stratigraphy";
  measure: "MIG" | "GER" | "MSM*" | "RCI" | "SCI";
  /** null where the ages leave it undefined. */
  value: number | null;
  /** By permuting the ages among the tips. */
  p?: number | null;
}

/** One metric of one subset: all the points, a group, a time bin or a time slice. */
export interface DisparityRecord {
  type: "disparity";
  /** The group's name; "all" for the whole; a label for a bin or a slice. */
  group: string;
  /** Of a bin or a slice: it holds only the points of `group`, which is then a group's name. */
  grouped?: boolean;
  metric: string;
  /** null where the subset is too small. */
  value: number | null;
  /** The points in the subset. */
  size: number;
  /** Of a slice, or of the middle of a bin. */
  age?: number;
  /** A bin's older and younger ends. */
  from?: number;
  to?: number;
  /** Of the bootstrap or rarefied values: the median, and the ends of the 95% interval. */
  median?: number | null;
  lower?: number | null;
  upper?: number | null;
  /** The common size to which subsets were rarefied. */
  rarefied?: number;
}

/** Whether groups lie in different places. */
export interface PermanovaRecord {
  type: "permanova";
  groups: string[];
  f: number | null;
  /** The share of the total sum of squares that lies between the groups. */
  r2: number | null;
  p: number | null;
  permutations: number;
}

/** The group to which the user's table assigns a taxon. */
export interface MemberRecord {
  type: "member";
  name: string;
  group: string;
}

export type TimeRecord = RangeRecord | StratigraphyRecord | DisparityRecord | PermanovaRecord | MemberRecord;
