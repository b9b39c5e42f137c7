import { expect } from "vitest";
import { output, parseRecords, toStream } from "../support/run.js";

/** A distance matrix from rows, with null for incomparable. */
export function distancesFrom(rows) {
  const values = Float64Array.from(rows.flat(), (value) => value ?? Number.NaN);
  return { by: "taxon", names: rows.map((_, row) => `t${row + 1}`), values };
}

export function rowsOf({ names, values }) {
  return names.map((_, row) =>
    Array.from(values.subarray(row * names.length, (row + 1) * names.length), (v) =>
      Number.isNaN(v) ? null : v,
    ),
  );
}

/** Bare `distance` records, as another program might give them. */
export function distanceStream(rows) {
  return toStream(rows.map((values, row) => ({ type: "distance", name: `t${row + 1}`, values })));
}

export function euclideanRows(points) {
  return points.map((a) => points.map((b) => Math.hypot(...a.map((value, axis) => value - b[axis]))));
}

/** Symmetric, with a zero diagonal, and otherwise whatever `draw` gives. */
export function drawnRows(size, draw) {
  const lower = Array.from({ length: size }, (_, row) => Array.from({ length: row }, draw));
  return lower.map((_, i) => lower.map((_, j) => (i === j ? 0 : lower[Math.max(i, j)][Math.min(i, j)])));
}

export function recordsFrom(command, type?, input = "") {
  return parseRecords(output(command, { input }), type);
}

/** Lists, nested or not, of numbers and nulls. */
export function expectClose(actual, expected, tolerance = 1e-9) {
  const [found, wanted] = [actual.flat(), expected.flat()];
  expect(found.length).toBe(wanted.length);
  const agrees = (value, at) =>
    value === null || found[at] === null
      ? value === found[at]
      : Math.abs(value - found[at]) <= tolerance * Math.max(1, Math.abs(value));
  expect(
    wanted.flatMap((value, at) => (agrees(value, at) ? [] : { at, wanted: value, found: found[at] })),
  ).toEqual([]);
}
