// Tests whether groups lie in different places (Anderson 2001).
import { type Random, shuffle } from "../model/random.js";
import type { PermanovaRecord } from "../stream/records/index.js";
import type { Subset } from "./measure.js";
import { type Space, squaredDistances } from "./space.js";

/** Sums of the same squares in another order differ by less than this share of the total. */
const ROUNDING = 1e-12;

/** The sum over groups of Σd² / size, where `labels` gives each point's group. */
function withinGroups(squares: readonly Float64Array[], labels: readonly number[], groups: number): number {
  const members = Array.from({ length: groups }, (): number[] => []);
  const sums = new Float64Array(groups);
  for (let point = 0; point < labels.length; point++) {
    const earlier = members[labels[point]];
    const row = squares[point];
    let sum = 0;
    for (let index = 0; index < earlier.length; index++) sum += row[earlier[index]];
    sums[labels[point]] += sum;
    earlier.push(point);
  }
  return sums.reduce((total, sum, group) => total + sum / members[group].length, 0);
}

/** All is null where a pair is incomparable or no point differs; F and p also where no group has two points. */
export function permanova(
  space: Space,
  groups: readonly Subset[],
  permutations: number,
  random: Random,
): PermanovaRecord {
  const points = groups.flatMap((group) => group.points);
  const labels = groups.flatMap((group, label) => group.points.map(() => label));
  const squares = squaredDistances(space, points);
  const total = withinGroups(
    squares,
    points.map(() => 0),
    1,
  );
  const within = withinGroups(squares, labels, groups.length);
  const f = (total - within) / (groups.length - 1) / (within / (points.length - groups.length));
  const isTested = permutations > 0 && !Number.isNaN(f);
  // The total is fixed, so F rises exactly as the sum within groups falls.
  let asExtreme = 1;
  for (let round = 0; isTested && round < permutations; round++) {
    if (withinGroups(squares, shuffle(labels, random), groups.length) <= within + ROUNDING * total)
      asExtreme++;
  }
  return {
    type: "permanova",
    groups: groups.map(({ group }) => group),
    f: Number.isFinite(f) ? f : null,
    r2: total > 0 ? 1 - within / total : null,
    p: isTested ? asExtreme / (permutations + 1) : null,
    permutations,
  };
}
