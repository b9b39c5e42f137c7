// Takes a tree through rounds of the search techniques.
import type { Shape } from "../engine/shape.js";
import { covering, MOST_TAXA_SHAKEN_WHOLE, TECHNIQUES, type Technique, type Workshop } from "./escape.js";
import type { Plan, Quota } from "./plan.js";
import type { Splicer } from "./splice.js";
import { isPauseWanted, type Work } from "./work.js";

/** How much longer than the shortest, in typical steps, a tree may be and still be carried on from. */
export const LEEWAY = 2;
/** In the units of the engine's `passCost`: some twenty seconds, which is then all that a kill can lose. */
export const STRETCH_BUDGET = 8e6;
/** About what each costs, in passes over the tree. Sectors cost a tenth of one. */
const PASSES: Partial<Record<Turn, number>> = {
  ratchet: 1.5,
  farRatchet: 2,
  drift: 1.5,
  anneal: 2,
  swap: 1,
  splice: 3,
};
/** How many times over a round covers a large tree with copied sectors. */
const COPIES = 5;

type Turn = Technique | "splice";
const SHAKES: Turn[] = ["ratchet", "farRatchet", "anneal"];

export type Quotas = Pick<Plan, "ratchet" | "drift" | "sectors">;

/** How long a tree is worked on. */
export interface Course extends Pick<Plan, "shakes" | "goesFar" | "splices"> {
  quotas: Quotas;
  /** The rounds in a row without gain after which "auto" techniques end. */
  patience: number;
  /** A shake that reaches this score is the last. */
  enough?: number;
}

/** Where `improve` stands between two stretches. */
export interface Bookmark {
  /** The place in the round of techniques. */
  turn: number;
  used: Partial<Record<keyof Quotas, number>>;
  /** The turns since the last gain. */
  idle: number;
  current: Shape;
}

const QUOTA_OF: Partial<Record<Turn, keyof Quotas>> = {
  ratchet: "ratchet",
  farRatchet: "ratchet",
  drift: "drift",
  anneal: "drift",
  sectors: "sectors",
};

/** Only the techniques that run for as long as they pay. */
export function openEnded({ ratchet, drift, sectors }: Quotas): Quotas {
  const ifAuto = (quota: Quota): Quota => (quota === "auto" ? quota : 0);
  return { ratchet: ifAuto(ratchet), drift: ifAuto(drift), sectors: ifAuto(sectors) };
}

function roundOf({ engine, donors = [], breadth }: Workshop, course: Course): Turn[] {
  const { shakes, goesFar, splices, quotas } = course;
  const { taxonCount } = engine;
  const copies = donors.length > 0 && taxonCount > MOST_TAXA_SHAKEN_WHOLE ? COPIES * taxonCount : 0;
  const sectors = covering("sectors", taxonCount);
  const pair: Turn[] = [goesFar ? "farRatchet" : "ratchet", "anneal"];
  if (goesFar || quotas.drift === 0) pair[1] = pair[0];
  const pairs = new Array<Turn[]>(Math.ceil(shakes / 2)).fill(pair);
  const middle: Turn[] = splices ? [...pairs.flat(), "splice"] : ["ratchet", ...sectors, "drift"];
  return [
    ...covering("fuse", copies),
    ...sectors,
    ...middle,
    ...(breadth > 0 && (!splices || taxonCount > MOST_TAXA_SHAKEN_WHOLE) ? (["swap"] as const) : []),
  ];
}

/**
 * Takes the techniques in turn, calling `visit` with each tree that they reach in the engine. Leaves the engine
 * holding the shortest tree, and the splicer its last clades. The trees in `spliced` join every splice. After a long
 * stretch it returns a bookmark, from which it goes on when called again on that tree.
 */
export function* improve(
  shop: Workshop & { splicer: Splicer; spliced?: Shape[] },
  course: Course,
  visit: () => void,
  bookmark?: Bookmark,
): Work<Bookmark | undefined> {
  const { engine, splicer, spliced = [] } = shop;
  const { quotas, splices, enough = Number.NEGATIVE_INFINITY } = course;
  const { tolerance } = engine;
  const round = roundOf(shop, course);
  const patience = course.patience * round.length;
  // What a shake spoils, the splice mends, so shakes can go on from any tree, and need not settle for long.
  const leeway = splices ? Number.POSITIVE_INFINITY : LEEWAY * engine.typicalStep + tolerance;
  const briefly = { ...shop, limits: { maxIter: engine.edgeCount, ...shop.limits } };
  let least = engine.score;
  let shortest = engine.save();
  let { turn = 0, idle = 0, current = shortest } = bookmark ?? {};
  const used = { ...bookmark?.used };

  function isDue(technique: Turn): boolean {
    const name = QUOTA_OF[technique];
    if (name === undefined || quotas[name] === "auto") return idle < patience;
    return (used[name] ?? 0) < quotas[name];
  }

  function* take(technique: Turn): Work {
    if (technique === "splice") {
      engine.load(shortest);
      splicer.keep(...spliced);
      yield* splicer.splice();
    } else yield* TECHNIQUES[technique](splices && SHAKES.includes(technique) ? briefly : shop);
    visit();
    const { score } = engine;
    const hasGained = score < least - tolerance;
    // A splice is worth most after a whole round, so then the count begins with the next.
    if (hasGained) idle = splices ? turn + 1 - round.length : 0;
    if (score <= least + leeway) current = engine.save();
    else engine.load(current);
    if (score <= least + tolerance) [least, shortest] = [score, current];
    if (splicer.isCollecting && SHAKES.includes(technique)) splicer.keepPresent();
    if (hasGained || isPauseWanted()) yield least;
  }

  if (bookmark !== undefined) engine.load(current);
  for (let budget = STRETCH_BUDGET; budget > 0 && round.some(isDue); turn = (turn + 1) % round.length) {
    const technique = round[turn];
    const wasDue = isDue(technique);
    idle++;
    if (!wasDue) continue;
    if (splices && technique !== "swap" && !splicer.isCollecting) splicer.begin();
    const name = QUOTA_OF[technique];
    if (name !== undefined) used[name] = (used[name] ?? 0) + 1;
    budget -= (PASSES[technique] ?? 0.1) * engine.passCost;
    yield* take(technique);
    if (least <= enough + tolerance) idle = patience;
  }
  // The clades would not outlast the stretch.
  if (splicer.isCollecting) yield* take("splice");
  engine.load(shortest);
  return round.some(isDue) ? { turn, used, idle, current } : undefined;
}
