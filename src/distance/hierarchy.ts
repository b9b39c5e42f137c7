// Hopkins and St John (2018): characters that apply only where another has a certain state count through that one.
import { DataError } from "../model/errors.js";
import type { Matrix } from "../model/matrix.js";
import type { Reporter } from "../model/reporter.js";
import { listed } from "../model/wording.js";
import type { Layout } from "./layout.js";
import type { Dependency, DistanceSettings } from "./options.js";
import { difference, type Position } from "./readings.js";
import type { Contribution, Measure } from "./tally.js";

/** A position with all that depend on it. */
export interface Hierarchy {
  position: Position;
  dependents: Hierarchy[];
  /** How much the dependents' mean difference counts. */
  alpha: number;
}

function controllersOf(dependencies: readonly Dependency[]): Map<number, number> {
  const controllers = new Map<number, number>();
  for (const { dependent, controlling } of dependencies) {
    const earlier = controllers.get(dependent) ?? controlling;
    if (earlier !== controlling) {
      throw new DataError(
        `character ${dependent} depends on both ${earlier} and ${controlling}; give only its nearest controlling character`,
      );
    }
    controllers.set(dependent, controlling);
  }
  return controllers;
}

function checkForCycles(controllers: ReadonlyMap<number, number>): void {
  const cleared = new Set<number>();
  for (const start of controllers.keys()) {
    const path: number[] = [];
    for (let at: number | undefined = start; at !== undefined && !cleared.has(at); at = controllers.get(at)) {
      if (path.includes(at)) {
        const cycle = [...path.slice(path.indexOf(at)), at].join(" on ");
        throw new DataError(`the dependencies form a cycle (${cycle}); remove one of those links`);
      }
      path.push(at);
    }
    for (const number of path) cleared.add(number);
  }
}

function checkNumbers(controllers: ReadonlyMap<number, number>, matrix: Matrix, reporter: Reporter): void {
  const present = new Set(matrix.characters.map(({ number }) => number));
  const absent = [...new Set([...controllers].flat())].filter((number) => !present.has(number));
  const last = matrix.characters.reduce((most, { number }) => Math.max(most, number), 0);
  // The last characters may have been dropped, which shows only if others have been too.
  if (present.size === last && absent.length > 0) {
    throw new DataError(
      `the dependencies name character ${absent[0]}, but the last is ${last}; correct or remove that row`,
    );
  }
  if (absent.length > 0)
    reporter.warn(`the dependencies name characters not in the matrix: ${listed(absent)}`);
}

/** One for each position that depends on no other. A link to a character that takes no part passes to the next above. */
export function hierarchiesOf(
  matrix: Matrix,
  { positions, characters }: Layout,
  { by, dependencies, alpha }: DistanceSettings,
  reporter: Reporter,
): Hierarchy[] {
  const all = positions.map((position): Hierarchy => ({ position, dependents: [], alpha }));
  if (by !== "taxon" || dependencies.length === 0) return all;
  const controllers = controllersOf(dependencies);
  checkForCycles(controllers);
  checkNumbers(controllers, matrix, reporter);

  const byNumber = new Map(characters.map(({ number }, place) => [number, all[place]]));
  const independent: Hierarchy[] = [];
  for (const [number, hierarchy] of byNumber) {
    let above = controllers.get(number);
    while (above !== undefined && !byNumber.has(above)) above = controllers.get(above);
    (above === undefined ? independent : (byNumber.get(above) as Hierarchy).dependents).push(hierarchy);
  }
  return independent;
}

function nestedDifference({ position, dependents, alpha }: Hierarchy, row: number, other: number): number {
  let total = 0;
  let weight = 0;
  for (const dependent of dependents) {
    const apart = nestedDifference(dependent, row, other);
    if (Number.isNaN(apart)) continue;
    total += dependent.position.weight * apart;
    weight += dependent.position.weight;
  }
  if (weight > 0) return (alpha * total) / weight;
  return difference(position.readings[row], position.readings[other], position.ordered);
}

export function hierarchyContribution(hierarchy: Hierarchy, measure: Measure): Contribution {
  const factor = measure.factor(hierarchy.position);
  const size = measure.size(hierarchy.position);
  return (row, tally) => {
    for (let other = 0; other <= row; other++) {
      tally.add(other, nestedDifference(hierarchy, row, other), factor, size);
    }
  };
}
