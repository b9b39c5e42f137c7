// Gives a sector the shape that another tree has there. Unlike fusing, this needs no group in common, so a few
// fossils that lie elsewhere in the donor do not stand in its way.
import { type Random, randomBelow } from "../../model/random.js";
import type { Engine } from "../engine/engine.js";
import { childrenAt, innerNodes, type Shape } from "../engine/shape.js";

const NONE = -1;

/** A tree to copy from. */
export class Donor {
  private readonly childrenFirst: number[];
  /** For each node, the part of the new sector that stands for its subtree. */
  private readonly standIns: Int32Array;

  constructor(readonly shape: Shape) {
    this.childrenFirst = innerNodes(shape).reverse();
    this.standIns = new Int32Array(shape.length + 1);
  }

  /** The engine's sector, whose shape is `own`, with its leaves joined as the donor joins one taxon from each. */
  shapeFor(engine: Engine, own: Shape, random: Random): Shape {
    const { shape, standIns } = this;
    const { taxonCount, isLeaf } = engine;
    const joints: number[] = [];
    standIns.fill(NONE);
    for (const node of engine.edges()) {
      if (!isLeaf[node]) joints.push(node);
      else {
        let taxon = node;
        while (taxon >= taxonCount) taxon = own[childrenAt(own, taxon) + randomBelow(random, 2)];
        standIns[taxon] = node;
      }
    }
    const copy = own.slice();
    for (const node of this.childrenFirst) {
      const at = childrenAt(shape, node);
      const left = standIns[shape[at]];
      const right = standIns[shape[at + 1]];
      if (left === NONE || right === NONE) standIns[node] = Math.max(left, right);
      else {
        standIns[node] = joints.pop() as number;
        copy[childrenAt(copy, standIns[node])] = left;
        copy[childrenAt(copy, standIns[node]) + 1] = right;
      }
    }
    copy[0] = standIns[shape[0]];
    return copy;
  }
}
