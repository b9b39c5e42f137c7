// From a script's text to its commands, a line at a time.
import { DataError } from "../model/errors.js";
import {
  COMMAND_NAMES,
  type CommandName,
  commandNamed,
  completions,
  VOCABULARY,
  valueFor,
  type Word,
} from "./vocabulary.js";

export interface Statement {
  name: CommandName;
  value?: string | number;
}

interface Token {
  kind: "word" | "quoted" | "=" | ";";
  text: string;
  /** Of a word: the blanks that part it from the word before, if nothing else does. */
  blanks?: string;
}

/** Word processors curl quotes. */
const CLOSING_QUOTES: Record<string, string> = { '"': '"', "'": "'", "“": "”", "‘": "’" };
const QUOTING_ADVICE =
  'a path with any of ; = [, or with a word like a command, needs quotes, as in open="a=b.nex"';

/** The quoted text at the start of `rest`, in which a doubled quote stands for one, and its length as written. */
function readQuoted(rest: string): [text: string, length: number] {
  const quote = CLOSING_QUOTES[rest[0]];
  const match = new RegExp(`^.((?:[^${quote}]|${quote}${quote})*)${quote}(?!${quote})`).exec(rest);
  if (match === null) throw new DataError(`the quote ${rest[0]} is not closed on its line`);
  if (/^[^\s;=,[#]/.test(rest.slice(match[0].length)))
    throw new DataError(`text runs on after ${match[0]}; put the whole value in the quotes`);
  return [match[1].replaceAll(quote + quote, quote), match[0].length];
}

function readWord(rest: string): string {
  const [word] = /^[^\s;=[]+/.exec(rest) as RegExpExecArray;
  // Read as a comment, the bracket in trees[1].nex would send the trees to another file.
  if (rest[word.length] === "[")
    throw new DataError(`"[" follows "${word}": a comment needs a space before it, and ${QUOTING_ADVICE}`);
  return word;
}

/** A list runs on over spaces, up to the next command. A comma or quotes keep a CHARSET's name from being one. */
function continuesList(previous: Token, [next, after]: readonly Token[]): boolean {
  if (next === undefined || next.kind === ";" || next.kind === "=" || after?.kind === "=") return false;
  if (next.kind === "quoted" || previous.text.endsWith(",")) return true;
  return completions(next.text, COMMAND_NAMES).length === 0;
}

const EXTENSION = /\.[a-z]\w*$/i;

function standsAsCommand({ text }: Token): boolean {
  const names = completions(text, COMMAND_NAMES);
  return names.length === 1 && !("takes" in VOCABULARY[names[0]]);
}

/**
 * How many of the next words belong to an unquoted path. It runs on to its last word that cannot be a command,
 * but a file's name ends with its extension, so that a misspelt command after it is still an error.
 */
function furtherPathWords(first: Token, tokens: readonly Token[], takes: "FILE" | "DIR"): number {
  const end = tokens.findIndex(({ blanks }, at) => blanks === undefined || tokens[at + 1]?.kind === "=");
  const words = [first, ...(end < 0 ? tokens : tokens.slice(0, end))];
  const named = takes === "FILE" ? words.findLastIndex(({ text }) => EXTENSION.test(text)) : -1;
  return named >= 0 ? named : words.findLastIndex((word) => word === first || !standsAsCommand(word));
}

/** Removes the "=" and the value, if they come next, from `tokens`. */
function takeValue(tokens: Token[], { takes }: Word): string | undefined {
  if (tokens[0]?.kind !== "=") return undefined;
  tokens.shift();
  const [first, after] = tokens as (Token | undefined)[];
  if (first === undefined || first.kind === ";" || first.kind === "=") return "";
  if (after?.kind === "=") throw new DataError(`expected a value, found "${first.text}="; ${QUOTING_ADVICE}`);
  const parts = tokens.splice(0, 1);
  if (first.kind === "word" && (takes === "FILE" || takes === "DIR")) {
    const further = tokens.splice(0, furtherPathWords(first, tokens, takes));
    return first.text + further.map(({ blanks, text }) => blanks + text).join("");
  }
  if (takes !== "LIST") return first.text;
  while (continuesList(parts[parts.length - 1], tokens)) parts.push(...tokens.splice(0, 1));
  // Between commas, a name with spaces stays whole.
  return parts
    .map(({ kind, text }) => (kind === "quoted" && parts.length > 1 ? `,${text},` : text))
    .join(" ");
}

function statementsOf(tokens: Token[]): Statement[] {
  const statements: Statement[] = [];
  let followsPath = false;
  for (let token = tokens.shift(); token !== undefined; token = tokens.shift()) {
    if (token.kind === ";") {
      followsPath = false;
      continue;
    }
    if (token.kind !== "word") throw new DataError(`expected a command, found "${token.text}"`);
    const name = commandNamed(token.text, followsPath ? QUOTING_ADVICE : "help lists the commands");
    const word: Word = VOCABULARY[name];
    statements.push({ name, value: valueFor(name, takeValue(tokens, word)) });
    followsPath = word.takes === "FILE" || word.takes === "DIR";
  }
  return statements;
}

/** Takes lines in order, since a comment in brackets may span several. */
export class ScriptReader {
  lineNumber = 0;
  private commentDepth = 0;
  private commentLine = 0;

  /** The line on which a comment that is still open began. */
  get openComment(): number | undefined {
    return this.commentDepth > 0 ? this.commentLine : undefined;
  }

  /** A line is checked whole before any of it runs, so that a slip late in it does not leave it half done. */
  read(line: string): Statement[] {
    this.lineNumber++;
    return statementsOf(this.tokensOf(line));
  }

  private tokensOf(line: string): Token[] {
    const tokens: Token[] = [];
    let wordEnd = 0;
    for (let at = 0; at < line.length; ) {
      const letter = line[at];
      let length = 1;
      if (letter === "[") {
        if (this.commentDepth++ === 0) this.commentLine = this.lineNumber;
      } else if (this.commentDepth > 0) {
        if (letter === "]") this.commentDepth--;
      } else if (letter === "#") break;
      else if (letter === "=" || letter === ";") tokens.push({ kind: letter, text: letter });
      else if (letter in CLOSING_QUOTES) {
        const [text, written] = readQuoted(line.slice(at));
        tokens.push({ kind: "quoted", text });
        length = written;
      } else if (/\S/.test(letter)) {
        const text = readWord(line.slice(at));
        const between = line.slice(wordEnd, at);
        tokens.push({ kind: "word", text, blanks: between.trim() === "" ? between : undefined });
        length = text.length;
        wordEnd = at + length;
      }
      at += length;
    }
    return tokens;
  }
}
