// Names the table for each part of a dataset.
import type { Subject } from "../subjects.js";
import * as distances from "./distance-tables.js";
import * as groups from "./group-tables.js";
import * as matrix from "./matrix-tables.js";
import type { Table, TableSource } from "./table.js";
import * as time from "./time-tables.js";
import * as trees from "./tree-tables.js";

export { delimitedLines, delimitedRows } from "./delimited.js";
export { bitsTable } from "./matrix-tables.js";

export const TABLES: Record<Subject, (source: TableSource) => Table> = {
  matrix: matrix.matrixTable,
  characters: matrix.characterTable,
  trees: trees.treeTable,
  scores: trees.scoreTable,
  "character-scores": trees.characterScoreTable,
  groups: groups.groupTable,
  witnesses: groups.witnessTable,
  rogues: groups.rogueTable,
  "rogue-places": groups.roguePlaceTable,
  synapomorphies: groups.synapomorphyTable,
  nodes: matrix.nodeTable,
  probabilities: matrix.probabilityTable,
  changes: trees.changeTable,
  fossils: matrix.fossilTable,
  distances: distances.distanceTable,
  comparable: distances.comparableTable,
  "from-true": distances.fromTrueTable,
  removed: distances.removedTable,
  clusters: distances.clusterTable,
  silhouettes: distances.silhouetteTable,
  coordinates: distances.coordinateTable,
  eigenvalues: distances.eigenvalueTable,
  ranges: time.rangeTable,
  ages: time.ageTable,
  stratigraphy: time.stratigraphyTable,
  disparity: time.disparityTable,
  permanova: time.permanovaTable,
};
