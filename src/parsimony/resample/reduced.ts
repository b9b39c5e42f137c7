// The consensus of a replicate's shortest trees once the rogue taxa are pruned from each. Pruning their consensus
// instead would not bring back the groups that a rogue had collapsed.
import type { Engine, Move } from "../engine/engine.js";
import { childrenAt, innerNodes, type Shape, taxonCountOf } from "../engine/shape.js";
import type { Work } from "../search/work.js";

const NONE = -1;
const MOST_SWEPT = 2;
const MOST_NEIGHBOURS = 400;

/** The same numbering, with some inner nodes left unused. */
function withoutTaxa(shape: Shape, taxa: readonly number[]): Shape {
  const pruned = shape.slice();
  const standIns = Int32Array.from({ length: shape.length + 1 }, (_, node) => node);
  for (const taxon of taxa) standIns[taxon] = NONE;
  for (const node of innerNodes(shape).reverse()) {
    const at = childrenAt(shape, node);
    const children = [standIns[shape[at]], standIns[shape[at + 1]]];
    if (children.includes(NONE)) standIns[node] = Math.max(...children);
    else pruned.set(children, at);
  }
  pruned[0] = standIns[shape[0]];
  return pruned;
}

/** An even sample of the moves that cost nothing, apart from those of a rogue alone. */
function* freeMoves(engine: Engine, rogues: readonly number[]): Work<Move[]> {
  const moves: Move[] = [];
  engine.useHorizon(0);
  for (const cut of engine.edges().filter((node) => !rogues.includes(node))) {
    engine.kernel.forgetTies();
    engine.recordTies(cut);
    moves.push(...engine.ties().map(({ move }) => move));
    yield;
  }
  const stride = Math.ceil(moves.length / MOST_NEIGHBOURS);
  return moves.filter((_, at) => at % stride === 0);
}

/** As a tree with nodes to leave out. `rogues` must not include the root. */
export function* reducedConsensus(
  engine: Engine,
  shortest: readonly Shape[],
  rogues: readonly number[],
): Work<{ shape: Shape; collapsed: Uint8Array }> {
  const trees = [...shortest];
  for (const shape of shortest.slice(-MOST_SWEPT)) {
    engine.load(shape);
    for (const move of yield* freeMoves(engine, rogues)) {
      engine.load(shape);
      engine.apply(move);
      trees.push(engine.save());
    }
  }
  const taxonCount = taxonCountOf(shortest[0]);
  let shape = shortest[0];
  let standing: Set<number> | undefined;
  for (const tree of trees) {
    shape = withoutTaxa(tree, rogues);
    engine.load(shape);
    engine.collapse("min");
    const supported = innerNodes(shape).filter((node) => !engine.collapsed[node]);
    standing = new Set(
      supported.map((node) => engine.groupHashes[node]).filter((group) => standing?.has(group) ?? true),
    );
    yield;
  }
  const collapsed = engine.collapsed.map((_, node) =>
    Number(node >= taxonCount && !standing?.has(engine.groupHashes[node])),
  );
  return { shape, collapsed };
}
