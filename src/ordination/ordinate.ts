// Ordinates a distance matrix, and makes records of the result.
import {
  completeDistances,
  type DistanceMatrix,
  describeRows,
  type IncomparableRule,
} from "../model/distances.js";
import { DataError } from "../model/errors.js";
import { type Reporter, silentReporter } from "../model/reporter.js";
import { counted } from "../model/wording.js";
import type { CoordinatesRecord, OrdinationRecord } from "../stream/records/index.js";
import { type PcoaOptions, pcoa } from "./pcoa.js";
import { type TsneOptions, tsne } from "./tsne.js";

export interface OrdinationOptions extends PcoaOptions, TsneOptions {
  method?: "pcoa" | "tsne";
  incomparable?: IncomparableRule;
}

export interface Ordination {
  summary: OrdinationRecord;
  coordinates: CoordinatesRecord[];
}

function reportNegatives(eigenvalues: readonly number[], reporter: Reporter): void {
  const negative = eigenvalues.filter((value) => value < 0);
  if (negative.length === 0) return;
  const share = (100 * -negative[negative.length - 1]) / eigenvalues[0];
  reporter.notice(
    `the distances are not Euclidean: ${counted(negative.length, "negative eigenvalue")}, reaching ` +
      `${Number(share.toPrecision(2))}% of the first; --correction cailliez or lingoes removes them`,
  );
}

function place(
  distances: DistanceMatrix,
  options: OrdinationOptions,
  reporter: Reporter,
): OrdinationRecord & { coordinates: number[][] } {
  if (options.method === "tsne")
    return { type: "ordination", method: "tsne", ...tsne(distances, options, reporter) };
  const result = pcoa(distances, options, reporter);
  reportNegatives(result.eigenvalues, reporter);
  if (options.dimensions !== undefined && result.shares.length < options.dimensions) {
    reporter.notice(`these distances have only ${counted(result.shares.length, "axis", "axes")}`);
  }
  return { type: "ordination", method: "pcoa", correction: options.correction ?? "none", ...result };
}

/** Principal coordinates or t-SNE, as records. By default an incomparable pair is an error. */
export function ordinate(
  distances: DistanceMatrix,
  options: OrdinationOptions = {},
  reporter: Reporter = silentReporter,
): Ordination {
  const { names } = distances;
  if (names.length < 2)
    throw new DataError(`an ordination needs 2 rows or more, and has ${describeRows(distances)}`);
  const complete = completeDistances(distances, options.incomparable ?? "error", reporter);
  const { coordinates, ...summary } = place(complete, options, reporter);
  return {
    summary,
    coordinates: coordinates.map((values, row) => ({ type: "coordinates", name: names[row], values })),
  };
}
