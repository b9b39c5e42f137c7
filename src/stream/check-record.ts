// Checks that a record has what its type needs.
import { TREE_ROLES } from "./records/index.js";

interface FieldRule {
  expected: string;
  holds(value: unknown): boolean;
}

const text: FieldRule = { expected: "a string", holds: (value) => typeof value === "string" };
const number: FieldRule = { expected: "a number", holds: (value) => typeof value === "number" };
const list: FieldRule = { expected: "an array", holds: Array.isArray };
const object: FieldRule = {
  expected: "an object",
  holds: (value) => typeof value === "object" && value !== null,
};
const numbers: FieldRule = {
  expected: "an array of numbers",
  holds: (value) => Array.isArray(value) && value.every((item) => item === null || typeof item === "number"),
};
const role: FieldRule = {
  expected: `one of ${TREE_ROLES.join(", ")}`,
  holds: (value) => TREE_ROLES.some((known) => known === value),
};

const truth: FieldRule = { expected: "true or false", holds: (value) => typeof value === "boolean" };

function optional({ expected, holds }: FieldRule): FieldRule {
  return { expected, holds: (value) => value === undefined || value === null || holds(value) };
}

const FIELDS = new Map<string, Record<string, FieldRule>>([
  ["dataset", { format: number, id: optional(text), name: optional(text) }],
  ["character", { number, ordered: optional(truth), excluded: optional(truth), symbols: optional(text) }],
  ["charset", { name: text, characters: numbers }],
  ["taxon", { name: text, cells: list, ranges: optional(object) }],
  [
    "tree",
    { role, newick: text, resolved: optional(text), score: optional(number), replicate: optional(number) },
  ],
  ["node", { number, cells: list }],
  ["change", { character: number, branch: number }],
  ["fossil", { name: text, branch: number, cells: list }],
  ["group", { taxa: list }],
  ["bremer", { taxa: list, value: optional(number), witness: optional(text) }],
  ["rogue", { name: text, places: optional(list) }],
  ["synapomorphy", { taxa: list, character: number, from: text, to: text }],
  ["range", { name: text, fad: number, lad: number }],
  ["member", { name: text, group: text }],
  ["disparity", { group: text, metric: text, value: optional(number) }],
  ["distance", { name: text, values: numbers }],
  ["cluster", { name: text, cluster: number }],
  ["silhouette", { k: number, width: number }],
  ["coordinates", { name: text, values: numbers }],
  ["trim", { removed: list }],
  ["run", { tool: text, options: object }],
]);

/** What is wrong with a parsed line, if it lacks something that the tools rely on. */
export function recordProblem(value: unknown): string | undefined {
  const record = value as Record<string, unknown> | null;
  if (typeof record?.type !== "string") return 'expected a JSON object with a "type"';
  const rules = FIELDS.get(record.type);
  for (const field in rules) {
    const { holds, expected } = rules[field];
    if (!holds(record[field])) return `a ${record.type} record needs "${field}" to be ${expected}`;
  }
  return undefined;
}
