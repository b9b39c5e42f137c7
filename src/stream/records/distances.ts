// The records of distances and what is made from them.

/** One row of a square matrix, whose columns are in the order of its rows. */
export interface DistanceRecord {
  type: "distance";
  /** A taxon's or a tree's name, or the number of a character, an inner node or a tree. */
  name: string;
  /** What the rows are; taxa if absent. */
  by?: "taxon" | "character" | "tree";
  /** null is incomparable. */
  values: (number | null)[];
  /** The number of comparable positions behind each value. */
  comparable?: number[];
  /** Set where the row is an inner node of the tree that is marked `ancestors`. */
  node?: number;
  /** With `by: "tree"`, the distance from the dataset's `true` tree. */
  fromTrue?: number;
}

export interface TrimRecord {
  type: "trim";
  /** In the order of removal. */
  removed: string[];
  /** Those of `removed`, the last ones, that went only because the tree of ancestors was pruned. */
  withTree?: string[];
}

export interface ClusterRecord {
  type: "cluster";
  name: string;
  cluster: number;
  /** Its own silhouette width. */
  width?: number;
  medoid?: boolean;
}

/** The average silhouette width with `k` clusters. */
export interface SilhouetteRecord {
  type: "silhouette";
  k: number;
  width: number;
  /** The mean distance to the medoid. */
  objective?: number;
  chosen?: boolean;
}

export interface OrdinationRecord {
  type: "ordination";
  method: "pcoa" | "tsne";
  /** All of them, descending, whether or not they have an axis. */
  eigenvalues?: number[];
  /** Each axis's share of the variance, 0 to 1: its eigenvalue over the sum of the positive ones. */
  shares?: number[];
  correction?: "none" | "cailliez" | "lingoes";
  /** What the correction added. */
  constant?: number;
  /** Of t-SNE: the perplexity used, and the Kullback–Leibler divergence reached. */
  perplexity?: number;
  divergence?: number;
}

export interface CoordinatesRecord {
  type: "coordinates";
  name: string;
  values: number[];
}

export type DistanceResultRecord =
  DistanceRecord | TrimRecord | ClusterRecord | SilhouetteRecord | OrdinationRecord | CoordinatesRecord;
