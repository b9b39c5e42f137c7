// Tells whether the matrix that a report holds can stand in for the files that the analysis read.
import { readDataset } from "../../formats/read/datasets.js";
import { stageOf } from "./flags.js";
import type { History } from "./history.js";

const MATRIX_SETTINGS = ["ordered", "unordered", "weight"];

function needsInputTrees({ hasInputTrees, runs }: History): boolean {
  if (!hasInputTrees) return false;
  const isSearched = runs[1]?.tool === "mx-search" && runs[1].options.addseq !== "none";
  return (
    !isSearched ||
    runs.some(({ tool, options }) => options.role === "input" || ["mx-score", "mx-date"].includes(tool))
  );
}

/** The page has the matrix as it ended, so no stage but the first analysis may have changed it. */
export async function standsInForInput(history: History, nexus: string): Promise<boolean> {
  const { runs, datasets, id } = history;
  if (datasets > 1 || runs[0]?.tool !== "mx-read" || stageOf(history, 0).words.length > 1) return false;
  const isChanged = runs.some(
    ({ tool, options }, place) =>
      (place > 0 && ["mx-read", "mx-select", "mx-sim"].includes(tool)) ||
      (place > 1 && MATRIX_SETTINGS.some((key) => options[key] !== undefined)),
  );
  if (isChanged || needsInputTrees(history)) return false;
  const read = await readDataset([{ name: "matrix.nex", bytes: Buffer.from(nexus) }]).catch(() => undefined);
  return read?.header.id === id;
}
