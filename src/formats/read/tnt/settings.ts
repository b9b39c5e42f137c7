// Reads TNT's commands that order, weight and name characters.
import { STANDARD_SYMBOLS } from "../../../model/cells.js";
import { type Character, type Matrix, type StepMatrix, symbolsOf } from "../../../model/matrix.js";
import { listed } from "../../../model/wording.js";
import { labelStates, symbolsInUse } from "../text/characters.js";
import type { Scanner } from "../text/scanner.js";
import { atCommandEnd, isCommandNext, readList, readRange, type Scope, skipCommand } from "./commands.js";

/** `from>to cost`, or with "/" both ways. A side is some symbols, or "?" for all. */
interface CostRule {
  from: string;
  to: string;
  bothWays: boolean;
  cost: number | null;
}

interface Costs {
  name?: string;
  rules: CostRule[];
}

interface Codes {
  ordered?: boolean;
  active?: boolean;
  sankoff?: boolean;
  weight?: number;
}

const CODES = new Map<string, Codes>([
  ["+", { ordered: true }],
  ["-", { ordered: false }],
  ["[", { active: true }],
  ["]", { active: false }],
  ["(", { sankoff: true }],
  [")", { sankoff: false }],
]);
/** The forms of a command that only show what is set. */
const DISPLAY = /[*[<][\d\s.]*;/y;
const STRAY_TEXT = /[^\n]*\n\s*(?=\{\s*\d)/y;
const NUMBER = /\d+(\.\d+)?|\.\d+/y;

/** Changes that no rule names cost 1. */
function stepMatrix(character: Character, used: string, { name, rules }: Costs): StepMatrix {
  const own = symbolsOf(character);
  const list =
    own +
    [...STANDARD_SYMBOLS].filter((symbol) => !own.toUpperCase().includes(symbol.toUpperCase())).join("");
  const places = (side: string): number[] =>
    Array.from(side.replace("?", ""), (symbol) => list.toUpperCase().indexOf(symbol.toUpperCase()));
  const last = rules.reduce((most, { from, to }) => Math.max(most, ...places(from + to)), used.length - 1);
  const symbols = list.slice(0, last + 1);
  const all = Array.from(symbols, (_, state) => state);
  const costs: (number | null)[][] = all.map((from) => all.map((to) => (from === to ? 0 : 1)));
  for (const rule of rules) {
    for (const from of rule.from === "?" ? all : places(rule.from)) {
      for (const to of rule.to === "?" ? all : places(rule.to)) {
        if (from === to) continue;
        costs[from][to] = rule.cost;
        if (rule.bothWays) costs[to][from] = rule.cost;
      }
    }
  }
  return { ...(name === undefined ? {} : { name }), symbols, costs };
}

/** The commands that describe the characters of a matrix. Each method reads one, from after its name. */
export class CharacterSettings {
  private readonly scope: Scope;
  private readonly sankoff = new Map<number, boolean>();
  private readonly costs = new Map<number, Costs>();
  private readonly namedCosts = new Map<string, Costs>();

  constructor(
    private readonly scanner: Scanner,
    private readonly matrix: Matrix,
  ) {
    this.scope = { count: matrix.characters.length, groups: new Map() };
  }

  /** A code holds for all the characters after it, until its opposite or "*". */
  ccode(): void {
    const { scanner } = this;
    let codes: Codes = {};
    while (!atCommandEnd(scanner) && !isCommandNext(scanner)) {
      const code = CODES.get(scanner.peek());
      if (code !== undefined) {
        Object.assign(codes, code);
        scanner.at++;
      } else if (scanner.take("*")) codes = {};
      else if (scanner.take("/")) codes.weight = this.number("a weight");
      else if (scanner.take("="))
        scanner.warn(`ccode =${this.number("a number of steps")} (extra steps) is not applied`);
      else {
        const positions = readRange(scanner, this.scope);
        if (positions === undefined)
          throw scanner.expected("one of + - [ ] ( ) /WEIGHT or a character's number in ccode");
        for (const position of positions) this.applyCodes(position, codes);
      }
    }
  }

  cnames(): void {
    const { scanner } = this;
    while (/[{[+]/.test(scanner.peek()) || this.skipStrayText()) {
      const at = scanner.at;
      if (!scanner.take("{")) {
        scanner.warn(`cnames ${scanner.peek()} is not understood, and its names are not kept`, at);
        skipCommand(scanner);
        continue;
      }
      const number = scanner.integer("a character's number");
      const words =
        skipCommand(scanner)
          .replace(/\s\/\s*$/, "")
          .match(/\S+/g) ?? [];
      const [label, ...states] = words.map((word) => word.replaceAll("_", " ").trim());
      const character = this.matrix.characters[number];
      if (character === undefined)
        scanner.warn(`cnames: there is no character ${number}; check that the names line up`, at);
      else if (label) character.label = label;
      if (character?.kind === "discrete") labelStates(character, states);
    }
  }

  /** Text between two characters' names, as a label with a semicolon in it leaves, must not hide the rest. */
  private skipStrayText(): boolean {
    const { scanner } = this;
    const at = scanner.nextStart();
    if (atCommandEnd(scanner) || isCommandNext(scanner) || !scanner.match(STRAY_TEXT)) return false;
    scanner.warn("cnames: text that is not part of a character's names is passed over", at);
    return true;
  }

  xgroup(): void {
    const { scanner, scope } = this;
    while (scanner.take("=")) {
      const { number, name = `group_${number}` } = this.numberAndName("a group's number");
      const positions = readList(scanner, scope);
      scope.groups.set(number, positions).set(name.toLowerCase(), positions);
      this.matrix.charsets = this.matrix.charsets.filter((set) => set.name !== name);
      this.matrix.charsets.push({ name, characters: positions.map((position) => position + 1) });
    }
    if (!atCommandEnd(scanner) && !scanner.sees(DISPLAY))
      scanner.warn("the rest of this xgroup command is not understood, and is passed over");
  }

  costsOfCharacters(): void {
    const positions = readList(this.scanner, this.scope);
    if (atCommandEnd(this.scanner) || this.scanner.sees(DISPLAY)) return;
    this.scanner.expect("=", "before the costs");
    const rules = this.readRules();
    for (const position of positions)
      this.costs.set(position, { rules: [...(this.costs.get(position)?.rules ?? []), ...rules] });
  }

  smatrix(): void {
    const { scanner } = this;
    const at = scanner.nextStart();
    if (scanner.take("=")) {
      const { number, name } = this.numberAndName("a step matrix's number");
      const costs = { name, rules: this.readRules() };
      this.namedCosts.set(number, costs).set(name?.toLowerCase() ?? number, costs);
    } else if (scanner.take("+")) {
      const name = scanner.requireWord(";", "a step matrix's number or name");
      const costs = this.namedCosts.get(name.toLowerCase());
      if (costs === undefined) throw scanner.error(`there is no smatrix "${name}" before this`, at);
      for (const position of readList(scanner, this.scope)) this.costs.set(position, costs);
    }
    if (!atCommandEnd(scanner) && !scanner.sees(DISPLAY))
      scanner.warn(`smatrix ${scanner.peek()} is not understood, and is not applied`, at);
  }

  /** Gives the characters their step matrices, once all commands are read. */
  finish(): Matrix {
    const { matrix, scanner } = this;
    const unmarked: number[] = [];
    matrix.characters.forEach((character, position) => {
      const costs = this.costs.get(position);
      if (costs === undefined || character.kind === "continuous" || this.sankoff.get(position) === false)
        return;
      if (!this.sankoff.has(position)) unmarked.push(position);
      character.steps = stepMatrix(character, symbolsInUse(matrix, position), costs);
      character.ordered = false;
    });
    if (unmarked.length > 0) {
      const which = `characters ${listed(unmarked)} (from 0)`;
      scanner.reporter.warn(
        `${scanner.file}: the costs of ${which} are applied, though no "ccode (" turns them on`,
      );
    }
    return matrix;
  }

  private applyCodes(position: number, { ordered, active, sankoff, weight }: Codes): void {
    const character = this.matrix.characters[position];
    if (ordered !== undefined && character.kind === "discrete") character.ordered = ordered;
    if (weight !== undefined) character.weight = weight;
    if (sankoff !== undefined) this.sankoff.set(position, sankoff);
    if (active === false) character.excluded = true;
    else if (active) delete character.excluded;
  }

  private number(what: string): number {
    const written = this.scanner.match(NUMBER);
    if (written === undefined || !Number.isFinite(Number(written))) throw this.scanner.expected(what);
    return Number(written);
  }

  private numberAndName(what: string): { number: string; name?: string } {
    const number = String(this.scanner.integer(what));
    return {
      number,
      name:
        this.scanner
          .match(/\([^);]*\)/y)
          ?.slice(1, -1)
          .trim() || undefined,
    };
  }

  private readRules(): CostRule[] {
    const { scanner } = this;
    const side = (): string => {
      const written = scanner.match(/\[[0-9A-Za-z? ]+\]|[0-9A-Za-z?]/y);
      if (written === undefined) throw scanner.expected("a cost such as 0>1 2 or 0/[12] 3");
      return written.includes("?") ? "?" : written.replace(/[[\] ]/g, "");
    };
    const rules: CostRule[] = [];
    while (!atCommandEnd(scanner)) {
      if (scanner.take("*") || scanner.take(",")) continue;
      if (scanner.sees(DISPLAY)) break;
      const from = side();
      const bothWays = scanner.take("/");
      if (!bothWays) scanner.expect(">", 'or "/" between the states');
      rules.push({ from, bothWays, to: side(), cost: scanner.match(/i\b/iy) ? null : this.number("a cost") });
    }
    return rules;
  }
}
