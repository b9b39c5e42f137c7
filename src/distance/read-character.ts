// Turns one character's cells into numbers to compare.
import { type Cell, GAP, MISSING, parseCell } from "../model/cells.js";
import { DataError } from "../model/errors.js";
import { type Character, symbolsOf } from "../model/matrix.js";
import { type Random, randomBelow, randomFor } from "../model/random.js";
import type { CellRules } from "./cell-rules.js";
import type { SetRule, State } from "./options.js";
import { ANY_STATE, type Reading } from "./readings.js";

/** What the rules make of a cell, before its states become numbers. */
type Meaning = "any" | { states: readonly State[]; rule: "min" | "mean" | "random" };

const INCOMPARABLE: Meaning = { states: [], rule: "min" };
/** Unordered symbols need only be told apart, from each other and from any number that a rule is likely to give. */
const SYMBOL_CODES_FROM = 2 ** 29;

function isDigit(symbol: string): boolean {
  return symbol.length === 1 && symbol >= "0" && symbol <= "9";
}

/** Applies the rules for special cells, the ordering and any translation to the cells of one character. */
export class CharacterReader {
  /** Symbols that were to be states of their own, but have no place in the character's order. */
  readonly unplaced = new Set<string>();
  private readonly translation = new Map<State, number>();
  private observed: State[] | undefined;
  private random: Random | undefined;

  constructor(
    readonly character: Character,
    private readonly cells: readonly Cell[],
    private readonly ordered: boolean,
    private readonly rules: CellRules,
  ) {}

  readings(): Reading[] {
    const known = this.rules.readingsFor(symbolsOf(this.character), this.ordered);
    return this.cells.map((cell) => {
      if (typeof cell === "number") return cell;
      const reading = known.get(cell);
      return reading === undefined ? this.read(cell, known) : reading;
    });
  }

  private read(cell: string, known: Map<string, Reading>): Reading {
    const meaning = this.meaningOf(cell);
    const reading = this.readingOf(meaning);
    if (meaning === "any" || meaning.rule !== "random") known.set(cell, reading);
    return reading;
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
    return this.symbolsIn(cell).filter((symbol) => this.rules.bySymbol[symbol] === undefined);
  }

  private statesFor(symbol: string): readonly State[] | "any" {
    const rule = this.rules.bySymbol[symbol];
    if (rule === undefined) return [symbol];
    this.rules.met.add(symbol);
    if (typeof rule === "function") return rule(symbol, this.observedStates());
    if (typeof rule === "object") return [rule.state];
    return rule === "any" ? "any" : rule === "state" ? [symbol] : [];
  }

  private meaningOf(cell: string): Meaning {
    const symbols = this.symbolsIn(cell);
    const { polymorphism, uncertainty } = this.rules.settings;
    const rule: SetRule = symbols.length === 1 ? "min" : cell[1] === "&" ? polymorphism : uncertainty;
    if (rule === "missing") return this.meaningOf(MISSING);
    if (rule === "state") return { states: [symbols.toSorted().join("/")], rule: "min" };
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
      this.random ??= randomFor(this.rules.settings.seed, "character", this.character.number);
      states = [states[randomBelow(this.random, states.length)]];
    }
    const values = [...new Set(states.map((state) => this.numberFor(state)))].sort((a, b) => a - b);
    if (values.length <= 1) return values[0] ?? null;
    return this.rules.setOf(values, meaning.rule === "mean");
  }

  private hasPlace(state: State): boolean {
    if (!this.ordered || !Number.isNaN(this.rank(state))) return true;
    this.unplaced.add(String(state));
    return false;
  }

  /** Its place in the symbol list, counted so that a list such as "123" gives the digits their own values. */
  private rank(state: State): number {
    if (typeof state === "number") return state;
    const order = this.rules.orderOf(symbolsOf(this.character));
    const place = order.indexOf(state);
    if (isDigit(state) && (place < 0 || this.rules.settings.numeric)) return Number(state);
    if (place < 0) return Number.NaN;
    return place + (isDigit(order[0]) ? Number(order[0]) : 0);
  }

  private numberFor(state: State): number {
    if (typeof state === "number") return state;
    const translated = this.rules.settings.translate && this.character.kind === "discrete";
    if (translated && state !== MISSING && state !== GAP) {
      if (!this.translation.has(state)) this.translation.set(state, this.translation.size + 1);
      return this.translation.get(state) as number;
    }
    if (this.ordered) return this.rank(state);
    return isDigit(state) ? Number(state) : SYMBOL_CODES_FROM + this.rules.codeOf(state);
  }
}
