// The files that mx-write's options name. Loaded on demand, since it brings in every reader.

import { readInputFile } from "../../cli/input.js";
import { readDataset } from "../../formats/read/datasets.js";
import { tableOf } from "../../formats/read/table/side-table.js";
import { tipAgesOf } from "../../formats/read/table/tip-ages.js";
import type { ExportOptions } from "../../formats/write/index.js";
import { DataError, UsageError } from "../../model/errors.js";
import type { Reporter } from "../../model/reporter.js";
import { numberList, numberMatrix, parseNumber, type Table } from "../../model/table.js";
import { matrixCorrelation } from "../../simulate/correlation.js";
import { amounts, namesFile } from "../../simulate/lists.js";
import { hasMatrix, matrixOf } from "../../stream/dataset.js";

type Input = "matrix" | "tipAges" | "noise" | "correlation";

async function readTable(path: string): Promise<Table> {
  return tableOf(await readInputFile(path));
}

async function readMatrix(path: string, reporter: Reporter): Promise<ExportOptions["matrix"]> {
  const dataset = await readDataset([await readInputFile(path)], {}, reporter);
  if (!hasMatrix(dataset)) throw new DataError(`--matrix: ${path} has no character matrix`);
  return { source: path, matrix: matrixOf(dataset) };
}

async function readNoise(text: string): Promise<number[]> {
  return namesFile(text) ? numberList(await readTable(text), "a variance") : amounts(text, "--noise");
}

async function readCorrelation(text: string): Promise<ExportOptions["correlation"]> {
  const rho = parseNumber(text);
  if (rho !== undefined && Math.abs(rho) < 1) return rho;
  if (rho !== undefined) throw new UsageError(`--correlation must lie above -1 and below 1, not ${text}`);
  const table = await readTable(text);
  const matrix = numberMatrix(table);
  return (await matrixCorrelation(matrix, matrix.length, table.source)).given;
}

export async function exportInputs(
  { matrix, tipAges, noise, correlation }: Partial<Record<Input, string>>,
  reporter: Reporter,
): Promise<Pick<ExportOptions, Input>> {
  return {
    matrix: matrix === undefined ? undefined : await readMatrix(matrix, reporter),
    tipAges: tipAges === undefined || tipAges === "tree" ? tipAges : tipAgesOf(await readTable(tipAges)),
    noise: noise === undefined ? undefined : await readNoise(noise),
    correlation: correlation === undefined ? undefined : await readCorrelation(correlation),
  };
}
