// Reads and applies NEXUS character types.
import { MAX_STATES, STANDARD_SYMBOLS } from "../../../model/cells.js";
import type { Character, StepMatrix } from "../../../model/matrix.js";
import { parentsOf, preorder, type TreeNode } from "../../../model/tree.js";
import { parseDecimal, type Scanner } from "../text/scanner.js";
import { readNewickTree } from "../trees/syntax.js";
import { atCommandEnd, foldName } from "./commands.js";

function readCost(scanner: Scanner, name: string, size: number): number | null {
  const at = scanner.nextStart();
  const word = scanner.word(";") ?? "";
  if (word === "." || word === "-") return 0;
  if (/^(i|inf|infinity|∞)$/i.test(word)) return null;
  const cost = parseDecimal(word);
  if (cost !== undefined && cost >= 0) return cost;
  scanner.at = at;
  throw scanner.expected(`one of the ${size * size} costs of step matrix ${name} (a number, "." or "i")`);
}

/** From after the "=" of a USERTYPE. */
export function readStepMatrix(scanner: Scanner, name: string): StepMatrix {
  const at = scanner.nextStart();
  const size = scanner.integer(`the number of states of step matrix ${name}`);
  if (size < 1 || size > MAX_STATES)
    throw scanner.error(`a step matrix has 1 to ${MAX_STATES} states, not ${size}`, at);
  let symbols = "";
  while (symbols.length < size) {
    const symbol = scanner.peek();
    if (";.".includes(symbol) || symbols.includes(symbol))
      throw scanner.expected(`the ${size} symbols of step matrix ${name}`);
    symbols += symbol;
    scanner.at++;
  }
  const costs = Array.from(symbols, () => Array.from(symbols, () => readCost(scanner, name, size)));
  if (!atCommandEnd(scanner))
    throw scanner.expected(`";" after the ${size * size} costs of step matrix ${name}`);
  return { name, symbols, costs };
}

/** A character-state tree, as the step matrix of its path lengths. Undefined unless every node is a state. */
export function readStateTree(scanner: Scanner, name: string): StepMatrix | undefined {
  const root = readNewickTree(scanner);
  const nodes = preorder(root).sort(
    (a, b) => STANDARD_SYMBOLS.indexOf(a.name ?? "") - STANDARD_SYMBOLS.indexOf(b.name ?? ""),
  );
  const symbols = nodes.map((node) => node.name).join("");
  if (nodes.some((node) => node.name?.length !== 1) || new Set(symbols).size < nodes.length) return undefined;
  const parents = parentsOf(root);
  const paths = nodes.map((node) => {
    const path: TreeNode[] = [];
    for (let step: TreeNode | undefined = node; step; step = parents.get(step)) path.push(step);
    return path;
  });
  const costs = paths.map((from) =>
    paths.map((to) => from.length + to.length - 2 * from.filter((node) => to.includes(node)).length),
  );
  return { name, symbols, costs };
}

function irreversible(symbols: string, direction: 1 | -1): StepMatrix {
  const costs = Array.from(symbols, (_, from) =>
    Array.from(symbols, (_, to) => ((to - from) * direction >= 0 ? Math.abs(to - from) : null)),
  );
  return { name: direction === 1 ? "irreversible_up" : "irreversible_down", symbols, costs };
}

/** Where case does not count, a step matrix may spell its states otherwise than the matrix does. */
function inSymbolsOf(character: Character, steps: StepMatrix, used: string): StepMatrix {
  const own = character.symbols ?? used;
  const respell = (symbol: string): string =>
    [symbol, symbol.toUpperCase(), symbol.toLowerCase()].find((form) => own.includes(form)) ?? symbol;
  const symbols = Array.from(steps.symbols, respell).join("");
  return symbols === steps.symbols || new Set(symbols).size < symbols.length ? steps : { ...steps, symbols };
}

/** False if the type is not known. `steps` is its USERTYPE, and `used` gives the character's symbols up to the last that a taxon has. */
export function applyType(
  character: Character,
  type: string,
  steps: StepMatrix | undefined,
  used: () => string,
): boolean {
  const name = foldName(type);
  if (steps !== undefined) character.steps = inSymbolsOf(character, steps, used());
  else if (/^(ord|ordered|wagner|additive)$/.test(name)) character.ordered = true;
  else if (/^irrev(ersible)?(\.(up|down|dn))?$/.test(name))
    character.steps = irreversible(used(), /\.d/.test(name) ? -1 : 1);
  else return /^(unord|unordered|fitch|nonadditive)$/.test(name);
  return true;
}
