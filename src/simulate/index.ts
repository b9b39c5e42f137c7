import { formatNewick } from "../formats/newick.js";
import { randomBelow, randomFor } from "../model/random.js";
import { isTip, numberNodes, preorder } from "../model/tree.js";
import { createDataset, type Dataset } from "../stream/dataset.js";
import type { StreamRecord } from "../stream/records/index.js";
import { drawBirthDeathTree, drawnTipNames } from "./birth-death.js";

const RATE = 0.1;

export function simulateBinary(tips: number, characters: number, seed: number, replicate: number): Dataset {
  const random = randomFor(seed, replicate);
  const root = drawBirthDeathTree({ tips, birth: 1, death: 0 }, random);
  const timeNewick = formatNewick(root);
  const roots = Array.from({ length: characters }, () => String(randomBelow(random, 2)));
  const states = new Map([[root, roots]]);
  for (const node of preorder(root)) {
    for (const child of node.children) {
      child.length = (child.length ?? 0) * RATE;
      const chance = -Math.expm1(-2 * child.length) / 2;
      states.set(
        child,
        (states.get(node) ?? []).map((state) => (random() < chance ? String(1 - Number(state)) : state)),
      );
    }
  }
  const nodes = [...numberNodes(root)];
  const tipCells = new Map([...states].map(([node, cells]) => [node.name, cells]));
  const branchRates = nodes.map(([node]) => (node === root ? null : RATE));
  const records: StreamRecord[] = [
    ...roots.map((state, index) => ({
      type: "character" as const,
      number: index + 1,
      kind: "discrete" as const,
      ordered: false,
      weight: 1,
      partition: 1,
      category: 1,
      rate: 1,
      root: state,
    })),
    ...drawnTipNames(tips).map((name) => ({ type: "taxon" as const, name, cells: tipCells.get(name) ?? [] })),
    { type: "tree", role: "true", newick: formatNewick(root), timeNewick, branchRates, ancestors: true },
    {
      type: "model",
      model: "mk",
      partition: 1,
      states: 2,
      q: [
        [-1, 1],
        [1, -1],
      ],
      rates: "equal",
      categoryRates: [1],
    },
    ...nodes
      .filter(([node]) => !isTip(node))
      .map(([node, number]) => ({ type: "node" as const, number, cells: states.get(node) ?? [] })),
  ];
  const dataset = createDataset(`sim-${replicate}`, records);
  return { ...dataset, header: { ...dataset.header, replicate } };
}
