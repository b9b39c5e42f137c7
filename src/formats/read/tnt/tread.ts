// Reads trees in TNT's notation, and their tags.
import type { DataError } from "../../../model/errors.js";
import type { TreeNode } from "../../../model/tree.js";
import type { FileTree } from "../contents.js";
import type { Scanner } from "../text/scanner.js";
import { atCommandEnd, isCommandNext, skipCommand, skipTitle } from "./commands.js";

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
    else if (tag && /[^/]/.test(tag)) scanner.warn("the tags of tips are not kept");
    const length = scanner.match(/:\s*-?(\d+\.?\d*|\.\d+)(e[-+]?\d{1,2})?/iy);
    if (length !== undefined) node.length = Number(length.slice(1));
    if (open.length === 0) return node;
    open[open.length - 1].children.push(node);
  }
}

/** The trees of a file. Each method reads one command, from after its name. */
export class TntTrees {
  readonly trees: FileTree[] = [];
  readonly faults: DataError[] = [];
  /** The number of the tree that takes tags, and how many trees there were when it last took one. */
  private target: number | undefined;
  private countWhenTagged = 0;

  constructor(private readonly scanner: Scanner) {}

  /** `taxa` are those of the file's own matrix, if it has one. */
  tread(taxa: readonly string[] | undefined): void {
    const { scanner } = this;
    const fault = scanner.attempt(() => {
      skipTitle(scanner, /[(;]/y);
      while (!atCommandEnd(scanner) && !isCommandNext(scanner)) {
        const at = scanner.at;
        const root = readTree(scanner);
        this.trees.push({ root, where: () => scanner.where(at), firstNumber: 0, numbered: taxa });
        scanner.take("*");
      }
    });
    if (fault === undefined) return;
    this.faults.push(fault);
    skipCommand(scanner);
  }

  /** `*N` chooses a tree and `*!` the last, `+NODE text` adds to a label, and `-` clears. Other forms only display. */
  ttags(at: number): void {
    const { scanner, trees } = this;
    const words = skipCommand(scanner);
    const [, chosen] = /^\*\s*(!|\d+)/.exec(words) ?? [];
    const [, node, text] = /^\+\s*(\d+)\s*(.*)$/s.exec(words) ?? [];
    if (chosen !== undefined) this.target = chosen === "!" ? trees.length - 1 : Number(chosen);
    else if (node !== undefined) this.addTag(Number(node), text.trim(), at);
    else if (words.startsWith("-")) {
      // Where files were joined, an earlier file's tree keeps its tags.
      if (this.countWhenTagged === trees.length) trees[this.target ?? 0]?.tags?.clear();
      this.target = undefined;
    } else if (/^[+<]/.test(words))
      scanner.warn(`this form of ttags ${words[0]} is not understood, and is passed over`, at);
  }

  private addTag(node: number, text: string, at: number): void {
    const { scanner, trees, target } = this;
    const tree = trees[target ?? 0];
    // TNT puts "/" between several measures, even on a node that has none of them.
    if (/^\/*$/.test(text) && !tree?.tags?.has(node)) return;
    if (tree === undefined || this.faults.length > 0) {
      scanner.warn("ttags are not kept, as their tree has not been read", at);
      return;
    }
    if (target === undefined && trees.length > 1)
      scanner.warn("no ttags * chooses a tree, so the tags go to the first", at);
    tree.tags ??= new Map();
    tree.tags.set(node, (tree.tags.get(node) ?? "") + text);
    this.countWhenTagged = trees.length;
  }
}
