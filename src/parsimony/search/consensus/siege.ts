// How hard a consensus is challenged, by a search and for Bremer support.
import type { Engine } from "../../engine/engine.js";
import { covering, MOST_TAXA_SHAKEN_WHOLE } from "../escape.js";
import type { Manoeuvre } from "./attack.js";

/** `islands` counts those found so far. */
export interface Siege {
  /** The attacks in a row without a better witness that a group must survive. Its `support` so far is in typical steps. */
  patience(support: number): number;
  /** The patrols that the consensus must survive after a group last fell. */
  patrols(islands: number, patrolsBeforeFall: number, nearMisses: number): number;
  /** What a group's first attack does, a later one, and a patrol. */
  opening: Manoeuvre[];
  attacking: Manoeuvre[];
  patrolling: Manoeuvre[];
  /** What takes the place of a patrol that starts from a new tree: each item is one such start. */
  scouting: Manoeuvre[][];
  /** It can afford to start from new trees. */
  buildsAnew: boolean;
}

/** Once a group has fallen to the challenge, rarer islands are likely. */
const PATROLS_PER_ISLAND = { beforeFall: 28, afterFall: 70 };
const MOST_ISLANDS_COUNTED = 8;
/** This many searches that end on longer trees show a landscape that may hide an island. */
const RUGGED = 20;
const MOST_PATROLS = 550;
/** In the units of the engine's `passCost`. Where a pass costs more, there are fewer patrols. */
const AFFORDABLE_PASS = 2500;
/** Fewer taxa have so many fewer trees that fewer patrols cover them. */
const FULL_TAXA = 40;
export const BREMER_PATIENCE = 24;

const FULL_ATTACK: Manoeuvre[] = ["sectors", "fuse", "localDrift", "sectors", "localRatchet", "swap"];

/** A small tree soon settles on its island, and more is learnt by starting again than by going on. */
const MOST_TAXA_SCOUTED_BRIEFLY = 55;
const BRIEF_SCOUTS: Manoeuvre[][] = [
  ["swap", "sweep", "ratchet", "sweepNear"],
  ["swap", "sweep", "drift", "sweepNear"],
  ["swap", "sweep"],
  ["ratchet", "swap", "sweep"],
];

/** Every shake is followed by a sweep, which tries all the groups at once. */
function patrolOf(ratchet: Manoeuvre[], drift: Manoeuvre[]): Manoeuvre[] {
  const swept = (...shakes: Manoeuvre[][]): Manoeuvre[] =>
    shakes.flatMap((shake) => [...shake, "sweepNear" as const]);
  return [
    ...swept(
      ratchet,
      drift,
      ["swap", ...ratchet],
      ["wander"],
      drift,
      ["sectors", ...ratchet],
      drift,
      ratchet,
    ),
    "swap",
    "sweep",
  ];
}

/** `scale` is 1 at the default effort. */
export function challengeSiege(scale: number, { taxonCount, passCost }: Engine): Siege {
  const isSmall = taxonCount <= MOST_TAXA_SHAKEN_WHOLE;
  const [ratchet, drift] = isSmall
    ? (["ratchet", "drift"] as const)
    : (["localRatchet", "localDrift"] as const);
  const overHalf = (shake: typeof ratchet | typeof drift): Manoeuvre[] =>
    isSmall ? [shake] : covering(shake, taxonCount / 2);
  const patrolling = patrolOf(overHalf(ratchet), overHalf(drift));
  // A rare island gives no sign of itself, so where there are several, cheap patrols go on for a second or so.
  const forAWhile = Math.min(
    (taxonCount * taxonCount * taxonCount) / 90,
    MOST_PATROLS,
    1.5e10 / (passCost * passCost * passCost),
  );
  const affordable = Math.min(
    1,
    AFFORDABLE_PASS / passCost,
    (taxonCount * taxonCount) / (FULL_TAXA * FULL_TAXA),
  );
  return {
    patience: (support) => Math.ceil(scale * (support >= 1.5 ? 1 : isSmall ? 2 : 3)),
    patrols(islands, patrolsBeforeFall, nearMisses) {
      const perIsland = patrolsBeforeFall > 0 ? PATROLS_PER_ISLAND.afterFall : PATROLS_PER_ISLAND.beforeFall;
      const byIslands = perIsland * Math.min(Math.max(1, islands), MOST_ISLANDS_COUNTED);
      const byRuggedness = islands > 1 ? forAWhile : nearMisses >= RUGGED ? forAWhile / 2 : 0;
      const byFalls = Math.min(MOST_PATROLS, 2 * patrolsBeforeFall);
      return Math.ceil(scale * Math.max(byRuggedness, affordable * Math.max(byIslands, byFalls)));
    },
    opening: isSmall ? ["sectors", "fuse", ratchet, "swap"] : ["sectors", ratchet],
    attacking: FULL_ATTACK,
    patrolling,
    scouting: taxonCount <= MOST_TAXA_SCOUTED_BRIEFLY ? BRIEF_SCOUTS : [patrolling],
    buildsAnew: isSmall,
  };
}

/** Every value counts, and not only whether it is 0. Attacks on a small tree cost so little that there are more. */
export function bremerSiege(scale: number, engine: Engine): Siege {
  return {
    ...challengeSiege(scale, engine),
    patience: () => Math.ceil(scale * BREMER_PATIENCE * (engine.taxonCount <= 30 ? 2 : 1)),
  };
}
