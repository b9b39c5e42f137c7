// Turns a run record back into the words of a command line.

import type { RunRecord } from "../../stream/records/index.js";
import { type Specs, specsOf } from "../command-options.js";
import { type History, LISTED } from "./history.js";

type Options = RunRecord["options"];

const CRITERION_KEYS = [
  "gap",
  "criterion",
  "concavity",
  "missingShare",
  "maxRatio",
  "continuous",
  "outgroup",
];
const DEMAND_KEYS = ["constraint", "force", "forbid"];
const SETS_CRITERION = ["mx-search", "mx-score", "mx-anc"];
const TAKES_CRITERION = [...SETS_CRITERION, "mx-boot", "mx-bremer"];

/** A reader looks for these, defaults or not. */
const ALWAYS_SHOWN = ["method", "replicates"];

/** One word for bash. Control characters are spelt out, as a page would not keep them. */
export function shellWord(text: string): string {
  if (/^[\w@%+=:,./-]+$/.test(text)) return text;
  if (!/\p{Cc}/u.test(text)) return `'${text.replaceAll("'", "'\\''")}'`;
  const spelt = (sign: string): string =>
    [...Buffer.from(sign)].map((byte) => `\\x${byte.toString(16).padStart(2, "0")}`).join("");
  return `$'${text.replace(/[\p{Cc}'\\]/gu, spelt)}'`;
}

function withoutInherited(run: RunRecord, earlier: readonly RunRecord[]): Options {
  const options = { ...run.options };
  if (!TAKES_CRITERION.includes(run.tool) || options.method === "likelihood") return options;
  const upstream = earlier.findLast(
    ({ tool, options }) => SETS_CRITERION.includes(tool) && options.method !== "likelihood",
  );
  if (upstream?.options.continuous !== undefined) options.continuous ??= "exclude";
  const search = run.tool === "mx-search" ? undefined : earlier.findLast(({ tool }) => tool === "mx-search");
  for (const [keys, source] of [
    [CRITERION_KEYS, upstream],
    [DEMAND_KEYS, search],
  ] as const) {
    for (const key of keys)
      if (JSON.stringify(options[key]) === JSON.stringify(source?.options[key])) options[key] = undefined;
  }
  return options;
}

/** A record has the values in force, and a command refuses some of them when they are typed. */
function typedOptions(history: History, place: number): Options {
  const run = history.runs[place];
  const options = withoutInherited(run, history.runs.slice(0, place));
  if (options.concavity === LISTED) options.concavity = history.concavities;
  if (run.tool === "mx-consensus" && options.support === "frequency" && !history.hasPlainGroups)
    options.support = undefined;
  // Searches did not always challenge their groups.
  if (run.tool === "mx-search" && !options.exact && specsOf(run.tool)?.challenge) options.challenge ??= false;
  if (run.tool === "mx-dist" && options.by === "tree") options.metric = undefined;
  if (run.tool === "mx-disparity" && (options.bins ?? options.slices)) {
    [options.from, options.to] = [undefined, undefined];
    // A lone whole number would be taken for a count.
    if (Array.isArray(options.slices) && options.slices.length === 1)
      options.slices = `${options.slices[0]},`;
  }
  if (run.tool === "mx-sim") {
    const dating = history.runs
      .slice(place)
      .find(({ tool, options }) => tool === "mx-date" && options.replicates);
    options.replicates = Math.ceil((history.replicates ?? 1) / Number(dating?.options.replicates ?? 1));
    if (options.partitions !== undefined) options.characters = undefined;
  }
  return options;
}

export interface Stage {
  /** The command, then each flag with its value. */
  words: string[];
  /** Those that the flags name. */
  files: string[];
  /** Recorded options that this version lacks. */
  unknown: string[];
}

function namedFile(text: string, key: string, spec: Specs[string]): string | undefined {
  if (spec?.value?.includes("FILE")) return /^[-+\d\s,.e]+$|^ordered$/.test(text) ? undefined : text;
  return (key === "weight" ? /:@(.+)/s : /^@(.+)/s).exec(text)?.[1];
}

export function stageOf(history: History, place: number): Stage {
  const { tool, seed, shard } = history.runs[place];
  const specs = specsOf(tool) ?? {};
  const stage: Stage = { words: [tool], files: [], unknown: [] };
  const options = { ...typedOptions(history, place), seed, shard: shard && `${shard.index}/${shard.count}` };
  for (const [key, value] of Object.entries(options) as [string, unknown][]) {
    if (value === undefined || value === null) continue;
    const spec = Object.hasOwn(specs, key) ? specs[key] : undefined;
    const flag = key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
    if (spec === undefined) stage.unknown.push(flag);
    else if (spec.kind === "flag") {
      // Between characters, the default of --translate depends on the metric.
      const isOpen = key === "translate" && history.runs[place].options.by === "character";
      if (value !== (spec.default ?? false) || isOpen) stage.words.push(value ? `--${flag}` : `--no-${flag}`);
    } else if (key === "constraint" && String(value).startsWith("("))
      stage.words.push(`--constraint <(printf '%s\\n' ${shellWord(String(value))})`);
    else if (value !== spec.default || (tool === "mx-boot" && ALWAYS_SHOWN.includes(key))) {
      for (const text of spec.kind === "repeatable" ? [value].flat().map(String) : [String(value)]) {
        stage.words.push(`--${flag}${text.startsWith("-") ? "=" : " "}${shellWord(text)}`);
        stage.files.push(...[namedFile(text, key, spec) ?? []].flat());
      }
    }
  }
  return stage;
}
