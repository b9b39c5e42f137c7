// What every reader takes and gives.
import type { DataError } from "../../model/errors.js";
import type { Matrix } from "../../model/matrix.js";
import type { TreeNode } from "../../model/tree.js";
import type { DistanceRecord } from "../../stream/records/index.js";

export interface SourceFile {
  /** Names the file in messages. */
  name: string;
  bytes: Uint8Array;
}

/** A tree as its file has it, before its tips are matched with a matrix. */
export interface FileTree {
  name?: string;
  root: TreeNode;
  /** Its file, line and column. */
  where(): string;
  /** The number by which the format calls the first taxon. */
  firstNumber: 0 | 1;
  /** The taxa that its numbers stand for, where the file lists them. */
  numbered?: readonly string[];
  /** A TRANSLATE table has already turned its numbers into names. */
  translated?: boolean;
  /** TNT: labels by node number, which can be placed only once the tips' numbers are known. */
  tags?: Map<number, string>;
  /** It came with a matrix, which must not be lost for the sake of a tree that cannot be used. */
  isIncidental?: boolean;
  /** The place of its file among those given. */
  file?: number;
}

export interface FileContents {
  matrix?: Matrix;
  distances?: DistanceRecord[];
  trees: FileTree[];
  /** Why each tree that could not be read was not. */
  treeFaults?: DataError[];
  /** NEXUS: FORMAT gives "?" to GAP. */
  reversesGap?: boolean;
}

export const INPUT_FORMATS = [
  "nexus",
  "tnt",
  "phylip",
  "newick",
  "csv",
  "tsv",
  "xlsx",
  "distances",
  "fasta",
  "nexml",
] as const;
export type InputFormat = (typeof INPUT_FORMATS)[number];

export interface ReadOptions {
  /** Default: recognised by content. */
  from?: InputFormat;
  /** Of the dataset. Default: the file's. */
  name?: string;
  /** False passes over the trees that follow a matrix in its own file. */
  trees?: boolean;
  /** Join all the matrices into one, side by side. */
  concatenate?: boolean;
  /** NEXUS: the TYPESET, WTSET and EXSET names to use in place of the starred ones. */
  assume?: readonly string[];
  /** NEXUS: where FORMAT says GAP=?, read "?" as missing and the MISSING symbol as inapplicable. */
  swapGapMissing?: boolean;
  /** Of the files that are not in Unicode. Default: Windows-1252 or Mac Roman, judged from the text. */
  encoding?: string;
  /** PHYLIP and FASTA: what the letters are. Default: judged from the cells. */
  datatype?: "standard" | "dna" | "protein" | "continuous";
  /** Tables: the taxa are in columns. */
  transpose?: boolean;
  /** Tables: whether the first row holds labels. Default: judged from the cells. */
  header?: "yes" | "no";
  /** Tables: a list of the characters that are measurements. */
  continuous?: string;
  /** Tables: whether a cell such as 12 is states 1 and 2, or state twelve. */
  digits?: "polymorphism" | "state";
  /** xlsx: a sheet's name, or its number from 1. */
  sheet?: string;
}
