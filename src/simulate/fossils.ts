// Places fossils on a tree's branches.
import { DataError } from "../model/errors.js";
import { nameKey } from "../model/names.js";
import type { Random } from "../model/random.js";
import { tipNames } from "../model/tree.js";
import { BranchFinder, type BranchName } from "./branch-names.js";
import { type Branch, branchesOf, describeBranch, renumber, tidy } from "./branches.js";
import { exponential } from "./draws.js";

const MOST_FOSSILS = 100_000;
// Tree files round their lengths, so an age may miss its branch by this share of the tree's height.
const AGE_TOLERANCE = 1e-6;

/** A row of a user's table of fossils. */
export interface FossilFind {
  branch: BranchName;
  age: number;
  name?: string;
}

export interface Fossil {
  name: string;
  branch: Branch;
  age: number;
  /** The share of the branch, from its rootward end, that lies before it. */
  position: number;
  /** Its own tip, once it is a taxon. */
  tip?: Branch;
}

/** Gives fossil_1, fossil_2 …, passing over the names that are taken. */
function fossilNamer(taken: ReadonlySet<string>): () => string {
  let count = 0;
  return () => {
    do count++;
    while (taken.has(nameKey(`fossil_${count}`)));
    return `fossil_${count}`;
  };
}

function positionOf({ branch: { source }, age }: FossilFind, branch: Branch, root: Branch): number {
  const length = Math.max(branch.length ?? 0, 0);
  const oldest = branch.age + length;
  const slack = AGE_TOLERANCE * root.age;
  if (age >= branch.age - slack && age <= oldest + slack) {
    return length === 0 ? 1 : Math.min(1, Math.max(0, (oldest - age) / length));
  }
  const span = [oldest, branch.age].map((end) => Number(end.toPrecision(10))).join(" to ");
  throw new DataError(
    `${source}: a fossil of age ${age} lies outside ${describeBranch(branch)}, which runs from age ${span}; ` +
      "ages count back from the youngest tip, or on a tree from mx-date from the present",
  );
}

export function placeFossils(root: Branch, finds: readonly FossilFind[]): Fossil[] {
  const taken = new Set(tipNames(root).map(nameKey));
  for (const { name, branch } of finds) {
    if (name === undefined) continue;
    if (taken.has(nameKey(name))) {
      throw new DataError(`${branch.source}: a tip or another fossil is already called "${name}"`);
    }
    taken.add(nameKey(name));
  }
  const nextName = fossilNamer(taken);
  const finder = new BranchFinder(root);
  return finds.map((find) => {
    const branch = finder.find(find.branch);
    return { name: find.name ?? nextName(), branch, age: find.age, position: positionOf(find, branch, root) };
  });
}

/** A Poisson process along every branch but the root's stem. */
export function drawFossils(root: Branch, rate: number, random: Random): Fossil[] {
  const branches = branchesOf(root).slice(1);
  const expected = rate * branches.reduce((sum, branch) => sum + (branch.length ?? 0), 0);
  if (expected > MOST_FOSSILS) {
    throw new DataError(
      `--fossil-rate ${rate} would give about ${Math.round(expected)} fossils, and the most is ${MOST_FOSSILS}`,
    );
  }
  const nextName = fossilNamer(new Set(tipNames(root).map(nameKey)));
  const fossils: Fossil[] = [];
  for (const branch of branches) {
    const length = branch.length ?? 0;
    for (let at = exponential(random) / rate; at < length; at += exponential(random) / rate) {
      fossils.push({ name: nextName(), branch, age: branch.age + length - at, position: at / length });
    }
  }
  return fossils;
}

/** The fossils of each branch, oldest first. */
export function fossilsByBranch(fossils: readonly Fossil[]): Map<Branch, Fossil[]> {
  const groups = new Map<Branch, Fossil[]>();
  for (const fossil of fossils.toSorted((a, b) => a.position - b.position)) {
    const group = groups.get(fossil.branch);
    if (group === undefined) groups.set(fossil.branch, [fossil]);
    else group.push(fossil);
  }
  return groups;
}

/** Cuts a branch at its fossils, and returns the rootward piece. */
function cutAtFossils(branch: Branch, fossils: readonly Fossil[]): Branch {
  const { length = 0, rate } = branch;
  let below = branch;
  let end = 1;
  for (const fossil of fossils.toReversed()) {
    const { name, age, position } = fossil;
    below.length = tidy((end - position) * length);
    fossil.tip = { name, length: 0, children: [], number: 0, age, rate };
    below = { children: [below, fossil.tip], number: 0, age, rate };
    end = position;
    fossil.branch = below;
    fossil.position = 1;
  }
  if (below !== branch) below.length = tidy(end * length);
  return below;
}

/**
 * Makes each fossil a tip of length 0 at a new node, as BEAST and RevBayes write sampled ancestors, and returns
 * the new root. The nodes are renumbered, and each fossil then lies at the end of the branch to its new node.
 */
export function graftFossils(root: Branch, fossils: readonly Fossil[]): Branch {
  const groups = fossilsByBranch(fossils);
  const cut = (branch: Branch): Branch => cutAtFossils(branch, groups.get(branch) ?? []);
  for (const branch of branchesOf(root)) branch.children = branch.children.map(cut);
  const grafted = cut(root);
  renumber(grafted);
  return grafted;
}
