// Gives character lengths on binary trees quickly, through the kernel.
import type { NameIndex } from "../../model/names.js";
import type { CodedCharacter } from "../characters/coding.js";
import { DEFAULT_CRITERION, roundScore } from "../criterion.js";
import { Engine } from "../engine/engine.js";
import { fitsKernel } from "../engine/install.js";
import { MOST_TAXA, packMatrix } from "../engine/packing/pack.js";
import { shapeOf } from "../engine/shape.js";
import type { FlatTree } from "./flat-tree.js";

/** Character lengths from the kernel, which takes binary trees that have every taxon. */
export class KernelScorer {
  /** Made for the first such tree; null if the matrix is too large for it. */
  private engine: Engine | null | undefined;

  constructor(
    private readonly characters: readonly CodedCharacter[],
    private readonly taxa: NameIndex,
    private readonly root: number,
  ) {}

  /** Undefined for a tree that the kernel cannot take. */
  lengthsOn({ nodes, taxa }: FlatTree): number[] | undefined {
    const taxonCount = this.taxa.names.length;
    if (taxa.length !== taxonCount || taxonCount < 3 || taxonCount > MOST_TAXA) return undefined;
    if (nodes.some(({ children }, at) => children.length === 1 || children.length > (at === 0 ? 3 : 2)))
      return undefined;
    if (this.engine === undefined) {
      const packed = packMatrix(this.characters, taxonCount, DEFAULT_CRITERION, { root: this.root });
      this.engine = fitsKernel(packed) ? new Engine(packed) : null;
    }
    this.engine?.load(shapeOf(nodes[0], this.taxa, this.root));
    return this.engine?.lengths().map(roundScore);
  }
}
