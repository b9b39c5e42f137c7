// Recognises a file's format from its content.

/** An xlsx file is a zip archive. */
export function isWorkbook(bytes: Uint8Array): boolean {
  return bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] === 3 && bytes[3] === 4;
}

export type DetectedFormat =
  "stream" | "nexus" | "tnt" | "newick" | "nexml" | "fasta" | "phylip" | "phylip-distances" | "table";

const SAMPLE_LENGTH = 1 << 18;
const NEXUS_BLOCK = /^[ \t]*begin\s+(data|taxa|characters|trees)\s*;/im;
const TNT_COMMAND =
  /(?:^|;|^nstates[ \t]+\w+[ \t])[ \t]*(?:xr(?:ead?|e)?\s*(?:['"‘]|\d+\s+\d)|tread\s*['(])/im;

/** The format of a text, by how it starts or by a command that only one format has. */
export function detectFormat(text: string): DetectedFormat {
  const head = text.slice(0, SAMPLE_LENGTH).trimStart();
  if (/^\{\s*"/.test(head)) return "stream";
  if (/^</.test(head) && /<(\w+:)?nexml[\s>]/.test(head)) return "nexml";
  if (/^(;[^\n]*\n\s*)*>/.test(head)) return "fasta";
  if (NEXUS_BLOCK.test(head)) return "nexus";
  if (/^#nexus/i.test(head)) return !/\bbegin\s/i.test(head) && TNT_COMMAND.test(head) ? "tnt" : "nexus";
  if (TNT_COMMAND.test(head)) return "tnt";
  if (/^\[/.test(head) && /#nexus/i.test(head)) return "nexus";
  // A count of trees may come first; so may a count of distances, whose first name then starts with a bracket.
  if (/^\d+[ \t]*\n\s*[([][^\s;]*([ \t]+[\d.]+)*[ \t]*\n[^\s;]+([ \t]+[\d.]+)+[ \t]*\n/.test(head))
    return "phylip-distances";
  if (/^(\d+[ \t]*\n\s*)?[([]/.test(head)) return "newick";
  if (/^\d+[ \t]+\d+([ \t]+[A-Za-z]( [^\n]*)?)?[ \t]*(\n|$)/.test(head)) return "phylip";
  return /^\d+[ \t]*\n/.test(head) ? "phylip-distances" : "table";
}
