// Cuts branches at their fossils.
import { type Branch, branchesOf, changeLength } from "./branches.js";
import { type Fossil, fossilsByBranch } from "./fossils.js";

/**
 * The tree cut at every node and fossil, which is all that evolution needs to know of it. Segments come after
 * their parents; the first is the origin, with no length. A simulation gives the states at the end of each.
 */
export interface Segments {
  parents: Int32Array;
  /** In expected changes. */
  lengths: Float64Array;
  /** Where each lies: its branch's number, and its two ends as shares of that branch. */
  places: { branch: number; start: number; end: number }[];
  /** The segment that ends at each node and fossil. */
  endingAt: Map<Branch | Fossil, number>;
}

export function cutIntoSegments(root: Branch, fossils: readonly Fossil[]): Segments {
  const parents = [0];
  const lengths = [0];
  const places = [{ branch: root.number, start: 0, end: 0 }];
  const endingAt = new Map<Branch | Fossil, number>();
  const groups = fossilsByBranch(fossils.filter((fossil) => fossil.tip === undefined));

  function addBranch(branch: Branch, first: number): void {
    let parent = first;
    let start = 0;
    for (const stop of [...(groups.get(branch) ?? []), branch]) {
      const end = "position" in stop ? stop.position : 1;
      parents.push(parent);
      lengths.push((end - start) * changeLength(branch));
      places.push({ branch: branch.number, start, end });
      parent = parents.length - 1;
      endingAt.set(stop, parent);
      start = end;
    }
  }

  addBranch(root, 0);
  for (const branch of branchesOf(root)) {
    for (const child of branch.children) addBranch(child, endingAt.get(branch) as number);
  }
  for (const fossil of fossils) if (fossil.tip) endingAt.set(fossil, endingAt.get(fossil.tip) as number);
  return { parents: Int32Array.from(parents), lengths: Float64Array.from(lengths), places, endingAt };
}

export function totalLength({ lengths }: Segments): number {
  return lengths.reduce((sum, length) => sum + length, 0);
}
