// Finds the branches that a user's table names.
import { DataError } from "../model/errors.js";
import { nameKey, unquotedKey } from "../model/names.js";
import { isTip } from "../model/tree.js";
import { suggestion } from "../model/wording.js";
import { type Branch, branchesOf } from "./branches.js";

/** A branch as a user's table gives it. */
export interface BranchName {
  /** A node's number, a tip's name, an inner node's label, or tips joined by "+" for their common ancestor. */
  text: string;
  /** Settles what "3" means on a tree whose tips are named with numbers. */
  by?: "number" | "name";
  /** Where it was written, for messages. */
  source: string;
}

const WHOLE_NUMBER = /^\d+(\.0*)?$/;

function addUnder(branches: Map<string, Branch[]>, key: string, branch: Branch): void {
  if (!branches.get(key)?.push(branch)) branches.set(key, [branch]);
}

/** Finds the branch that leads to a named node. */
export class BranchFinder {
  private readonly byNumber = new Map<number, Branch>();
  private readonly byName = new Map<string, Branch[]>();
  private readonly byUnquotedName = new Map<string, Branch[]>();
  private readonly parents = new Map<Branch, Branch>();

  constructor(root: Branch) {
    for (const branch of branchesOf(root)) {
      this.byNumber.set(branch.number, branch);
      for (const child of branch.children) this.parents.set(child, branch);
      // A number on an inner node is a support value, not its name.
      if (branch.name === undefined || (!isTip(branch) && Number.isFinite(Number(branch.name)))) continue;
      addUnder(this.byName, nameKey(branch.name), branch);
      addUnder(this.byUnquotedName, unquotedKey(branch.name), branch);
    }
  }

  find({ text, by, source }: BranchName): Branch {
    if (text === "") throw new DataError(`${source}: expected a branch, found nothing`);
    if (by === "number") return this.numbered(text, source);
    const isName = this.namesakes(text) !== undefined;
    if (by === undefined && WHOLE_NUMBER.test(text)) {
      if (!isName) return this.numbered(text, source);
      const numbered = this.byNumber.get(Number(text));
      if (numbered !== undefined && numbered !== this.named(text, source)) {
        throw new DataError(
          `${source}: ${text} is one tip's name and another node's number; ` +
            'head the column "edge" for numbers or "tip" for names',
        );
      }
    }
    const names = isName ? [text] : text.split("+");
    return names.map((name) => this.named(name.trim(), source)).reduce((a, b) => this.commonAncestor(a, b));
  }

  /** The branches of this very name, or else those whose names differ from it by quotes alone. */
  private namesakes(name: string): Branch[] | undefined {
    return this.byName.get(nameKey(name)) ?? this.byUnquotedName.get(unquotedKey(name));
  }

  private numbered(text: string, source: string): Branch {
    const branch = WHOLE_NUMBER.test(text) ? this.byNumber.get(Number(text)) : undefined;
    if (branch !== undefined) return branch;
    throw new DataError(`${source}: there is no node "${text}"; the tree's are 1 to ${this.byNumber.size}`);
  }

  private named(name: string, source: string): Branch {
    const found = this.namesakes(name) ?? [];
    if (found.length === 1) return found[0];
    if (found.length > 1) {
      throw new DataError(`${source}: ${found.length} nodes are called "${name}"; use the node's number`);
    }
    throw new DataError(
      `${source}: the tree has no tip or node called "${name}"${suggestion(name, this.byName.keys())}`,
    );
  }

  private commonAncestor(first: Branch, second: Branch): Branch {
    const line = new Set<Branch>();
    for (let node: Branch | undefined = first; node !== undefined; node = this.parents.get(node))
      line.add(node);
    let ancestor = second;
    while (!line.has(ancestor)) ancestor = this.parents.get(ancestor) as Branch;
    return ancestor;
  }
}
