// The records of unstable taxa.
import type { TreeRole } from "./trees.js";

/** A branch of the reduced consensus, named by the taxa on its side away from the outgroup's first taxon. */
export interface RoguePlace {
  taxa: string[];
  /** The rogue joins within the node at the branch's lower end, or else on the branch itself. */
  within?: boolean;
  /** Of the trees, from 0 to 1. */
  share: number;
}

/** A taxon whose removal makes the consensus more informative. */
export interface RogueRecord {
  type: "rogue";
  name: string;
  /** The trees that were judged. */
  role?: TreeRole;
  /** The bits that the consensus loses if this taxon alone is put back. */
  gain?: number;
  /** The commonest first. */
  places?: RoguePlace[];
}
