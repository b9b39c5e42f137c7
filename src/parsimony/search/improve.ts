// Takes a tree through rounds of the search techniques.
import type { Shape } from "../engine/shape.js";
import { covering, MOST_TAXA_SHAKEN_WHOLE, TECHNIQUES, type Technique, type Workshop } from "./escape.js";
import type { Plan, Quota } from "./plan.js";
import type { Work } from "./work.js";

/** How much longer than the shortest, in typical steps, a tree may be and still be carried on from. */
export const LEEWAY = 2;
/** In the units of the engine's `passCost`: some twenty seconds, which is then all that a kill can lose. */
const STRETCH_BUDGET = 8e6;
/** About what each costs, in passes over the tree. Sectors cost a tenth of one. */
const PASSES: Partial<Record<Technique, number>> = { ratchet: 3, drift: 3, swap: 1 };

export type Quotas = Pick<Plan, "ratchet" | "drift" | "sectors">;

/** Where `improve` stands between two stretches. */
export interface Bookmark {
  /** The place in the round of techniques. */
  turn: number;
  used: Partial<Record<Technique, number>>;
  /** The rounds since the last gain. */
  idle: number;
  current: Shape;
}

/** Only the techniques that run for as long as they pay. */
export function openEnded({ ratchet, drift, sectors }: Quotas): Quotas {
  const ifAuto = (quota: Quota): Quota => (quota === "auto" ? quota : 0);
  return { ratchet: ifAuto(ratchet), drift: ifAuto(drift), sectors: ifAuto(sectors) };
}

/** Sectors pay best, so enough of them to cover the tree come before each shake. */
function roundOfTechniques(taxonCount: number, { drift }: Quotas): Technique[] {
  const sectors = [...covering("fuse", taxonCount), ...covering("sectors", taxonCount)];
  if (taxonCount <= MOST_TAXA_SHAKEN_WHOLE || drift !== "auto")
    return [...sectors, "ratchet", ...sectors, "drift", "swap"];
  return [...sectors, "swap", ...covering("localDrift", taxonCount), ...sectors, "ratchet", "swap"];
}

/**
 * Takes the techniques in turn, calling `visit` with each tree that they reach in the engine. "auto" ones end after
 * `patience` rounds with no gain. Leaves the engine holding the shortest tree. After a long stretch it returns a
 * bookmark, from which it goes on when called again on that tree.
 */
export function* improve(
  shop: Workshop,
  quotas: Quotas,
  patience: number,
  visit: () => void,
  bookmark?: Bookmark,
): Work<Bookmark | undefined> {
  const { engine, donors = [] } = shop;
  const { tolerance } = engine;
  const leeway = LEEWAY * engine.typicalStep + tolerance;
  const round = roundOfTechniques(engine.taxonCount, quotas).filter(
    (technique) => technique !== "fuse" || donors.length > 0,
  );
  let least = engine.score;
  let shortest = engine.save();
  let { turn = 0, idle = 0, current = shortest } = bookmark ?? {};
  const used = { ...bookmark?.used };
  const isDue = (technique: Technique): boolean => {
    if (technique === "fuse") return idle < patience;
    if (technique === "swap")
      return shop.breadth > 0 && (isDue("ratchet") || isDue("drift") || isDue("sectors"));
    const quota = quotas[technique === "localDrift" ? "drift" : (technique as keyof Quotas)];
    return quota === "auto" ? idle < patience : (used[technique] ?? 0) < quota;
  };
  if (bookmark !== undefined) engine.load(current);
  let budget = STRETCH_BUDGET;
  for (; budget > 0 && round.some(isDue); turn = (turn + 1) % round.length) {
    const technique = round[turn];
    const wasDue = isDue(technique);
    idle += 1 / round.length;
    if (!wasDue) continue;
    used[technique] = (used[technique] ?? 0) + 1;
    budget -= (PASSES[technique] ?? 0.1) * engine.passCost;
    yield* TECHNIQUES[technique](shop);
    visit();
    const { score } = engine;
    if (score < least - tolerance) idle = 0;
    if (score <= least + leeway) current = engine.save();
    else engine.load(current);
    if (score <= least + tolerance) [least, shortest] = [score, current];
    yield least;
  }
  engine.load(shortest);
  return round.some(isDue) ? { turn, used, idle, current } : undefined;
}
