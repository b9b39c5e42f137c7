// Reads and writes the Newick text in which records hold trees.
import { DataError } from "./errors.js";
import { isTip, type TreeNode, tipsOf } from "./tree.js";

const TOKEN = /\s*(?:\[[^\]]*\]\s*)*(?:([(),:;])|'((?:[^']|'')*)'|([^\s(),:;'[\]]+)|$)/y;

/** One tree, as the `newick` field of a record holds it. Names are kept as written, less their quotes. */
export function parseNewick(text: string): TreeNode {
  const root: TreeNode = { children: [] };
  const open: TreeNode[] = [];
  let node = root;
  let expectsLength = false;
  const fail = (at: number, problem: string): never => {
    throw new DataError(`bad Newick tree at character ${at + 1}: ${problem}`);
  };
  for (let at = 0; ; at = TOKEN.lastIndex) {
    TOKEN.lastIndex = at;
    const [, mark, quoted, word] = TOKEN.exec(text) ?? fail(at, "an unclosed quote or comment");
    if (expectsLength) {
      node.length = Number(word);
      if (!Number.isFinite(node.length)) fail(at, "expected a branch length");
      expectsLength = false;
    } else if (quoted !== undefined || word !== undefined) {
      if (node.name !== undefined || node.length !== undefined) fail(at, "expected a comma or a bracket");
      node.name = word ?? quoted.replaceAll("''", "'");
    } else if (mark === ":") {
      if (node.length !== undefined) fail(at, "a second length for one branch");
      expectsLength = true;
    } else if (mark === "(" || mark === ",") {
      if (mark === "(" && (!isTip(node) || node.name !== undefined)) fail(at, 'expected a comma before "("');
      if (mark === "(") open.push(node);
      node = { children: [] };
      (open.at(-1) ?? fail(at, "a comma outside brackets")).children.push(node);
    } else if (mark === ")") {
      node = open.pop() ?? fail(at, 'a ")" with no "("');
    } else {
      if (open.length > 0) fail(at, 'expected ")"');
      if (isTip(root) && root.name === undefined) fail(at, "it is empty");
      return text.slice(TOKEN.lastIndex).trim() === ""
        ? root
        : fail(TOKEN.lastIndex, 'there is more after ";"');
    }
  }
}

/** A name as Newick and NEXUS want it: underscores for spaces where that is enough, else in quotes. */
export function quoteName(name: string): string {
  return /^[\p{L}\p{N}_.]+( [\p{L}\p{N}_.]+)*$/u.test(name)
    ? name.replaceAll(" ", "_")
    : `'${name.replaceAll("'", "''")}'`;
}

// Support values such as -12 or 95/100 are read as labels only when bare.
const BARE_LABEL = /^[-+.\d/]+$/;

export function formatNewick(root: TreeNode): string {
  const parts: string[] = [];
  const pending: (TreeNode | string)[] = [";", root];
  for (let item = pending.pop(); item !== undefined; item = pending.pop()) {
    if (typeof item === "string") {
      parts.push(item);
      continue;
    }
    const { name, length, children } = item;
    const label = name === undefined ? "" : !isTip(item) && BARE_LABEL.test(name) ? name : quoteName(name);
    const suffix = length === undefined ? label : `${label}:${length}`;
    if (isTip(item)) {
      parts.push(suffix);
      continue;
    }
    pending.push(`)${suffix}`);
    for (let child = children.length - 1; child >= 0; child--) {
      pending.push(children[child], child > 0 ? "," : "(");
    }
  }
  return parts.join("");
}

export function renamedNewick(newick: string, rename: (name: string) => string): string {
  const root = parseNewick(newick);
  for (const tip of tipsOf(root)) tip.name = tip.name && rename(tip.name);
  return formatNewick(root);
}
