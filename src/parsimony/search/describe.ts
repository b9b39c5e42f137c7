// Writes the trees of a search as Newick.
import { formatNewick, parseNewick, quoteName } from "../../model/newick.js";
import { outgroupRooting } from "../../model/outgroup.js";
import type { CollapseRule, Engine } from "../engine/engine.js";
import { newickOf, type Shape } from "../engine/shape.js";
import type { Problem } from "./problem.js";
import { type BaseTask, onEngine } from "./task.js";
import type { TreeBuffer } from "./tree-buffer.js";
import { isPauseWanted, regardless, type Work } from "./work.js";

export interface FoundTree {
  newick: string;
  resolved?: string;
}

export type TreeWriter = (shape: Shape, collapsed?: Uint8Array) => string;

/** Trees are rooted on the problem's outgroup. */
export function treeWriter({ names, packed, wideOutgroup }: Problem): TreeWriter {
  const labels = names.map(quoteName);
  return (shape, collapsed) => {
    const newick = newickOf(shape, labels, packed.root, collapsed);
    return wideOutgroup ? formatNewick(outgroupRooting(parseNewick(newick), wideOutgroup).root) : newick;
  };
}

export function describeTree(engine: Engine, shape: Shape, rule: CollapseRule, write: TreeWriter): FoundTree {
  engine.load(shape);
  engine.collapse(rule);
  const newick = write(shape, engine.collapsed);
  return engine.collapsed.includes(1) ? { newick, resolved: write(shape) } : { newick };
}

/** The buffer's trees in their lasting order, with the consensus where they cannot show it. */
export function withConsensus(
  trees: readonly FoundTree[],
  buffer: TreeBuffer,
  write: TreeWriter,
): { trees: FoundTree[]; strictConsensus?: string } {
  const sorted = trees.toSorted((a, b) => (a.newick < b.newick ? -1 : 1));
  if (!buffer.lostDissent) return { trees: sorted };
  const { shape, collapsed } = buffer.agreement.consensus();
  return { trees: sorted, strictConsensus: write(shape, collapsed) };
}

export interface DescriptionTask extends BaseTask {
  kind: "description";
  shapes: Shape[];
  collapse: CollapseRule;
}

/** A search that is stopped still writes its trees. */
export function performDescription(task: DescriptionTask): Work<FoundTree[]> {
  const write = treeWriter(task.problem);
  function* describeAll(engine: Engine): Work<FoundTree[]> {
    const trees: FoundTree[] = [];
    for (const shape of task.shapes) {
      trees.push(describeTree(engine, shape, task.collapse, write));
      if (isPauseWanted()) yield;
    }
    return trees;
  }
  return onEngine(task, (engine) => regardless(describeAll(engine)));
}
