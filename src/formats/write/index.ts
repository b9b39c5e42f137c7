// What the library exports of writing files.

export type { TipAge } from "../../model/ages.js";
export type { ExportedFile } from "./beast.js";
export {
  datasetTable,
  type ExportOptions,
  exportDataset,
  formatDataset,
  isTableFormat,
} from "./dataset-files.js";
export { isNamePattern } from "./file-names.js";
export { EXPORT_FORMATS, type ExportFormat, formatOfPath } from "./formats.js";
export {
  type Destination,
  type ExportSummary,
  exportDatasets,
  type StreamExportOptions,
} from "./many-datasets.js";
export type { McmctreeOptions } from "./mcmctree.js";
export type { OtherMatrix } from "./partitions.js";
export { withSafeNames } from "./safe-names.js";
export { SUBJECTS, type Subject, TREE_SUBJECTS } from "./subjects.js";
export type { Field, Table } from "./tables/table.js";
export { formatTreesAsNewick, formatTreesAsNexus } from "./trees.js";
