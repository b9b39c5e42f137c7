// The records of Bremer support.

/** How much worse the best tree without a group of the strict consensus is. */
export interface BremerRecord {
  type: "bremer";
  /** On the side away from the outgroup. */
  taxa: string[];
  /** The witness's score less the best score. null where the search's constraint requires the group. */
  value: number | null;
  /** (F − C) / F between the first best tree and the witness, from 0 to 1. */
  relative: number | null;
  /** A binary tree without the group. */
  witness?: string;
  /** The search for this group was interrupted, so the value may be far too high. */
  incomplete?: boolean;
}
