// Apart from the code that draws, so that listing them loads none of it.

export const FIGURES = [
  "tree",
  "distances",
  "matrix",
  "silhouette",
  "clusters",
  "ordination",
  "history",
  "disparity",
] as const;
export type FigureKind = (typeof FIGURES)[number];

export const TREE_LAYOUTS = ["cladogram", "phylogram"] as const;
export type TreeLayout = (typeof TREE_LAYOUTS)[number];

export const POINT_LABELS = ["names", "numbers", "none"] as const;
export type PointLabels = (typeof POINT_LABELS)[number];

export const SUPPORT_KINDS = ["resampling", "bremer", "relative"] as const;
export type SupportKind = (typeof SUPPORT_KINDS)[number];

export const SYNAPOMORPHY_CHOICES = ["common", "groups", "any", "none"] as const;
export type SynapomorphyChoice = (typeof SYNAPOMORPHY_CHOICES)[number];
