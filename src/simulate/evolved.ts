// What the discrete and the continuous simulators take, and what they give.
import type {
  ChangeRecord,
  CharacterRecord,
  SimulatedCharacterFields,
  StreamRecord,
} from "../stream/records/index.js";
import type { MissingCells } from "./missing.js";
import type { Segments } from "./segments.js";

/** What is to be observed. */
export interface Sample {
  segments: Segments;
  characters: number;
  /** The segment that ends at each taxon, in the order of the matrix. */
  taxa: number[];
  /** The segments that end at taxa or fossils. */
  specimens: Set<number>;
  missing?: MissingCells;
}

export type SimulatedCharacter = CharacterRecord & SimulatedCharacterFields;

export interface Evolved {
  /** A row for each segment, with a state or a measurement for each character. */
  values: Uint8Array | Float64Array;
  characters: SimulatedCharacter[];
  /** The `model` records, with a `charset` for each of several partitions. */
  models: StreamRecord[];
  changes: ChangeRecord[];
}
