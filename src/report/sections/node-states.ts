// Finds every character's most parsimonious states on every node, quickly enough for a large matrix.
import { packBlocks } from "../../ancestors/common/blocks.js";
import { linkTree } from "../../ancestors/linked-tree.js";
import { reconstructAncestors } from "../../ancestors/parsimony.js";
import { isShownIn, statesText } from "../../ancestors/state-names.js";
import { type Cell, MISSING } from "../../model/cells.js";
import { keepColumns } from "../../model/columns.js";
import { type Matrix, taxonNames } from "../../model/matrix.js";
import { NameIndex } from "../../model/names.js";
import { numberNodes, type TreeNode } from "../../model/tree.js";
import { codeMatrix } from "../../parsimony/characters/coding.js";
import { DEFAULT_CRITERION, type GapTreatment } from "../../parsimony/criterion.js";
import { flattenTree, NONE } from "../../parsimony/score/flat-tree.js";

/**
 * For each character, excluded ones too, the cell of each node in the order of their numbers. They are those of
 * `reconstructAncestors`, which takes only the characters that cannot be done 32 at a time.
 */
export function nodeStates(given: Matrix, root: TreeNode, gap: GapTreatment): Cell[][] {
  const matrix = {
    ...given,
    characters: given.characters.map((character) => ({ ...character, excluded: false, weight: 1 })),
  };
  const criterion = { ...DEFAULT_CRITERION, gap };
  const tree = linkTree(flattenTree(root, new NameIndex(taxonNames(matrix))));
  const tips = [...tree.rows].filter((row) => row !== NONE).map((row) => matrix.taxa[row].cells);
  const inner = [...tree.rows.keys()].filter((node) => tree.rows[node] === NONE);
  const columns = matrix.characters.map((_, position) => tips.map((cells) => cells[position]));

  const forbidden = new Set<number>();
  for (const block of packBlocks(codeMatrix(matrix, criterion), ({ position }) => forbidden.add(position))) {
    const sets = block.statesOn(tree);
    block.characters.forEach((character, lane) => {
      const { position, symbols } = character;
      const isKnown = !forbidden.has(position) && isShownIn(matrix, character, tree.taxa);
      for (const node of inner) {
        const states: number[] = [];
        for (let state = 0; state < symbols.length; state++)
          if ((sets[node * block.planes + state] >>> lane) & 1) states.push(state);
        columns[position].push(isKnown ? statesText(matrix, character, states) : MISSING);
      }
    });
  }

  const rest = [...columns.keys()].filter((position) => columns[position].length === tips.length);
  if (rest.length === 0) return columns;
  const { cells } = reconstructAncestors(keepColumns(matrix, rest), root, {
    ...criterion,
    continuous: "raw",
  });
  for (const node of [...numberNodes(root).keys()].slice(tips.length))
    rest.forEach((position, place) => void columns[position].push((cells.get(node) as Cell[])[place]));
  return columns;
}
