// Estimates a continuous character's ancestors under Brownian motion.
import { NONE } from "../../parsimony/score/flat-tree.js";
import type { MeasuredTree } from "./measured-tree.js";

/**
 * The likeliest value at each node, whatever the rate (Schluter et al. 1997): that which makes least the sum over
 * branches of change² / length. `values` are by row of the matrix; at least one tip has one.
 */
export function brownianEstimates(values: readonly (number | undefined)[], tree: MeasuredTree): Float64Array {
  const { parents, rows, lengths } = tree;
  // What the tips below a node say of it, and the inverse of that estimate's variance.
  const estimates = new Float64Array(rows.length);
  const precisions = new Float64Array(rows.length);
  for (let node = rows.length - 1; node > 0; node--) {
    const value = rows[node] === NONE ? undefined : values[rows[node]];
    if (value !== undefined) {
      estimates[node] = value;
      precisions[node] = Infinity;
    }
    if (precisions[node] === 0) continue;
    const parent = parents[node];
    const weight = 1 / (lengths[node] + 1 / precisions[node]);
    precisions[parent] += weight;
    estimates[parent] += (weight / precisions[parent]) * (estimates[node] - estimates[parent]);
  }
  for (let node = 1; node < rows.length; node++) {
    estimates[node] += (estimates[parents[node]] - estimates[node]) / (1 + lengths[node] * precisions[node]);
  }
  return estimates;
}
