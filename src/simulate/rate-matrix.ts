// Builds and checks rate matrices.
import { MAX_STATES, STANDARD_SYMBOLS } from "../model/cells.js";
import { DataError } from "../model/errors.js";
import { counted } from "../model/wording.js";

/** `q[from][to]` is the rate of that change; each row sums to 0. */
export type RateMatrix = number[][];

/** "changes" makes a branch's length its expected number of changes; "morphsim" gives every change rate 1/k. */
export type RateScale = "changes" | "morphsim";

const ROW_SUM_TOLERANCE = 1e-6;

function matrixWith(states: number, rateOf: (from: number, to: number) => number): RateMatrix {
  return Array.from({ length: states }, (_, from) => {
    const row = Array.from({ length: states }, (_, to) => (from === to ? 0 : rateOf(from, to)));
    row[from] = -row.filter((rate) => rate > 0).length * Math.max(...row);
    return row;
  });
}

/** Lewis's (2001) Mk model. */
export function equalRatesMatrix(states: number, scale: RateScale = "changes"): RateMatrix {
  return matrixWith(states, () => 1 / (scale === "morphsim" ? states : states - 1));
}

/** Changes between neighbouring states only. Of k equally frequent states, 2(k − 1) such changes are possible. */
export function stepwiseMatrix(states: number, scale: RateScale = "changes"): RateMatrix {
  const rate = scale === "morphsim" ? 1 / states : states / (2 * (states - 1));
  return matrixWith(states, (from, to) => (Math.abs(from - to) === 1 ? rate : 0));
}

export function checkRateMatrix(q: RateMatrix, source: string): void {
  const fail = (problem: string): never => {
    throw new DataError(`${source}: ${problem}`);
  };
  for (const [from, row] of q.entries()) {
    if (row.length === q.length) continue;
    fail(
      `Q must be square, but it has ${counted(q.length, "row")} and row ${from + 1} has ${counted(row.length, "number")}`,
    );
  }
  if (q.length < 2 || q.length > MAX_STATES) fail(`Q must have 2 to ${MAX_STATES} states, not ${q.length}`);
  for (const [from, row] of q.entries()) {
    const to = row.findIndex((rate, column) => column !== from && rate < 0);
    if (to >= 0) {
      fail(
        `Q has the negative rate ${row[to]} in row ${from + 1}, column ${to + 1}; only the diagonal may be negative`,
      );
    }
    const sum = row.reduce((total, rate) => total + rate, 0);
    if (Math.abs(sum) <= ROW_SUM_TOLERANCE * (1 + 1e-9)) continue;
    fail(
      `row ${from + 1} of Q (state ${STANDARD_SYMBOLS[from]}) sums to ${Number(sum.toPrecision(6))}, not 0; ` +
        `its diagonal should be ${Number((row[from] - sum).toPrecision(12))}`,
    );
  }
}
