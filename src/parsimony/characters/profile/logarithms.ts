// Counts trees in logarithms, so that the numbers stay finite.

const logFactorials = [0];

export function logFactorial(n: number): number {
  for (let next = logFactorials.length; next <= n; next++) {
    logFactorials.push(logFactorials[next - 1] + Math.log(next));
  }
  return logFactorials[n];
}

/** Of (2n − 3)!!, the number of rooted binary trees on n tips, which is also that of unrooted ones on n + 1. */
export function logRootedTrees(n: number): number {
  return logFactorial(2 * n - 2) - logFactorial(n - 1) - (n - 1) * Math.LN2;
}

export function logAdd(a: number, b: number): number {
  const larger = Math.max(a, b);
  return larger === -Infinity ? larger : larger + Math.log1p(Math.exp(-Math.abs(a - b)));
}
