// Decides how missing, inapplicable and many-state cells are compared.
import { GAP, MISSING } from "../model/cells.js";
import type { DistanceSettings, SymbolRule } from "./options.js";
import type { Reading, StateSet } from "./readings.js";

function remembered<Value>(known: Map<string, Value>, key: string, make: () => Value): Value {
  if (!known.has(key)) known.set(key, make());
  return known.get(key) as Value;
}

/** The rules for special cells, and what follows from them for every character of a matrix alike. */
export class CellRules {
  readonly bySymbol: Record<string, SymbolRule | undefined>;
  /** The symbols with a rule that have been met. */
  readonly met = new Set<string>();
  private readonly dependOnCharacter: boolean;
  private readonly orders = new Map<string, string[]>();
  private readonly sets = new Map<string, StateSet>();
  private readonly codes = new Map<string, number>();
  private readonly readings = new Map<string, Map<string, Reading>>();

  constructor(readonly settings: DistanceSettings) {
    this.bySymbol = { [MISSING]: settings.missing, [GAP]: settings.gap, ...settings.tokens };
    this.dependOnCharacter =
      settings.translate ||
      [settings.polymorphism, settings.uncertainty].some(
        (rule) => typeof rule === "function" || rule === "state",
      ) ||
      Object.values(this.bySymbol).some((rule) => rule !== "skip" && rule !== "any");
  }

  /** A special symbol such as % takes up no step between the states on either side of it in the list. */
  orderOf(symbols: string): string[] {
    const hasPlace = (symbol: string): boolean =>
      (this.bySymbol[symbol] ?? "state") === "state" || /[0-9A-Za-z]/.test(symbol);
    return remembered(this.orders, symbols, () => [...symbols].filter(hasPlace));
  }

  /** Tells apart unordered symbols, and cells such as 0/1 that count as one state. */
  codeOf(state: string): number {
    return state.length === 1
      ? state.charCodeAt(0)
      : remembered(this.codes, state, () => 0x10000 + this.codes.size);
  }

  /** Equal sets are one object, so that the distinct cells of a position are few. */
  setOf(states: readonly number[], averaged: boolean): StateSet {
    return remembered(this.sets, `${averaged} ${states}`, () => ({ states, averaged }));
  }

  /** Where a character keeps the cells that it has read: with others like it, if the rules allow. */
  readingsFor(symbols: string, ordered: boolean): Map<string, Reading> {
    if (this.dependOnCharacter) return new Map();
    return remembered(this.readings, `${ordered} ${symbols}`, () => new Map());
  }
}
