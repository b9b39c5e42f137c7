// Writes the NEXUS blocks that order, weight and group characters.
import type { Matrix, StepMatrix } from "../../model/matrix.js";
import { distinctSpellings, type Renaming } from "../spellings.js";
import { nexusToken } from "./names.js";
import { charsetPositions, nexusList, positionsBy, positionsWhere } from "./ranges.js";

export interface NamedSteps {
  name: string;
  steps: StepMatrix;
  positions: number[];
}

// The types that NEXUS defines, which a USERTYPE may not redefine.
const BUILT_IN = /^(unord|ord|irrev|dollo|strat|squared|linear|standard)(\.\w+)?$/i;

/** The distinct step matrices, each with a name of its own and the characters that use it. */
export function stepMatricesOf(matrix: Matrix, spell: Renaming): NamedSteps[] {
  const groups = [...positionsBy(matrix, ({ steps }) => steps && JSON.stringify(steps)).values()];
  const matrices = groups.map((positions) => matrix.characters[positions[0]].steps as StepMatrix);
  const nameOf = distinctSpellings(Object.keys(matrices), (at) => {
    const name = spell(matrices[Number(at)].name ?? "steps");
    return BUILT_IN.test(name) ? `${name}_steps` : name;
  });
  return matrices.map((steps, at) => ({ name: nameOf(String(at)), steps, positions: groups[at] }));
}

/** The matrix with its step matrices under those names, which must be distinct across all the blocks of a file. */
export function withNamedSteps(matrix: Matrix, spell: Renaming): Matrix {
  const characters = [...matrix.characters];
  for (const { name, steps, positions } of stepMatricesOf(matrix, spell)) {
    for (const position of positions)
      characters[position] = { ...characters[position], steps: { ...steps, name } };
  }
  return { ...matrix, characters };
}

function userType({ name, steps }: NamedSteps): string {
  const rows = steps.costs.map((row, from) =>
    row.map((cost, to) => (from === to && cost === 0 ? "." : (cost ?? "i"))),
  );
  const lines = [[...steps.symbols], ...rows].map((row) => `    ${row.join(" ")}\n`);
  return `  USERTYPE ${nexusToken(name)} (STEPMATRIX) = ${steps.symbols.length}\n${lines.join("")}  ;\n`;
}

function setCommand(command: string, groups: Iterable<readonly [string | number, number[]]>): string {
  const parts = [...groups]
    .filter(([, positions]) => positions.length > 0)
    .map(([key, positions]) => `${key}: ${nexusList(positions)}`);
  return `  ${command} = ${parts.join(", ")};\n`;
}

function typeCommands(matrix: Matrix): string[] {
  const userTypes = stepMatricesOf(matrix, String);
  const plain = positionsBy(matrix, ({ kind, ordered, steps }) =>
    kind === "continuous" || steps ? undefined : ordered ? "ord" : "unord",
  );
  if (userTypes.length === 0 && !plain.has("ord")) return [];
  const groups = [
    ...plain,
    ...userTypes.map(({ name, positions }) => [nexusToken(name), positions] as const),
  ];
  return [...userTypes.map(userType), setCommand("TYPESET * types", groups)];
}

function block(name: string, commands: readonly string[], title: string | undefined): string {
  const link = title === undefined ? "" : `  LINK CHARACTERS = ${title};\n`;
  return commands.length === 0 ? "" : `\nBEGIN ${name};\n${link}${commands.join("")}END;\n`;
}

/** The SETS and ASSUMPTIONS blocks that a matrix needs, if any. `title` names its block where there are several. */
export function assumptionBlocks(matrix: Matrix, title?: string): string {
  const sets = charsetPositions(matrix).map(
    ({ name, positions }) => `  CHARSET ${nexusToken(name)} = ${nexusList(positions)};\n`,
  );
  const commands = typeCommands(matrix);
  if (matrix.characters.some(({ weight }) => weight !== 1)) {
    commands.push(
      setCommand(
        "WTSET * weights",
        positionsBy(matrix, ({ weight }) => weight),
      ),
    );
  }
  const excluded = positionsWhere(matrix, (character) => character.excluded);
  if (excluded.length > 0) commands.push(`  EXSET * excluded = ${nexusList(excluded)};\n`);
  return block("SETS", sets, title) + block("ASSUMPTIONS", commands, title);
}
