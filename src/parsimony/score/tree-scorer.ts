// Scores given trees against one matrix and criterion.
import { type Matrix, taxonNames } from "../../model/matrix.js";
import { NameIndex } from "../../model/names.js";
import { silentReporter } from "../../model/reporter.js";
import type { TreeNode } from "../../model/tree.js";
import { type CodedCharacter, codeMatrix } from "../characters/coding.js";
import { greatestLength, leastLength, onTaxa } from "../characters/length-bounds.js";
import { type LengthCost, lengthCost } from "../characters/length-costs.js";
import { type Criterion, outgroupPosition, roundScore, scoringTerms } from "../criterion.js";
import { characterLengths } from "./character-lengths.js";
import { type FlatTree, flattenTree } from "./flat-tree.js";
import { type Indices, indicesOf, type Steps } from "./indices.js";
import { KernelScorer } from "./kernel-scorer.js";
import { isAsymmetric, rootedOnOutgroup } from "./rooting.js";

export interface TreeScore extends Indices {
  /** Infinity if there are `forbidding` characters. */
  score: number;
  /** In matrix order; null for a character that is left out. */
  characters: (Steps | null)[];
  /** The numbers of the characters, of weight above 0, whose step matrices allow no reconstruction on the tree. */
  forbidding: number[];
  /** The tree's taxa, by their rows in the matrix. */
  taxa: number[];
}

/** What a character's length is measured against. It depends on which taxa the tree has. */
interface Scale {
  least: number;
  greatest: number;
  cost: LengthCost;
}

/** Scores any number of trees against one matrix. */
export class TreeScorer {
  readonly characters: CodedCharacter[];
  readonly names: NameIndex;
  /** Some step matrix is asymmetric. */
  readonly needsRoot: boolean;
  private readonly kernel: KernelScorer;
  private latest?: { taxa: string; scales: Scale[] };

  constructor(
    readonly matrix: Matrix,
    readonly criterion: Criterion,
    reporter = silentReporter,
  ) {
    this.names = new NameIndex(taxonNames(matrix));
    const root = outgroupPosition(criterion, this.names.names);
    this.characters = codeMatrix(matrix, criterion, reporter);
    this.needsRoot = this.characters.some(isAsymmetric);
    this.kernel = new KernelScorer(this.characters, this.names, root);
  }

  /** The tree as it is scored: rooted on the outgroup if the root matters. `source` names it in messages. */
  private prepare(root: TreeNode, source?: string): FlatTree {
    const tree = flattenTree(root, this.names, source);
    return this.needsRoot ? rootedOnOutgroup(tree, this.names, this.criterion.outgroup) : tree;
  }

  score(root: TreeNode, source?: string): TreeScore {
    const tree = this.prepare(root, source);
    const lengths = this.kernel.lengthsOn(tree) ?? characterLengths(this.characters, tree);
    const scales = this.scalesOn(tree.taxa);
    const characters: (Steps | null)[] = this.matrix.characters.map(() => null);
    const forbidding: number[] = [];
    let score = 0;
    this.characters.forEach(({ position, weight }, at) => {
      const { least, greatest, cost } = scales[at];
      characters[position] = { least, length: lengths[at], greatest, weight };
      if (weight === 0) return;
      score += weight * cost(lengths[at]);
      if (lengths[at] === Infinity) forbidding.push(this.matrix.characters[position].number);
    });
    const indices = indicesOf(characters.filter((steps) => steps !== null));
    return { score: roundScore(score), ...indices, characters, forbidding, taxa: tree.taxa };
  }

  /** Whether every tree has the same score under the other criterion. */
  agreesWith(other: Criterion): boolean {
    const rootOf = (of: Criterion): number => outgroupPosition(of, this.names.names);
    return (
      JSON.stringify(scoringTerms(this.criterion)) === JSON.stringify(scoringTerms(other)) &&
      (!this.needsRoot || rootOf(this.criterion) === rootOf(other))
    );
  }

  private scalesOn(rows: readonly number[]): Scale[] {
    const taxa = rows.join();
    if (this.latest?.taxa !== taxa) {
      const scales = this.characters.map((whole) => {
        const character = rows.length === whole.states.length ? whole : onTaxa(whole, rows);
        const cost = lengthCost(character, this.criterion);
        return { least: leastLength(character), greatest: greatestLength(character), cost };
      });
      this.latest = { taxa, scales };
    }
    return this.latest.scales;
  }
}
