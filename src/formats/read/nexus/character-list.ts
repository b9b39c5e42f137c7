// Reads NEXUS lists of characters.
import { DASHES, type Scanner } from "../text/scanner.js";
import { foldName } from "./commands.js";

/** What a list of characters may refer to. Positions count from 0. */
export interface ListScope {
  count: number;
  /** The positions that a CHARSET's name or a character's label stands for. */
  named(foldedName: string): readonly number[] | undefined;
  /** Told of each item that is passed over. */
  problem(message: string, at: number): void;
}

const LIST_END = ",;)/";
const ITEM_STOPS = `${LIST_END}-${DASHES}\\(:=`;
const DASH = new RegExp(`[-${DASHES}]`, "y");

/** In `unord: 1 2 ord: 3`, the next group has begun though the comma is missing. */
function groupIsNext(scanner: Scanner): boolean {
  const start = scanner.at;
  const found = scanner.word(ITEM_STOPS) !== undefined && scanner.peek() === ":";
  scanner.at = start;
  return found;
}

function readItem(scanner: Scanner, scope: ListScope): readonly number[] | undefined {
  const at = scanner.nextStart();
  // A set's name may have a hyphen in it.
  const whole = /\p{L}/u.test(scanner.peek())
    ? scope.named(foldName(scanner.word(LIST_END) ?? ""))
    : undefined;
  if (whole !== undefined) return whole;
  scanner.at = at;
  const word = scanner.requireWord(ITEM_STOPS, "a character's number, a range or a set's name");
  if (/^\d+$/.test(word) && !scanner.wasQuoted) return [Number(word) - 1];
  if (word === ".") return [scope.count - 1];
  const named = scope.named(foldName(word));
  if (named !== undefined) return named;
  if (foldName(word) === "all") return Array.from({ length: scope.count }, (_, position) => position);
  scope.problem(`"${word}" is not a character or a set of characters, and is passed over`, at);
  return undefined;
}

function readRange(scanner: Scanner, scope: ListScope): readonly number[] {
  const at = scanner.nextStart();
  const first = readItem(scanner, scope);
  const isRange = scanner.match(DASH) !== undefined;
  const last = isRange ? readItem(scanner, scope) : first;
  const stride = scanner.take("\\") ? scanner.integer("a stride, as in 1-9\\3") : 1;
  if (stride === 0) throw scanner.error("a range's stride must be 1 or more", at);
  if (!first?.length || !last?.length) return [];
  if (!isRange && first.length > 1) return first.filter((_, index) => index % stride === 0);
  const [from, to] = [first[0], last[last.length - 1]];
  if (from > to) scope.problem(`the range ${from + 1}-${to + 1} runs backwards, and is passed over`, at);
  else if (from < 0 || to >= scope.count) {
    const number = from < 0 ? 0 : to + 1;
    scope.problem(
      `there is no character ${number}, as they run from 1 to ${scope.count}; check the list`,
      at,
    );
  }
  const positions: number[] = [];
  for (let position = from; position <= Math.min(to, scope.count - 1); position += stride) {
    if (position >= 0) positions.push(position);
  }
  return positions;
}

/** A list such as `1 - 3 7 10-.\3 teeth`, up to a comma or the end of the command. */
export function readCharacterList(scanner: Scanner, scope: ListScope): number[] {
  const positions = new Set<number>();
  while (!LIST_END.includes(scanner.peek()) && !groupIsNext(scanner)) {
    for (const position of readRange(scanner, scope)) positions.add(position);
  }
  return [...positions].sort((a, b) => a - b);
}

/** As `readCharacterList`, where commas only separate the items. */
export function readCommaList(scanner: Scanner, scope: ListScope): number[] {
  const lists: number[][] = [];
  do lists.push(readCharacterList(scanner, scope));
  while (scanner.take(","));
  if (!";/".includes(scanner.peek())) throw scanner.expected('";" to end the list of characters');
  return [...new Set(lists.flat())].sort((a, b) => a - b);
}
