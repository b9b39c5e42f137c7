// What the library exports of figures.
export type { Drawing } from "./canvas/drawing.js";
export { type PdfOptions, toPdf } from "./canvas/pdf.js";
export { type PngOptions, toPng } from "./canvas/png.js";
export { type PageOptions, toSvg } from "./canvas/svg.js";
export { latestFigure } from "./choose.js";
export { drawClusters } from "./clusters.js";
export { drawFigure, drawTextTree, type FigureRequest } from "./figure.js";
export { drawHeatMap, type HeatMapOptions } from "./heat-map.js";
export {
  FIGURES,
  type FigureKind,
  POINT_LABELS,
  type PointLabels,
  TREE_LAYOUTS,
  type TreeLayout,
} from "./kinds.js";
export { drawMatrix } from "./matrix.js";
export { drawOrdination, type OrdinationFigureOptions } from "./ordination.js";
export { drawSilhouettes } from "./silhouette.js";
export { type CharacterMap, mapCharacter, mapHistory } from "./tree/character-map.js";
export { drawTree, type TreeOptions } from "./tree/draw-tree.js";
export { type TextTreeOptions, treeAsText } from "./tree/text-tree.js";
