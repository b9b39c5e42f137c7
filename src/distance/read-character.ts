import { type Cell, GAP, MISSING, parseCell } from "../model/cells.js";
import { DataError } from "../model/errors.js";
import { type Character, symbolsOf } from "../model/matrix.js";
import { type Random, randomBelow, randomFor } from "../model/random.js";
import type { DistanceSettings, SetRule, State, SymbolRule } from "./options.js";
import { ANY_STATE, type Reading, type StateSet } from "./readings.js";

/** What the rules make of a cell, before its states become numbers. */
type Meaning = "any" | { states: readonly State[]; rule: "min" | "mean" | "random" };

const INCOMPARABLE: Meaning = { states: [], rule: "min" };
/** Unordered symbols need only be told apart, from each other and from any number that a rule is likely to give. */
const SYMBOL_CODES_FROM = 2 ** 29;

function isDigit(symbol: string): boolean {
  return symbol >= "0" && symbol <= "9";
}

/** Applies the rules for special cells, the ordering and any translation to the cells of one character. */
export class CharacterReader {
  /** Symbols that were to be states of their own, but have no place in the character's order. */
  readonly unplaced = new Set<string>();
  /** The symbols with a rule that occur. */
  readonly special = new Set<string>();
  private readonly rules: Record<string, SymbolRule | undefined>;
  private readonly order: string[];
  private readonly translation = new Map<State, number>();
  private observed: State[] | undefined;
  private random: Random | undefined;

  constructor(
    private readonly character: Character,
    private readonly cells: readonly Cell[],
    private readonly ordered: boolean,
    private readonly settings: DistanceSettings,
  ) {
    this.rules = { [MISSING]: settings.missing, [GAP]: settings.gap, ...settings.tokens };
    // A special symbol such as % takes up no step between the states on either side of it in the list.
    this.order = [...symbolsOf(character)].filter(
      (symbol) => (this.rules[symbol] ?? "state") === "state" || /[0-9A-Za-z]/.test(symbol),
    );
  }

  readings(): Reading[] {
    const fixed = new Map<string, Reading>();
    return this.cells.map((cell) => {
      if (typeof cell === "number") return cell;
      const known = fixed.get(cell);
      if (known !== undefined) return known;
      const meaning = this.meaningOf(cell);
      const reading = this.readingOf(meaning);
      if (meaning === "any" || meaning.rule !== "random") fixed.set(cell, reading);
      return reading;
    });
  }

  private symbolsIn(cell: string): string[] {
    if (cell === MISSING || cell === GAP) return [cell];
    const symbols = symbolsOf(this.character);
    const parsed = parseCell(cell, symbols);
    if (parsed === undefined) {
      throw new DataError(`character ${this.character.number}: cannot read the cell ${JSON.stringify(cell)}`);
    }
    return (parsed.gap ? [GAP] : []).concat(parsed.states.map((state) => symbols[state]));
  }

  private observedStates(): State[] {
    this.observed ??= [...new Set([...new Set(this.cells)].flatMap((cell) => this.plainStatesIn(cell)))].sort(
      (a, b) => this.rank(a) - this.rank(b),
    );
    return this.observed;
  }

  private plainStatesIn(cell: Cell): State[] {
    if (typeof cell === "number") return [cell];
    return this.symbolsIn(cell).filter((symbol) => this.rules[symbol] === undefined);
  }

  private statesFor(symbol: string): readonly State[] | "any" {
    const rule = this.rules[symbol];
    if (rule === undefined) return [symbol];
    this.special.add(symbol);
    if (typeof rule === "function") return rule(symbol, this.observedStates());
    if (typeof rule === "object") return [rule.state];
    return rule === "any" ? "any" : rule === "state" ? [symbol] : [];
  }

  private meaningOf(cell: string): Meaning {
    const symbols = this.symbolsIn(cell);
    const { polymorphism, uncertainty } = this.settings;
    const rule: SetRule = symbols.length === 1 ? "min" : cell[1] === "&" ? polymorphism : uncertainty;
    if (rule === "missing") return this.meaningOf(MISSING);
    if (typeof rule === "function") return { states: rule(cell, this.observedStates()), rule: "min" };
    const parts = symbols.map((symbol) => this.statesFor(symbol));
    if (parts.includes("any")) return "any";
    const states = parts.flat();
    return states.length === 0 ? INCOMPARABLE : { states, rule };
  }

  private readingOf(meaning: Meaning): Reading {
    if (meaning === "any") return ANY_STATE;
    let states = meaning.states.filter((state) => this.hasPlace(state));
    if (meaning.rule === "random" && states.length > 1) {
      this.random ??= randomFor(this.settings.seed, "character", this.character.number);
      states = [states[randomBelow(this.random, states.length)]];
    }
    const values = [...new Set(states.map((state) => this.numberFor(state)))].sort((a, b) => a - b);
    if (values.length <= 1) return values[0] ?? null;
    return { states: values, averaged: meaning.rule === "mean" } satisfies StateSet;
  }

  private hasPlace(state: State): boolean {
    if (!this.ordered || !Number.isNaN(this.rank(state))) return true;
    this.unplaced.add(String(state));
    return false;
  }

  /** Its place in the symbol list, counted so that a list such as "123" gives the digits their own values. */
  private rank(state: State): number {
    if (typeof state === "number") return state;
    const place = this.order.indexOf(state);
    if (isDigit(state) && (place < 0 || this.settings.numeric)) return Number(state);
    if (place < 0) return Number.NaN;
    return place + (isDigit(this.order[0]) ? Number(this.order[0]) : 0);
  }

  private numberFor(state: State): number {
    if (typeof state === "number") return state;
    const translated = this.settings.translate && this.character.kind === "discrete";
    if (translated && state !== MISSING && state !== GAP) {
      if (!this.translation.has(state)) this.translation.set(state, this.translation.size + 1);
      return this.translation.get(state) as number;
    }
    if (this.ordered) return this.rank(state);
    return isDigit(state) ? Number(state) : SYMBOL_CODES_FROM + state.charCodeAt(0);
  }
}
