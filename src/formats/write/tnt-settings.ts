// Writes TNT's commands that order, weight and name characters.
import type { Character, Matrix, StepMatrix } from "../../model/matrix.js";
import type { Reporter } from "../../model/reporter.js";
import { safeSpelling } from "../spellings.js";
import { warnOfCharacters } from "./losses.js";
import { stepMatricesOf } from "./nexus-assumptions.js";
import { stateLabelList } from "./nexus-characters.js";
import { charsetPositions, formatRanges, positionsBy, positionsWhere } from "./ranges.js";

// TNT's weights and costs are whole numbers up to this.
const MOST_COST = 1000;
const NAMED_STEP_MATRICES = 32;

/** TNT counts characters from 0. */
function tntList(positions: readonly number[]): string {
  return formatRanges(positions, ".");
}

/** The least factor that makes every weight whole; failing that, the greatest that the limit allows. */
function weightScale(weights: readonly number[]): number {
  const greatest = MOST_COST / weights.reduce((a, b) => Math.max(a, b), 1);
  for (let scale = 1; scale <= greatest; scale++) {
    if (weights.every((weight) => Math.abs(weight * scale - Math.round(weight * scale)) < 1e-9)) return scale;
  }
  return greatest;
}

function weightCommands(matrix: Matrix, reporter: Reporter): string[] {
  const scale = weightScale([...new Set(matrix.characters.map(({ weight }) => weight))]);
  if (scale !== 1) {
    reporter.warn(
      `TNT's weights are whole numbers up to ${MOST_COST}, so all are multiplied by ${Number(scale.toPrecision(6))} ` +
        "and rounded; its tree lengths scale with them",
    );
  }
  const groups = positionsBy(matrix, ({ weight }) => Math.round(weight * scale));
  return [...groups]
    .filter(([weight]) => weight !== 1)
    .map(([weight, positions]) => `ccode /${weight} ${tntList(positions)};\n`);
}

function tntCost(cost: number | null): number {
  return Math.min(Math.round(cost ?? MOST_COST), MOST_COST);
}

function costList({ symbols, costs }: StepMatrix): string {
  return costs
    .flatMap((row, from) =>
      row.flatMap((cost, to) => (from === to ? [] : `${symbols[from]}>${symbols[to]} ${tntCost(cost)}`)),
    )
    .join(" ");
}

function stepCommands(matrix: Matrix, reporter: Reporter): string[] {
  const inexact = matrix.characters.filter(({ steps }) =>
    steps?.costs.flat().some((cost) => tntCost(cost) !== cost),
  );
  warnOfCharacters(
    reporter,
    inexact,
    (which) =>
      `TNT's costs are whole numbers up to ${MOST_COST}: fractions are rounded, and infinity is ${MOST_COST}, in ${which}`,
  );
  return stepMatricesOf(matrix, safeSpelling).map(({ name, steps, positions }, slot) => {
    const list = tntList(positions);
    const definition =
      slot < NAMED_STEP_MATRICES
        ? `smatrix =${slot} (${name}) ${costList(steps)};\nsmatrix +${slot} ${list};`
        : positions.map((position) => `costs ${position} = ${costList(steps)};`).join("\n");
    return `${definition}\nccode ( ${list};\n`;
  });
}

/** A label as one word. A semicolon would end the command, and a brace or bracket begin the next entry. */
function labelWord(label: string): string {
  return label.replace(/\s/g, "_").replaceAll(";", ",").replace(/^[{[]/, "_$&");
}

function labelCommand({ characters }: Matrix, reporter: Reporter): string {
  const hasSemicolon = ({ label, stateLabels }: Character): boolean =>
    [label, ...Object.values(stateLabels ?? {})].some((text) => text?.includes(";"));
  warnOfCharacters(
    reporter,
    characters.filter(hasSemicolon),
    (which) => `for TNT, semicolons become commas in the labels of ${which}`,
  );
  const entries = characters.flatMap((character, position) => {
    const states = character.stateLabels === undefined ? [] : stateLabelList(character, labelWord);
    if (!character.label && states.length === 0) return [];
    return [`{${position} ${[labelWord(character.label || "_"), ...states].join(" ")};\n`];
  });
  return entries.length === 0 ? "" : `\ncnames\n${entries.join("")};\n`;
}

/** The commands that follow `xread`: ordering, weights, exclusions, step matrices, groups and labels. */
export function tntSettings(matrix: Matrix, reporter: Reporter): string {
  const ccode = (sign: string, test: (character: Character) => unknown): string => {
    const positions = positionsWhere(matrix, test);
    return positions.length === 0 ? "" : `ccode ${sign} ${tntList(positions)};\n`;
  };
  return [
    ccode("-", ({ kind, ordered }) => kind === "discrete" && !ordered),
    ccode("+", ({ kind, ordered }) => kind === "discrete" && ordered),
    ccode("]", ({ excluded }) => excluded),
    ...weightCommands(matrix, reporter),
    ...stepCommands(matrix, reporter),
    ...charsetPositions(matrix).map(
      ({ name, positions }, group) =>
        `xgroup =${group} (${name.replace(/[\s;()]/g, "_")}) ${tntList(positions)};\n`,
    ),
    labelCommand(matrix, reporter),
  ].join("");
}
