// Turns the witnesses of a consensus into Bremer records.
import type { Matrix } from "../../model/matrix.js";
import { NameIndex } from "../../model/names.js";
import { parseNewick } from "../../model/newick.js";
import { isTip, preorder, tipNames } from "../../model/tree.js";
import type { BremerRecord } from "../../stream/records/index.js";
import { codeMatrix } from "../characters/coding.js";
import { lengthCost } from "../characters/length-costs.js";
import { type Criterion, roundScore } from "../criterion.js";
import type { Engine } from "../engine/engine.js";
import type { Shape } from "../engine/shape.js";
import type { Challenge } from "../search/consensus/challenge.js";
import type { Survey } from "../search/consensus/survey.js";
import { treeWriter } from "../search/describe.js";
import type { Problem } from "../search/problem.js";

/** Gives what each character adds to a tree's score. */
function costsOn(engine: Engine, matrix: Matrix, criterion: Criterion): (shape: Shape) => number[] {
  const characters = codeMatrix(matrix, criterion);
  const costs = characters.map((character) => lengthCost(character, criterion));
  return (shape) => {
    engine.load(shape);
    return engine
      .lengths()
      .map((length, at) => characters[at].weight && characters[at].weight * costs[at](length));
  };
}

/** In the order in which the consensus opens its brackets. Relative support is measured from `best`. */
export function bremerRecords(
  { survey, challenge, best }: { survey: Survey; challenge: Challenge; best: Shape },
  problem: Problem,
  matrix: Matrix,
  criterion: Criterion,
): BremerRecord[] {
  const { engine } = survey;
  const write = treeWriter(problem);
  const taxa = new NameIndex(problem.names);
  const { shape, collapsed } = survey.buffer.agreement.consensus();
  // Where the root lies on a branch of the consensus, the ingroup's side comes last, and names it.
  const groups = new Map<number, number[]>();
  for (const node of preorder(parseNewick(write(shape, collapsed)))) {
    if (isTip(node)) continue;
    const members = taxa.findAll(tipNames(node), "the consensus").sort((a, b) => a - b);
    groups.set(engine.hashOf(members), members);
  }
  const costsOf = costsOn(engine, matrix, criterion);
  const bestCosts = costsOf(best);
  return [...groups].flatMap(([group, members]): BremerRecord[] => {
    const witness = survey.witnesses.of.get(group);
    const named = { type: "bremer" as const, taxa: members.map((taxon) => problem.names[taxon]) };
    if (witness?.shape === undefined)
      return challenge.fronts.required.has(group) ? [{ ...named, value: null, relative: null }] : [];
    const rise = costsOf(witness.shape).reduce((sum, cost, at) => sum + Math.max(0, cost - bestCosts[at]), 0);
    // Only a change that a step matrix forbids does away with this group.
    if (!Number.isFinite(rise)) return [{ ...named, value: null, relative: null }];
    // A difference has fewer sound digits than the scores themselves.
    const value = Number((roundScore(witness.score) - roundScore(survey.score)).toPrecision(10));
    const incomplete = challenge.wasCutShort(group);
    const relative = Number(Math.min(1, value / rise).toPrecision(6));
    return [
      { ...named, value, relative, witness: write(witness.shape), incomplete: incomplete || undefined },
    ];
  });
}
