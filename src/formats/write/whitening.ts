// Removes the correlation among continuous characters, for MCMCtree.
import { DataError } from "../../model/errors.js";

/** For a correlation matrix R = UᵀU: ln|R|, and multiplication of a row by U⁻¹, which leaves its entries independent. */
export interface Whitening {
  logDeterminant: number;
  whiten(row: readonly number[]): number[];
}

/** With one ρ for every pair, each entry less its regression on the sum of those before it. No matrix is held. */
function uniformWhitening(rho: number, size: number): Whitening {
  const slopes = Array.from({ length: size }, (_, before) => rho / (1 + (before - 1) * rho));
  const variances = slopes.map((slope, before) => 1 - before * rho * slope);
  if (!variances.every((variance) => variance > 0)) {
    throw new DataError(`a correlation of ${rho} among ${size} characters is not positive definite`);
  }
  return {
    logDeterminant: variances.reduce((sum, variance) => sum + Math.log(variance), 0),
    whiten(row) {
      let sum = 0;
      return row.map((value, at) => {
        const residual = value - slopes[at] * sum;
        sum += value;
        return residual / Math.sqrt(variances[at]);
      });
    },
  };
}

async function matrixWhitening(correlation: number[][]): Promise<Whitening> {
  const { CholeskyDecomposition } = await import("ml-matrix");
  const cholesky = new CholeskyDecomposition(correlation);
  if (!cholesky.isPositiveDefinite()) throw new DataError("the correlation matrix is not positive definite");
  const lower = cholesky.lowerTriangularMatrix.to2DArray();
  return {
    logDeterminant: lower.reduce((sum, row, at) => sum + 2 * Math.log(row[at]), 0),
    whiten(row) {
      const solved = [...row];
      for (const [at, weights] of lower.entries()) {
        let residual = row[at];
        for (let before = 0; before < at; before++) residual -= weights[before] * solved[before];
        solved[at] = residual / weights[at];
      }
      return solved;
    },
  };
}

export async function whiteningFor(correlation: number | number[][], size: number): Promise<Whitening> {
  return typeof correlation === "number" ? uniformWhitening(correlation, size) : matrixWhitening(correlation);
}
