// The grammar of TYPESET, WTSET, EXSET and CHARSET, and of the commands that list characters as they do.
import type { DataError } from "../../../model/errors.js";
import { listed } from "../../../model/wording.js";
import { excerpt, type Scanner } from "../text/scanner.js";
import { type ListScope, readCharacterList, readCommaList } from "./character-list.js";
import { atCommandEnd, readSettings, skipCommand } from "./commands.js";

export interface Heading {
  name: string;
  starred: boolean;
  settings: Map<string, string>;
  /** It lacks its "=". */
  fault?: DataError;
}

export type ValueReader<Value> = (word: string, at: number) => Value;

export function readHeading(scanner: Scanner): Heading {
  const starred = scanner.take("*");
  const words: string[] = [];
  while (!"(=;".includes(scanner.peek())) words.push(scanner.word("(=;") ?? "");
  let settings = new Map<string, string>();
  const fault = scanner.attempt(() => {
    if (scanner.take("(")) {
      settings = readSettings(scanner, ")");
      scanner.expect(")", "after the set's options");
    }
    scanner.expect("=", "after the name");
  });
  // The standard's first edition gave a USERTYPE's form without brackets.
  if (words.length > 1 && /^(stepmatrix|realmatrix|cstree|vector)$/i.test(words[words.length - 1]))
    settings.set((words.pop() as string).toLowerCase(), "");
  return { name: words.join(" ").replace(/:$/, "") || "untitled", starred, settings, fault };
}

const FURTHER_COMMAND =
  /\n\s*((type|wt|ex|char)set|usertype|ctype|weights|wts|exclude|end(block)?(?=\s*;))\b/i;

/** Runs `read` on the body of a definition, and gives any fault. One that has run into the next command is thrown. */
export function faultOf(
  scanner: Scanner,
  heading: Heading,
  at: number,
  read: () => void,
): DataError | undefined {
  const fault = heading.fault ?? scanner.attempt(read);
  if (fault === undefined) return undefined;
  const start = scanner.at;
  skipCommand(scanner);
  if (scanner.peek() === "" || FURTHER_COMMAND.test(scanner.text.slice(at, scanner.at).split(/(?<=;)/)[0]))
    throw fault;
  scanner.at = start;
  return fault;
}

export function readMembers(scanner: Scanner, scope: ListScope, isVector: boolean): number[] {
  if (!isVector) return readCommaList(scanner, scope);
  const values = readVector(scanner, scope, (word) => word === "1", true);
  return [...values].flatMap(([position, isMember]) => (isMember ? position : []));
}

export function readVector<Value>(
  scanner: Scanner,
  scope: ListScope,
  value: ValueReader<Value>,
  byLetter: boolean,
): Map<number, Value> {
  const start = scanner.nextStart();
  const values = new Map<number, Value>();
  while (!atCommandEnd(scanner)) {
    const at = scanner.at;
    const word = (byLetter ? scanner.match(/[^;]/y) : scanner.word(";")) ?? "";
    values.set(values.size, value(word, at));
  }
  if (values.size === scope.count) return values;
  throw scanner.error(`the vector has ${values.size} values, expected ${scope.count}`, start);
}

/** `value: list, value: list`. */
export function readGroups<Value>(
  scanner: Scanner,
  scope: ListScope,
  value: ValueReader<Value>,
): Map<number, Value> {
  const start = scanner.nextStart();
  const values = new Map<number, Value>();
  const twice = new Set<number>();
  let current: Value | undefined;
  while (!atCommandEnd(scanner)) {
    if (scanner.take(",")) continue;
    const at = scanner.at;
    if (scanner.take("/")) {
      scanner.warn('the options after "/" are not applied', at);
      break;
    }
    const word = scanner.requireWord(",;:/)", "a type or weight, a colon and a list of characters");
    if (scanner.take(":")) current = value(word, at);
    else if (current === undefined) throw scanner.expected(`":" after ${excerpt(word)}`);
    else scanner.at = at;
    for (const position of readCharacterList(scanner, scope)) {
      if (values.has(position)) twice.add(position + 1);
      values.set(position, current);
    }
  }
  if (twice.size > 0)
    scope.problem(`characters are listed twice, and the last wins: ${listed([...twice])}`, start);
  return values;
}
