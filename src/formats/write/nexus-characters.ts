// Writes a NEXUS block of characters.
import { type Character, type Matrix, symbolsOf, taxonNames } from "../../model/matrix.js";
import {
  charactersWithRanges,
  type MeasurementStyle,
  measurementText,
  plainDecimal,
} from "./measurements.js";
import { nexusToken } from "./names.js";
import { nexusList, runsBy } from "./ranges.js";
import { matrixRows, nexusSet, type SetStyle } from "./rows.js";

export function datatypeOf(character: Character): string {
  return character.kind === "continuous" ? "CONTINUOUS" : (character.datatype ?? "standard").toUpperCase();
}

const RANGE_ITEMS = " ITEMS=(AVERAGE MIN MAX)";
const itemsOfRange: MeasurementStyle = (...items) => `(${items.map(plainDecimal).join(" ")})`;

function formatCommand(matrix: Matrix, symbols: string, hasRanges: boolean): string {
  const runs = runsBy(matrix, datatypeOf);
  const datatype =
    runs.length === 1
      ? runs[0].key
      : `MIXED(${runs.map(({ key, positions }) => `${key}:${nexusList(positions)}`).join(",")})`;
  const hasMorphology = runs.some(({ key }) => key === "STANDARD");
  const respectsCase = hasMorphology && new Set(symbols.toUpperCase()).size < symbols.length;
  const declared = hasMorphology ? ` SYMBOLS="${symbols}"` : "";
  return `  FORMAT DATATYPE=${datatype}${respectsCase ? " RESPECTCASE" : ""} MISSING=? GAP=-${declared}${hasRanges ? RANGE_ITEMS : ""};\n`;
}

/** The labels in the order of the symbols, with "_" for a state that has none. */
export function stateLabelList(character: Character, token: (label: string) => string): string[] {
  const labels = [...symbolsOf(character)].map((symbol) => character.stateLabels?.[symbol]);
  return labels.slice(0, labels.findLastIndex(Boolean) + 1).map((label) => (label ? token(label) : "_"));
}

function labelsCommand({ characters }: Matrix): string {
  const entries = characters.flatMap((character, position) => {
    const states = character.stateLabels === undefined ? [] : stateLabelList(character, nexusToken);
    const parts = [
      ...(character.label ? [nexusToken(character.label)] : []),
      ...(states.length > 0 ? ["/", ...states] : []),
    ];
    return parts.length === 0 ? [] : [`    ${position + 1} ${parts.join(" ")}`];
  });
  return entries.length === 0 ? "" : `  CHARSTATELABELS\n${entries.join(",\n")}\n  ;\n`;
}

export interface BlockOptions {
  /** The list that all the morphological characters share. */
  symbols: string;
  labels: boolean;
  /** Makes it one of several CHARACTERS blocks that follow a TAXA block. Without it, a DATA block. */
  title?: string;
  setStyle?: SetStyle;
}

/** One block, of discrete or of continuous characters. */
export function* charactersBlock(matrix: Matrix, options: BlockOptions): Generator<string> {
  const { symbols, labels, title, setStyle = nexusSet } = options;
  const width = `NCHAR=${matrix.characters.length}`;
  yield title === undefined
    ? `\nBEGIN DATA;\n  DIMENSIONS NTAX=${matrix.taxa.length} ${width};\n`
    : `\nBEGIN CHARACTERS;\n  TITLE ${title};\n  DIMENSIONS ${width};\n`;
  const hasRanges = charactersWithRanges(matrix).length > 0;
  yield formatCommand(matrix, symbols, hasRanges);
  if (labels) yield labelsCommand(matrix);
  yield "  MATRIX\n";
  yield* matrixRows(matrix, taxonNames(matrix).map(nexusToken), setStyle, {
    indent: "    ",
    measure: hasRanges ? itemsOfRange : measurementText,
  });
  yield "  ;\nEND;\n";
}
