// The records of a character matrix.
import type { Character, CharacterSet, Taxon } from "../../model/matrix.js";

export type CharacterRecord = { type: "character" } & Character;
export type TaxonRecord = { type: "taxon" } & Taxon;
export type CharsetRecord = { type: "charset" } & CharacterSet;

export type MatrixRecord = CharacterRecord | TaxonRecord | CharsetRecord;
