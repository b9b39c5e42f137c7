import type { OtherMatrix } from "../formats/export/index.js";
import { readDataset } from "../formats/read.js";
import type { Reporter } from "../model/reporter.js";
import { matrixOf } from "../stream/dataset.js";
import { readInputFile } from "./input.js";

export async function exportInputs(
  { matrix }: { matrix?: string },
  reporter: Reporter,
): Promise<{ matrix?: OtherMatrix }> {
  if (matrix === undefined) return {};
  return {
    matrix: {
      source: matrix,
      matrix: matrixOf(await readDataset([await readInputFile(matrix)], {}, reporter)),
    },
  };
}
