// Writes continuous cells and their ranges as text.
import type { Cell } from "../../model/cells.js";
import { type Character, cellInterval, type Matrix, type Taxon } from "../../model/matrix.js";
import type { Reporter } from "../../model/reporter.js";
import { warnOfCharacters } from "./losses.js";

/** The text of a continuous cell. Where it is no range, the ends are the cell itself, be it a number, "?" or "-". */
export type MeasurementStyle = (value: Cell, low: Cell, high: Cell) => string;

/** A measurement that happens to be whole gets a decimal point, so that no reader takes it for a state. */
export function measurementText(cell: Cell): string {
  const text = String(cell);
  return /^-?\d+$/.test(text) ? `${text}.0` : text;
}

/** The same digits as `String` gives, but a small number has no exponent, whose sign would pass for a range's dash. */
export function plainDecimal(value: Cell): string {
  return String(value).replace(
    /(\d)\.?(\d*)e-(\d+)$/,
    (_, first, rest, exponent) => `0.${"0".repeat(exponent - 1)}${first}${rest}`,
  );
}

/** "1.2-1.4", or the value alone. */
export const dashedRange: MeasurementStyle = (value, low, high) =>
  (low === high ? [value] : [low, high]).map((end) => measurementText(plainDecimal(end))).join("-");

/** A row's cells, with its measurements as text. */
export function measuredCells(
  characters: Character[],
  row: Pick<Taxon, "cells" | "ranges">,
  style: MeasurementStyle,
): string[] {
  return row.cells.map((cell, position) => {
    const { kind, number } = characters[position];
    const [low, high] = (typeof cell === "number" && row.ranges?.[number]) || [cell, cell];
    return kind === "continuous" ? style(cell, low, high) : String(cell);
  });
}

/** The characters that have a range which `test` accepts. */
export function charactersWithRanges(
  matrix: Matrix,
  test: (value: number, low: number, high: number) => boolean = () => true,
): Character[] {
  const ranged = matrix.taxa.filter(({ ranges }) => ranges !== undefined);
  return matrix.characters.filter((_, position) =>
    ranged.some((taxon) => {
      const [low, high] = cellInterval(matrix, taxon, position) ?? [0, 0];
      return low < high && test(taxon.cells[position] as number, low, high);
    }),
  );
}

export function warnOfLostRanges(matrix: Matrix, format: string, reporter: Reporter): void {
  warnOfCharacters(
    reporter,
    charactersWithRanges(matrix),
    (which) => `${format} cannot hold ranges: writing the mean of each in ${which}`,
  );
}

/** For a format that has only a range's ends, from which its middle is read back. */
export function warnOfLostMeans(matrix: Matrix, format: string, reporter: Reporter): void {
  warnOfCharacters(
    reporter,
    charactersWithRanges(
      matrix,
      (value, low, high) => Math.abs(value - (low + high) / 2) > (high - low) * 1e-6,
    ),
    (which) =>
      `${format} holds the ends of a range, and so leaves out the means in ${which}; NEXUS keeps both`,
  );
}
