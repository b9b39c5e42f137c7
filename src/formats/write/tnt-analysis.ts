// Carries the stream's parsimony analysis over to TNT: its weighting, its outgroup and its scale for measurements.
import { cellInterval, type Matrix, type Taxon, taxonNames } from "../../model/matrix.js";
import { NameIndex } from "../../model/names.js";
import { outgroupPositions, remainingOutgroup } from "../../model/outgroup.js";
import type { Reporter } from "../../model/reporter.js";
import { type Dataset, recordsOf } from "../../stream/dataset.js";
import { warnOfCharacters } from "./losses.js";
import { plainDecimal } from "./measurements.js";

/** The options of the stream's runs that TNT has commands for. Empty where nothing was analysed. */
export interface Analysis {
  criterion?: string;
  concavity?: number;
  missingShare?: number;
  maxRatio?: number;
  continuous?: string;
  outgroup?: unknown;
}

export const GREATEST_MEASUREMENT = 65;

export function analysisOf(dataset: Dataset): Analysis {
  const settings = recordsOf(dataset, "run").map(({ options }) => options);
  return {
    ...settings.findLast(({ criterion }) => criterion !== undefined),
    outgroup: settings.findLast(({ outgroup }) => outgroup !== undefined)?.outgroup,
  };
}

/** TNT must be told of implied weights before it reads the matrix. */
export function commandsBeforeMatrix({ criterion, concavity }: Analysis, reporter: Reporter): string {
  if (criterion === "profile")
    reporter.warn("TNT has no profile parsimony, so the file asks for equal weights");
  if (criterion !== "implied" && criterion !== "extended") return "";
  return `piwe =${concavity};\n${criterion === "extended" ? "xpiwe =;\n" : ""}`;
}

function outgroupCommands(analysis: Analysis, matrix: Matrix, reporter: Reporter): string {
  const taxa = new NameIndex(taxonNames(matrix));
  const outgroup = remainingOutgroup(analysis.outgroup, taxa);
  if (outgroup === undefined) return "";
  const positions = outgroupPositions(outgroup, taxa);
  if (positions.length === 1) return positions[0] === 0 ? "" : `outgroup ${positions[0]};\n`;
  reporter.notice(
    `TNT roots on one taxon, here ${taxa.names[positions[0]]}; the taxon group "outgroup" has them all`,
  );
  return `agroup =0 (outgroup) ${positions.join(" ")};\noutgroup ${positions[0]};\n`;
}

export function commandsAfterMatrix(analysis: Analysis, matrix: Matrix, reporter: Reporter): string {
  const { criterion, concavity, missingShare = 0.5, maxRatio = 5 } = analysis;
  const extension =
    criterion === "extended" ? `xpiwe (*${plainDecimal(missingShare)} <${maxRatio} /${concavity};\n` : "";
  return extension + outgroupCommands(analysis, matrix, reporter);
}

export function extentOf(matrix: Matrix, position: number): [least: number, greatest: number] {
  let [least, greatest] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (const taxon of matrix.taxa) {
    const [low, high] = cellInterval(matrix, taxon, position) ?? [least, greatest];
    [least, greatest] = [Math.min(least, low), Math.max(greatest, high)];
  }
  return [least, greatest];
}

interface Scale {
  zero: number;
  unit: number;
}

function onScales(taxon: Taxon, { characters }: Matrix, scales: ReadonlyMap<number, Scale>): Taxon {
  const convert = (value: number, number: number): number => {
    const scale = scales.get(number);
    return scale ? Number(((value - scale.zero) / scale.unit).toFixed(9)) : value;
  };
  const ranges = Object.entries(taxon.ranges ?? {}).map(([number, ends]) => [
    number,
    ends.map((end) => convert(end, Number(number))),
  ]);
  return {
    ...taxon,
    cells: taxon.cells.map((cell, at) =>
      typeof cell === "number" ? convert(cell, characters[at].number) : cell,
    ),
    ranges: taxon.ranges && Object.fromEntries(ranges),
  };
}

/** The matrix with its measurements as the analysis counted them. Moving a character's zero changes no length. */
export function withAnalysedMeasurements(matrix: Matrix, analysis: Analysis, reporter: Reporter): Matrix {
  const { criterion, continuous } = analysis;
  const active = matrix.characters.filter(({ kind, excluded }) => kind === "continuous" && !excluded);
  if (criterion === undefined || active.length === 0) return matrix;
  if (continuous !== "raw" && continuous !== "rescale") {
    warnOfCharacters(
      reporter,
      active,
      (which) => `TNT will count the continuous ${which}, which the analysis left out`,
    );
    return matrix;
  }
  const scales = new Map<number, Scale>();
  for (const [position, { kind, number }] of matrix.characters.entries()) {
    if (kind !== "continuous") continue;
    const [least, greatest] = extentOf(matrix, position);
    if (continuous === "rescale") scales.set(number, { zero: least, unit: greatest - least || 1 });
    else if ((least < 0 || greatest > GREATEST_MEASUREMENT) && greatest - least <= GREATEST_MEASUREMENT)
      scales.set(number, { zero: least, unit: 1 });
  }
  warnOfCharacters(
    reporter,
    matrix.characters.filter(({ number }) => scales.has(number)),
    (which) =>
      continuous === "rescale"
        ? `as in the analysis, the values of ${which} are rescaled to run from 0 to 1`
        : `to suit TNT, the values of ${which} are shifted to start at 0, which changes no length`,
  );
  return { ...matrix, taxa: matrix.taxa.map((taxon) => onScales(taxon, matrix, scales)) };
}
