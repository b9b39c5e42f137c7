// Computes the distance matrix of a character matrix.
import { type DistanceMatrix, mirrorLowerTriangle, squareOfZeros } from "../model/distances.js";
import type { Matrix } from "../model/matrix.js";
import { type Reporter, silentReporter } from "../model/reporter.js";
import { hierarchiesOf } from "./hierarchy.js";
import { comparedCharacters, layOut } from "./layout.js";
import { rowMetric, snappedToOne } from "./metrics.js";
import { type DistanceOptions, type DistanceSettings, distanceSettings } from "./options.js";

function mapLowerTriangle(values: Float64Array, rows: number, change: (value: number) => number): void {
  for (let row = 1; row < rows; row++) {
    for (let at = row * rows, end = at + row; at < end; at++) {
      if (!Number.isNaN(values[at])) values[at] = change(values[at]);
    }
  }
}

function applyTransform(values: Float64Array, rows: number, transform: DistanceSettings["transform"]): void {
  if (transform === "sqrt") mapLowerTriangle(values, rows, Math.sqrt);
  if (transform !== "arcsine-sqrt") return;
  let largest = 1;
  for (let at = 0; at < values.length; at++) if (values[at] > largest) largest = values[at];
  mapLowerTriangle(values, rows, (value) => Math.asin(Math.sqrt(snappedToOne(value / largest))));
}

/** The settings in force for this matrix. Measurements have no states to translate. */
export function settingsFor(matrix: Matrix, options: DistanceOptions): DistanceSettings {
  const settings = distanceSettings(options);
  const anyDiscrete = comparedCharacters(matrix, settings).some(({ kind }) => kind === "discrete");
  return { ...settings, translate: settings.translate && anyDiscrete };
}

/** The distances between the taxa, or the characters, of a matrix. Excluded characters take no part. */
export function matrixDistances(
  matrix: Matrix,
  options: DistanceOptions = {},
  reporter: Reporter = silentReporter,
): DistanceMatrix {
  const settings = settingsFor(matrix, options);
  const { by } = settings;
  const rows = by === "taxon" ? matrix.taxa.length : comparedCharacters(matrix, settings).length;
  const values = squareOfZeros(rows, by);
  const comparable = settings.comparable ? new Uint32Array(values.length) : undefined;
  const layout = layOut(matrix, settings, reporter);
  const measureRow = rowMetric(hierarchiesOf(matrix, layout, settings, reporter), rows, settings);

  for (let row = 0; row < rows; row++) {
    const counts = measureRow(row, values.subarray(row * rows));
    values[row * rows + row] = settings.metric === "comparable" ? counts[row] : 0;
    comparable?.set(counts.subarray(0, row + 1), row * rows);
    if (row % 64 === 63)
      reporter.progress({ fraction: (row / rows) ** 2, text: `row ${row + 1} of ${rows}` });
  }
  applyTransform(values, rows, settings.transform);
  if (settings.correction) mapLowerTriangle(values, rows, settings.correction);
  mirrorLowerTriangle(values, rows);
  if (comparable) mirrorLowerTriangle(comparable, rows);
  return { by, names: layout.names, values, comparable };
}
