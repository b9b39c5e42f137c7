// Finds the rate of change that makes a character likeliest.
import { type MeasuredTree, totalLength } from "./measured-tree.js";
import { type ModelledCharacter, Pruning } from "./pruning.js";
import { forgettingRate } from "./transitions.js";

export interface RateFit {
  rate: number;
  logLikelihood: number;
  /** The likelihood is highest at the greatest rate tried: the states are as if dealt out at random. */
  atBound: boolean;
}

interface Point {
  logRate: number;
  value: number;
}

/** The least rate expects this many changes on the whole tree; a character that varies needs about one. */
const FEWEST_CHANGES = 0.01;
/** At the greatest rate, a lineage forgets its state this many times along a branch of the mean length. */
const MOST_FORGETTINGS = 1000;
const GRID_STEP = Math.LN2;
const LOG_RATE_TOLERANCE = 1e-6;
/** Log likelihoods that are closer than this are alike. */
const FLAT = 1e-7;
const GOLDEN_SHARE = (3 - Math.sqrt(5)) / 2;

/** The peak between `low` and `high`, which `inner` tops: by parabolas, or by golden sections where those stall. */
function climb(at: (logRate: number) => Point, low: Point, inner: Point, high: Point): Point {
  let [widthBefore, width] = [Infinity, Infinity];
  while (high.logRate - low.logRate > 3 * LOG_RATE_TOLERANCE) {
    const left = inner.logRate - low.logRate;
    const right = high.logRate - inner.logRate;
    const leftFall = (inner.value - low.value) * right;
    const rightFall = (inner.value - high.value) * left;
    const wider = right > left ? right : -left;
    let step = (leftFall * right - rightFall * left) / (2 * (leftFall + rightFall));
    if (Number.isNaN(step) || left + right > widthBefore / 2) step = GOLDEN_SHARE * wider;
    if (Math.abs(step) < LOG_RATE_TOLERANCE) step = Math.sign(wider) * LOG_RATE_TOLERANCE;
    [widthBefore, width] = [width, left + right];
    const tried = at(inner.logRate + step);
    if (tried.value > inner.value) [low, inner, high] = step > 0 ? [inner, tried, high] : [low, tried, inner];
    else if (step > 0) high = tried;
    else low = tried;
  }
  return inner;
}

/** Every tip of `tree` is scored. A likelihood can have several peaks, and a plateau at high rates, so a grid comes first. */
export function fitRate(character: ModelledCharacter, tree: MeasuredTree): RateFit {
  const cells = Array.from(tree.rows, (row) => character.states[row]).filter((cell) => cell !== undefined);
  const common = cells[0].filter((state) => cells.every((cell) => cell.includes(state)));
  const pruning = new Pruning(character, tree);
  const at = (logRate: number): Point => ({ logRate, value: pruning.logLikelihood(Math.exp(logRate)) });
  const unchanging = { logRate: -Infinity, value: Math.log(common.length / character.stateCount) };
  if (cells.length === 1 || character.stateCount === 1)
    return { rate: 0, logLikelihood: unchanging.value, atBound: false };

  const total = totalLength(tree);
  const least = Math.log(FEWEST_CHANGES / (character.stateCount * total));
  const greatest = Math.log(
    (MOST_FORGETTINGS * (tree.rows.length - 1)) / (forgettingRate(character) * total),
  );
  const count = Math.ceil((greatest - least) / GRID_STEP);
  const grid = Array.from({ length: count + 1 }, (_, index) =>
    at(least + ((greatest - least) * index) / count),
  );
  let best = grid[0].value > unchanging.value + FLAT ? grid[0] : unchanging;
  for (let index = 1; index < count; index++) {
    const [low, inner, high] = grid.slice(index - 1, index + 2);
    const rises = [inner.value - low.value, inner.value - high.value];
    if (Math.min(...rises) < 0 || Math.max(...rises) < FLAT) continue;
    const peak = climb(at, low, inner, high);
    if (peak.value > best.value) best = peak;
  }
  const atBound = grid[count].value > best.value + (best === unchanging ? FLAT : -FLAT);
  const { logRate, value } = atBound ? grid[count] : best;
  return { rate: Math.exp(logRate), logLikelihood: value, atBound };
}
