// Gives the options of each command, as the build has listed them.
import { readFileSync } from "node:fs";

export type Specs = Record<string, { kind: string; default?: unknown; value?: string } | undefined>;

// This file lies as deep as dist/bundle, so the path holds from either.
const LISTING = new URL("../../dist/bundle/commands.json", import.meta.url);

let definitions: { name: string; options: Specs }[] | undefined;

/** Undefined for what is no command of mx. */
export function specsOf(tool: string): Specs | undefined {
  definitions ??= JSON.parse(readFileSync(LISTING, "utf8"));
  return definitions?.find(({ name }) => name === tool)?.options;
}
