// Reads a NeXML <states> element: what each state, and each set of states, is as a cell.
import { formatCell, GAP, MAX_STATES, MISSING, STANDARD_SYMBOLS } from "../../../model/cells.js";
import { childrenNamed, type XmlElement } from "../xml.js";
import type { NexmlDocument } from "./document.js";

export interface States {
  cellsById: Map<string | undefined, string>;
  /** By the symbols that the file has, which a <seq> uses. */
  cellsBySymbol: Map<string | undefined, string>;
  labels: Record<string, string>;
}

/** The schema wants whole numbers for symbols, so some writers put ? and - in the label. */
function markOf({ attributes: { symbol, label } }: XmlElement): string | undefined {
  return [symbol, label].find((text) => text === MISSING || text === GAP);
}

/** A state keeps its symbol, with 10 as A. Where that cannot be, all are numbered in order. */
function symbolsFor(document: NexmlDocument, states: readonly XmlElement[]): string[] {
  if (states.length > MAX_STATES)
    throw document.error(
      states[MAX_STATES],
      `a character has ${states.length} states; the limit is ${MAX_STATES}`,
    );
  const own = states.map(({ attributes: { symbol = "" } }) =>
    /^\d+$/.test(symbol) ? STANDARD_SYMBOLS[Number(symbol)] : /^[A-Za-z]$/.exec(symbol)?.[0],
  );
  if (own.every((symbol) => symbol !== undefined) && new Set(own).size === own.length) return own;
  document.warn(
    states[0],
    "states whose symbols repeat, or are not 0 to 61 or a letter, are numbered in order",
  );
  return [...STANDARD_SYMBOLS.slice(0, states.length)];
}

function cellOfSet(document: NexmlDocument, set: XmlElement, known: States["cellsById"]): string {
  const members = set.children.flatMap((member) => {
    if (member.name === "uncertain_state_set") return cellOfSet(document, member, known);
    if (member.name !== "member") return [];
    const cell = known.get(member.attributes.state);
    if (cell !== undefined) return cell;
    throw document.error(member, `there is no state "${member.attributes.state}" before this set`);
  });
  if (members.length === 0) return /^(gap|inapplicable)/i.test(set.attributes.label ?? "") ? GAP : MISSING;
  const symbols = new Set(members.flatMap((cell) => cell.split(/[&/]/)));
  const states = [...STANDARD_SYMBOLS].flatMap((symbol, state) => (symbols.has(symbol) ? state : []));
  const polymorphic = set.name === "polymorphic_state_set";
  return formatCell(
    { states, gap: symbols.has(GAP), missing: symbols.has(MISSING), polymorphic },
    STANDARD_SYMBOLS,
  );
}

export function readStates(document: NexmlDocument, element: XmlElement): States {
  const result: States = { cellsById: new Map(), cellsBySymbol: new Map(), labels: {} };
  const define = ({ attributes }: XmlElement, cell: string): void => {
    result.cellsById.set(attributes.id, cell);
    result.cellsBySymbol.set(attributes.symbol, cell);
  };
  const states = childrenNamed(element, "state").filter((state) => markOf(state) === undefined);
  symbolsFor(document, states).forEach((symbol, index) => {
    define(states[index], symbol);
    const label = states[index].attributes.label?.trim();
    if (label && label !== symbol) result.labels[symbol] = label;
  });
  for (const child of element.children) {
    const mark = markOf(child);
    if (mark !== undefined) define(child, mark);
  }
  for (const set of element.children) {
    if (set.name.endsWith("_state_set") && markOf(set) === undefined)
      define(set, cellOfSet(document, set, result.cellsById));
  }
  return result;
}
