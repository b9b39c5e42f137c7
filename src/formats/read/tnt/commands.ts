// The grammar that TNT's and Hennig86's commands share. Characters and taxa are numbered from 0.
import type { Scanner } from "../text/scanner.js";

export function atCommandEnd(scanner: Scanner): boolean {
  return ";".includes(scanner.peek());
}

export function skipCommand(scanner: Scanner): string {
  const rest = scanner.match(/[^;]*/y) ?? "";
  scanner.take(";");
  return rest;
}

const HIDDEN_COMMAND =
  /\sxread\s*['"‘\d]|\n[ \t]*(xread|tread|ccode|nstates|cnames|x?piwe|proc(edure)?\s*[-/])(?![\w.])/i;

/** The rest of a command. Where it lacks its semicolon, it must not hide the command that follows. */
export function restOfCommand(scanner: Scanner): { words: string; isClosed: boolean } {
  const start = scanner.at;
  const end = scanner.text.indexOf(";", start);
  const rest = scanner.text.slice(start, end < 0 ? undefined : end);
  const hidden = rest.search(HIDDEN_COMMAND);
  scanner.at = Math.min(scanner.text.length, start + (hidden < 0 ? rest.length + 1 : hidden));
  return { words: (hidden < 0 ? rest : rest.slice(0, hidden)).trim(), isClosed: hidden < 0 };
}

const COMMAND = new RegExp(
  [
    /cc(ode?)?\s*[-+[\]()/*][^;a-z]*(;|\n\s*(cc|proc))/,
    /p(roc(edure)?)?\s*[-/]?\s*;|proc(edure)?\s*[-/]/,
    /cn(ames?)?\s*\{|tread\s*['(]|outgroup[^;\n]*;|#\s*\$/,
    /(ancstates|[ax]group|collapse|comments|costs?|force|hold|ienum|log|x?mult|mxram|optcode|x?piwe)(?![\w.])/,
    /(quit|rseed|smatrix|taxcode|taxname)(?![\w.])/,
  ]
    .map(({ source }) => source)
    .join("|"),
  "iy",
);

/** Whether what comes next is plainly a command, where a semicolon may have been left out. */
export function isCommandNext(scanner: Scanner): boolean {
  return scanner.sees(COMMAND);
}

/** The quoted title that may follow xread or tread. Apostrophes inside it are passed where `follower` comes later. */
export function skipTitle(scanner: Scanner, follower: RegExp): void {
  const at = scanner.nextStart();
  if (!/['"‘]/.test(scanner.peek())) return;
  const closer = /['"’]\s*/g;
  closer.lastIndex = at + 1;
  while (closer.test(scanner.text)) {
    follower.lastIndex = closer.lastIndex;
    if (!follower.test(scanner.text)) continue;
    scanner.at = closer.lastIndex;
    return;
  }
  throw scanner.error("this title is never closed, or is not followed by what it should be", at);
}

/** What a list of characters may refer to. */
export interface Scope {
  count: number;
  /** By number and by name, in lower case. */
  groups: Map<string, number[]>;
}

function readGroups(scanner: Scanner, scope: Scope): number[] {
  let positions: number[] = [];
  while (!scanner.take("}")) {
    const at = scanner.at;
    const name = scanner.requireWord("};", 'a group of characters, or "}"');
    const group = scope.groups.get(name.toLowerCase());
    if (group === undefined) throw scanner.error(`there is no xgroup "${name}" before this`, at);
    positions = positions.concat(group);
  }
  return positions;
}

/** The next item of a list: `3`, `0.5` (0 to 5), `3.`, `.` or `{group}`. Undefined if something else is next. */
export function readRange(scanner: Scanner, scope: Scope): number[] | undefined {
  const at = scanner.nextStart();
  if (scanner.take("{")) return readGroups(scanner, scope);
  const written = scanner.match(/\d+\s*\.\s*\d+|\d*\.\d*|\d+/y);
  if (written === undefined) return undefined;
  const [first, last = first] = written.split(".").map((end) => end.trim());
  const [from, to] = [Number(first), last === "" ? scope.count - 1 : Number(last)];
  if (Math.max(from, to) >= scope.count) {
    const range = `they run from 0 to ${scope.count - 1}`;
    scanner.warn(`there is no character ${Math.max(from, to)}, as ${range}; check the list`, at);
  } else if (from > to) scanner.warn(`the range ${written} runs backwards, and is passed over`, at);
  return Array.from({ length: Math.min(to, scope.count - 1) - from + 1 }, (_, offset) => from + offset);
}

export function readList(scanner: Scanner, scope: Scope): number[] {
  const positions = new Set<number>();
  for (let range = readRange(scanner, scope); range !== undefined; range = readRange(scanner, scope)) {
    for (const position of range) positions.add(position);
  }
  return [...positions].sort((a, b) => a - b);
}
