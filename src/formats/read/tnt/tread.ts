// Reads trees in TNT's notation.
import type { TreeNode } from "../../../model/tree.js";
import type { FileTree } from "../contents.js";
import type { Scanner } from "../text/scanner.js";
import { atCommandEnd, skipTitle } from "./commands.js";

/** Blanks separate the children. A node may be followed by `:length`, or by a tag such as `=95`. */
function readTree(scanner: Scanner): TreeNode {
  scanner.expect("(", "to start a tree");
  const open: TreeNode[] = [{ children: [] }];
  for (;;) {
    if (scanner.take(",")) continue;
    if (scanner.take("(")) {
      open.push({ children: [] });
      continue;
    }
    const closes = open[open.length - 1].children.length > 0 && scanner.take(")");
    const node: TreeNode = closes
      ? (open.pop() as TreeNode)
      : {
          name: scanner.requireWord("(),;*=:", 'a taxon or ")" in the tree').replace(/(?<=.)_?@.*/, ""),
          children: [],
        };
    const tag = scanner.match(/=[^\s(),;*:]*/y)?.slice(1);
    if (closes && tag) node.name = tag;
    const length = scanner.match(/:\s*-?(\d+\.?\d*|\.\d+)(e[-+]?\d{1,2})?/iy);
    if (length !== undefined) node.length = Number(length.slice(1));
    if (open.length === 0) return node;
    open[open.length - 1].children.push(node);
  }
}

/** From after the word `tread`. `taxa` are those of the file's own matrix, if it has one. */
export function readTread(scanner: Scanner, taxa: readonly string[] | undefined): FileTree[] {
  skipTitle(scanner, /[(;]/y);
  const trees: FileTree[] = [];
  while (!atCommandEnd(scanner)) {
    const at = scanner.at;
    trees.push({ root: readTree(scanner), where: () => scanner.where(at), firstNumber: 0, numbered: taxa });
    scanner.take("*");
  }
  return trees;
}
