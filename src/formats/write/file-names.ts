// Names output files from a pattern.
import { extname } from "node:path";
import type { DatasetRecord } from "../../stream/records/index.js";

const PLACEHOLDER = /\{(?:name|n|id)\}|%(0\d{1,2})?d/g;

export function isNamePattern(path: string | undefined): path is string {
  return path !== undefined && path.search(PLACEHOLDER) >= 0;
}

/** A name from a stream must not be able to lead out of the folder, hide the file or pass for an option. */
function fileWord(text: string): string {
  return text
    .replace(/[^\p{L}\p{N}._-]/gu, "_")
    .replace(/^[.-]|^$/, "_")
    .slice(0, 100);
}

/** Datasets count up from 1, but skip ahead to a simulation's own number, so that shards do not collide. */
export function nextNumber(previous: number, { replicate }: DatasetRecord): number {
  return Math.max(previous + 1, Number.isInteger(replicate) ? (replicate as number) : 0);
}

export function fillPattern(pattern: string, { name, id }: DatasetRecord, number: number): string {
  return pattern.replace(PLACEHOLDER, (placeholder, width = "0") => {
    if (placeholder === "{name}" || placeholder === "{id}")
      return fileWord(String(placeholder === "{id}" ? id : name));
    return String(number).padStart(Number(width), "0");
  });
}

/** "fish.nex" and "part1" give "fish_part1.nex". */
export function withPart(path: string, part: string | undefined): string {
  if (part === undefined) return path;
  const extension = /^\.(nex|nexus|nxs)$/i.test(extname(path)) ? extname(path) : "";
  return `${path.slice(0, path.length - extension.length)}_${part}${extension || ".nex"}`;
}
