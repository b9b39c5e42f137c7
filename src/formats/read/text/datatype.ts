// Judges what the cells are in PHYLIP and FASTA, which do not say.
import type { ReadOptions } from "../contents.js";
import { Alphabet } from "./alphabet.js";
import type { Coding } from "./characters.js";
import { Measurements } from "./measurements.js";
import type { Scanner } from "./scanner.js";

export type Datatype = NonNullable<ReadOptions["datatype"]>;

const LINES_SAMPLED = 200;

/** Any digit means morphology. `name` matches what is not cells in a line. */
export function guessDatatype(body: string, name: RegExp): Datatype {
  const lines = body.slice(0, 1 << 20).split("\n", LINES_SAMPLED);
  const cells = lines.map((line) => line.trim().replace(name, "")).join(" ");
  if (/\d\.\d|\de-\d/.test(cells)) return "continuous";
  const letters = cells.toUpperCase().replace(/[^A-Z]/g, "");
  if (/\d/.test(cells) || letters === "") return "standard";
  const bases = letters.replace(/[^ACGTUN]/g, "");
  if (bases.length >= 0.85 * letters.length && /[GTU]/.test(bases)) return "dna";
  return new Set(letters).size >= 12 && !/[OU]/.test(letters) ? "protein" : "standard";
}

export function tellOfGuess(scanner: Scanner, datatype: Datatype, options: ReadOptions): void {
  if (options.datatype === undefined && datatype !== "standard")
    scanner.reporter.notice(
      `${scanner.file}: the cells are read as ${datatype} data; --datatype overrides that`,
    );
}

export function codingFor(datatype: Datatype): Coding {
  if (datatype === "continuous") return new Measurements();
  return new Alphabet(datatype === "standard" ? { symbols: "0123456789", respectCase: true } : { datatype });
}
