// Most of the time of a consensus goes on reading its trees, so plain Newick is scanned without building any nodes.
import type { NameIndex } from "../model/names.js";
import type { TreeOutline } from "../model/splits.js";

const [OPEN, CLOSE, COMMA, COLON, SEMICOLON, QUOTE] = [..."(),:;'"].map((mark) => mark.charCodeAt(0));

const IN_WORD = new Uint8Array(128).fill(1, 33);
for (const mark of "(),:;'[]") IN_WORD[mark.charCodeAt(0)] = 0;

function wordEnd(text: string, start: number): number {
  let at = start;
  for (; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code < 128 ? IN_WORD[code] === 0 : /\s/.test(text[at])) break;
  }
  return at;
}

/**
 * The outline of a tree with each of `taxa` once, written with no comments, stray spaces or doubled quotes.
 * Anything else gives undefined, and is left to the full parser, which reads it or says what is wrong.
 */
export function scanNewick(text: string, taxa: NameIndex): TreeOutline | undefined {
  const positions: number[] = [];
  const runs: number[] = [];
  const starts: number[] = [];
  const seen = new Uint8Array(taxa.names.length);
  let at = 0;
  do {
    for (; text.charCodeAt(at) === OPEN; at++) starts.push(positions.length);
    const quoted = text.charCodeAt(at) === QUOTE;
    const end = quoted ? text.indexOf("'", ++at) : wordEnd(text, at);
    const position = end > at ? taxa.find(text.slice(at, end)) : undefined;
    if (position === undefined || seen[position]++ > 0) return undefined;
    positions.push(position);
    at = quoted ? end + 1 : end;
    for (;;) {
      if (text.charCodeAt(at) === COLON) {
        const start = at + 1;
        at = wordEnd(text, start);
        if (at === start || !Number.isFinite(Number(text.slice(start, at)))) return undefined;
      }
      if (text.charCodeAt(at) !== CLOSE || starts.length === 0) break;
      runs.push(starts.pop() as number, positions.length);
      at = wordEnd(text, at + 1);
    }
  } while (starts.length > 0 && text.charCodeAt(at++) === COMMA);
  const whole = starts.length === 0 && text.charCodeAt(at) === SEMICOLON && at === text.length - 1;
  return whole && positions.length === seen.length ? { positions, runs } : undefined;
}
