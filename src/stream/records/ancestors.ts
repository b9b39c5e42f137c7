// The records of what many trees say of ancestors.

/** An unambiguous change on the branch that leads to a group of the consensus, or to one taxon. */
export interface SynapomorphyRecord {
  type: "synapomorphy";
  /** On the side away from the outgroup. One name for a taxon's own change. */
  taxa: string[];
  character: number;
  /** Sets of states, written as cells are: "0/1". */
  from: string;
  to: string;
  /** Whether all the shortest trees have it, or only some. */
  trees: "all" | "some";
  /** The derived state also arises elsewhere, or is lost within the group. */
  homoplastic: boolean;
  /** The names of the character and its states, where the matrix has them. */
  label?: string;
  fromLabel?: string;
  toLabel?: string;
}
