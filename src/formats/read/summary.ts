// Describes what was read, so that the user can check it.
import { GAP, MISSING } from "../../model/cells.js";
import { isInformative, isVariable } from "../../model/informative.js";
import type { Character, Matrix } from "../../model/matrix.js";
import { counted, listed } from "../../model/wording.js";
import { type Dataset, hasMatrix, matrixOf, recordsOf, treesOf } from "../../stream/dataset.js";

type Line = [heading: string, value: string];

const MOST_RANGES = 12;

/** "1-3, 7": as the commands take lists. */
function ranges(numbers: readonly number[]): string {
  const runs: [number, number][] = [];
  for (const number of numbers) {
    const last = runs.at(-1);
    if (last?.[1] === number - 1) last[1] = number;
    else runs.push([number, number]);
  }
  return listed(
    runs.map(([from, to]) => (from === to ? from : `${from}-${to}`)),
    MOST_RANGES,
  );
}

function share(count: number, total: number): string {
  return `${(total === 0 ? 0 : (100 * count) / total).toFixed(1)}%`;
}

function cellLines({ taxa, characters }: Matrix): Line[] {
  let [gaps, several] = [0, 0];
  const missingByTaxon = taxa.map(({ cells }) => {
    let missing = 0;
    for (const cell of cells) {
      if (cell === MISSING) missing++;
      else if (cell === GAP) gaps++;
      else if (typeof cell === "string" && cell.length > 1) several++;
    }
    return missing;
  });
  const missing = missingByTaxon.reduce((sum, count) => sum + count, 0);
  const most = missingByTaxon.reduce((a, b) => Math.max(a, b), 0);
  const describe = (count: number): string =>
    `${share(count, taxa.length * characters.length)} (${counted(count, "cell")})`;
  const leastKnown: Line = [
    "most missing",
    `${taxa[missingByTaxon.indexOf(most)].name} (${share(most, characters.length)})`,
  ];
  return [
    ["missing", describe(missing)],
    ["inapplicable", describe(gaps)],
    ["several states", describe(several)],
    ...(most > 0 ? [leastKnown] : []),
  ];
}

function characterLines(matrix: Matrix): Line[] {
  const line = (heading: string, holds: (character: Character, position: number) => unknown): Line => {
    const numbers = matrix.characters.filter(holds).map(({ number }) => number);
    return [heading, numbers.length === 0 ? "0" : `${numbers.length} (${ranges(numbers)})`];
  };
  const ifAny = (lines: Line[]): Line[] => lines.filter(([, value]) => value !== "0");
  const informative = matrix.characters.map((_, position) => isInformative(matrix, position, "missing"));
  const uninformative = informative.map((already, position) => !already && !isInformative(matrix, position));
  return [
    ...ifAny([
      line("continuous", ({ kind }) => kind === "continuous"),
      line("molecular", ({ datatype }) => datatype),
    ]),
    line("ordered", ({ ordered }) => ordered),
    line("weighted", ({ weight }) => weight !== 1),
    ...ifAny([line("step matrices", ({ steps }) => steps), line("excluded", ({ excluded }) => excluded)]),
    line("constant", (_, position) => !informative[position] && !isVariable(matrix, position)),
    line("uninformative", (_, position) => uninformative[position]),
    ...ifAny([line("only gaps inform", (_, position) => !informative[position] && !uninformative[position])]),
  ];
}

function matrixLines(matrix: Matrix): Line[] {
  const sets: Line[] =
    matrix.charsets.length > 0 ? [["character sets", listed(matrix.charsets.map(({ name }) => name))]] : [];
  return [
    ["taxa", String(matrix.taxa.length)],
    ["characters", String(matrix.characters.length)],
    ...cellLines(matrix),
    ...characterLines(matrix),
    ...sets,
  ];
}

function distanceLines(dataset: Dataset): Line[] {
  const rows = recordsOf(dataset, "distance");
  if (rows.length === 0) return [];
  const pairs =
    rows.reduce((sum, { values }) => sum + values.filter((value) => value === null).length, 0) / 2;
  return [
    ["distances", `${rows.length} × ${rows.length}`],
    ["incomparable", counted(pairs, "pair")],
  ];
}

/** What a person checks first, as lines of text. */
export function summarise(dataset: Dataset): string {
  const lines: Line[] = [
    ["dataset", dataset.header.name],
    ...(hasMatrix(dataset) ? matrixLines(matrixOf(dataset)) : []),
    ...distanceLines(dataset),
    ["trees", String(treesOf(dataset).length)],
  ];
  return lines
    .map(([heading, value]) => `${heading.padEnd(17)} ${value.replace(/\p{Cc}/gu, " ")}\n`)
    .join("");
}

/** "75 taxa, 253 characters, 2 trees". */
export function describeSize(dataset: Dataset): string {
  const counts = [
    ["taxon", "taxon", "taxa"],
    ["character", "character"],
    ["distance", "row of distances", "rows of distances"],
    ["tree", "tree"],
  ] as const;
  const parts = counts.flatMap(([type, singular, plural]) => {
    const count = recordsOf(dataset, type).length;
    return count > 0 ? counted(count, singular, plural) : [];
  });
  return parts.join(", ") || "nothing";
}
