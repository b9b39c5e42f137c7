// The records of what many trees say of ancestors.

/** An unambiguous change on the branch that leads to a group of the consensus, or to one taxon. */
export interface SynapomorphyRecord {
  type: "synapomorphy";
  /** On the side away from the outgroup. One name for a taxon's own change. */
  taxa: string[];
  character: number;
  /** Sets of states, written as cells are: "0/1". Of a continuous character, a value or an interval: "1.2-1.4". */
  from: string;
  to: string;
  /** Whether all the shortest trees have it, or only some. */
  trees: "all" | "some";
  /** Of the trees, from 0 to 1. */
  share?: number;
  /** A taxon outside the group has the derived state too, or one within it has the ancestral state again. */
  homoplastic: boolean;
  /** The names of the character and its states, where the matrix has them. */
  label?: string;
  fromLabel?: string;
  toLabel?: string;
}
