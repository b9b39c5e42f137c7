// Prints a figure beside the other build's, and beside its target.
import { forEachBuild, inTurns, measure, medianOf, otherBuild, sum } from "./measure.mjs";

/** @import { Paired } from "./measure.mjs" */
/**
 * @typedef {object} Targets
 * @property {number} [atMost]
 * @property {number} [atLeast]
 * @property {number} [ratioAtMost] Of our figure to the other build's: 0.5 for twice as fast.
 * @property {string | Paired<string>} [note]
 */

/** @param {number} figure */
export function rounded(figure) {
  return figure >= 100 ? Math.round(figure) : Number(figure.toPrecision(3));
}

/**
 * @param {string} target
 * @param {boolean} met
 */
function verdict(target, met) {
  return `target ${target}: ${met ? "met" : "MISSED"}`;
}

/** @param {Paired<string>} pair */
function bothOf({ own, other }) {
  return other === undefined ? own : `${own} | ${otherBuild?.name}: ${other}`;
}

/**
 * @param {string} label
 * @param {number | Paired<number>} figure
 * @param {string} unit
 * @param {Targets & { busy?: Paired<number> }} targets `busy` is CPU time over wall time.
 */
export function report(label, figure, unit, { atMost, atLeast, ratioAtMost, note, busy } = {}) {
  const { own, other } = typeof figure === "number" ? { own: figure, other: undefined } : figure;
  const parts = [`${label.padEnd(62)}${String(rounded(own)).padStart(7)} ${unit}`];
  if (atMost !== undefined) parts.push(verdict(`${atMost}`, own <= atMost));
  if (atLeast !== undefined) parts.push(verdict(`${atLeast}`, own >= atLeast));
  if (other !== undefined) {
    parts.push(`${otherBuild?.name}: ${rounded(other)}, ratio ${rounded(own / other)}`);
    if (ratioAtMost !== undefined) parts.push(verdict(`${ratioAtMost}`, own / other <= ratioAtMost));
  }
  if (busy !== undefined) parts.push(`CPU/wall ${bothOf(forEachBuild(busy, (share) => share.toFixed(2)))}`);
  if (note !== undefined) parts.push(`(${typeof note === "string" ? note : bothOf(note)})`);
  console.log(parts.join("  "));
}

/**
 * The median seconds of some runs, with their CPU time over their wall time.
 * @param {string} label
 * @param {Paired<{ seconds: number, cpuSeconds: number }[]>} runs
 * @param {Targets} targets
 */
export function reportTime(label, runs, targets = {}) {
  const busy = forEachBuild(
    runs,
    (list) => sum(list.map((run) => run.cpuSeconds)) / sum(list.map((run) => run.seconds)),
  );
  report(label, medianOf(runs, "seconds"), "s", { ...targets, busy });
}

/**
 * Times a pipeline with each build, and reports it.
 * @param {string} label
 * @param {string | ((round: number) => string)} command
 * @param {Targets & { rounds?: number }} options
 */
export function time(label, command, { rounds = 5, ...targets } = {}) {
  const runs = inTurns(rounds, (round) => measure(typeof command === "string" ? command : command(round)));
  reportTime(label, runs, targets);
  return runs;
}
