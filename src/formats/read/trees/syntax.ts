// Trees as files have them. The stream's own trees are always clean, and newick.ts reads those.
import { isTip, type TreeNode } from "../../../model/tree.js";
import type { FileContents, FileTree } from "../contents.js";
import { excerpt, parseDecimal, type Scanner } from "../text/scanner.js";
import { Annotations } from "./annotations.js";

const STOPS = "(),:;";

function readLength(scanner: Scanner): number | undefined {
  const at = scanner.nextStart();
  const word = scanner.word(STOPS);
  // R's ape writes NaN or NA for a length that it lacks.
  if (word === "NaN" || word === "NA") return undefined;
  const length = parseDecimal(word ?? "");
  if (length !== undefined) return length;
  scanner.at = at;
  throw scanner.expected("a branch length");
}

/** The label and the length. Bare words on one line make one name, as in (Homo sapiens,Pan). */
function readNodeEnd(scanner: Scanner, node: TreeNode): void {
  let name = scanner.word(STOPS);
  while (name !== undefined && !scanner.wasQuoted && !scanner.skipBlank()) {
    const next = scanner.word(`${STOPS}'`);
    if (next === undefined) break;
    name += ` ${next}`;
  }
  if (name) node.name = name;
  else if (isTip(node)) throw scanner.expected("a taxon's name");
  if (scanner.take(":")) node.length = readLength(scanner);
}

/** One tree, up to but not including its semicolon. */
export function readNewickTree(scanner: Scanner, annotations?: Annotations): TreeNode {
  try {
    return readNodes(scanner, annotations);
  } finally {
    scanner.comments = undefined;
  }
}

function readNodes(scanner: Scanner, annotations: Annotations | undefined): TreeNode {
  if (scanner.peek() !== "(") throw scanner.expected('"(" to start a tree');
  const open: TreeNode[] = [];
  const comments: string[] = [];
  scanner.comments = comments;
  for (;;) {
    while (scanner.take("(")) open.push({ children: [] });
    let node: TreeNode = { children: [] };
    for (;;) {
      readNodeEnd(scanner, node);
      scanner.skipBlank();
      if (comments.length > 0) annotations?.read(node, comments.splice(0), open.length === 0);
      const parent = open.at(-1);
      if (parent === undefined) return node;
      parent.children.push(node);
      if (scanner.take(",")) break;
      if (!scanner.take(")")) throw scanner.expected('"," or ")" in the tree');
      node = open.pop() as TreeNode;
    }
  }
}

/** A file of Newick trees. The last semicolon may be left out, and so may those at the ends of lines. */
export function readNewickFile(scanner: Scanner): FileContents {
  const trees: FileTree[] = [];
  const annotations = new Annotations(scanner);
  // PHYLIP's tree files may open with their count.
  scanner.match(/\d+(?=[ \t]*\n)/y);
  while (scanner.peek() !== "") {
    const at = scanner.at;
    trees.push({
      root: readNewickTree(scanner, annotations),
      where: () => scanner.where(at),
      firstNumber: 1,
    });
    const next = scanner.peek();
    if (next === "(" && !/\n\s*$/.test(scanner.text.slice(Math.max(at, scanner.at - 80), scanner.at))) {
      throw scanner.error(`expected ";" after the tree, found ${excerpt(next)}`);
    }
    if (next !== "" && next !== "(") scanner.expect(";", "after the tree");
    while (scanner.take(";"));
  }
  annotations.report();
  return { trees };
}
