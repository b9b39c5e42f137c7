// mx-rogue on 1,000 trees of 200 taxa, from a few plain rogues to trees that agree on little.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import alea from "seedrandom/lib/alea.js";
import { time } from "../report.mjs";

const [TAXA, TREES] = [200, 1000];

/** @typedef {{ name?: string, children: Node[] }} Node */

/** @type {[label: string, rogues: number, swaps: number][]} */
const CASES = [
  ["20 rogues", 20, 0],
  ["20 rogues and 10 local swaps in each tree", 20, 10],
  ["random trees", TAXA - 2, 0],
];

/** @param {Node} node @returns {string} */
const newickOf = (node) => node.name ?? `(${node.children.map(newickOf)})`;

/** Every tree grows alike until only the rogues are left to add. @param {number} rogues @param {number} swaps @param {number} number */
function tree(rogues, swaps, number) {
  const [shared, own] = [alea("backbone"), alea(`tree ${number}`)];
  /** @type {Node[]} */
  const nodes = [{ name: "t0", children: [] }];
  for (let taxon = 1; taxon < TAXA; taxon++) {
    const host = nodes[Math.floor((taxon < TAXA - rogues ? shared() : own()) * nodes.length)];
    const children = [{ ...host }, { name: `t${taxon}`, children: [] }];
    Object.assign(host, { name: undefined, children });
    nodes.push(...children);
  }
  for (let done = 0; done < swaps; ) {
    const { children } = nodes[Math.floor(own() * nodes.length)];
    if (!children[0]?.children.length) continue;
    [children[0].children[0], children[1]] = [children[1], children[0].children[0]];
    done++;
  }
  return `${newickOf(nodes[0])};\n`;
}

/** @param {number} rogues @param {number} swaps */
export const treeFile = (rogues, swaps) =>
  Array.from({ length: TREES }, (_, number) => tree(rogues, swaps, number)).join("");

export function run() {
  const folder = mkdtempSync(join(tmpdir(), "mx-bench-"));
  const file = join(folder, "trees.tre");
  try {
    for (const [label, rogues, swaps] of CASES) {
      writeFileSync(file, treeFile(rogues, swaps));
      for (const rule of ["strict", "majority"]) {
        time(`${label}, ${rule}`, `mx-read '${file}' | mx-rogue --rule ${rule} > /dev/null`, {
          rounds: 1,
          atMost: 10,
        });
      }
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}
