// The fields that records have, that the schema allows and that mx-stream(5) describes, as "type.field.subfield".
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Ajv2020 } from "ajv/dist/2020.js";
import { ROOT } from "../support/run.js";

export const SCHEMA = JSON.parse(readFileSync(join(ROOT, "schema", "mx-stream.schema.json"), "utf8"));
export const RECORD_TYPES = SCHEMA.allOf.map((rule) => rule.if.properties.type.const);

const ajv = new Ajv2020({ allowUnionTypes: true, strictTypes: true });
const validate = ajv.compile(SCHEMA);

/** What the schema has against a record; nothing if it is valid. */
export function faultsOf(record) {
  if (validate(record)) return [];
  return validate.errors.map(
    ({ instancePath, message, params }) =>
      `${record.type}${instancePath} ${message} ${JSON.stringify(params)}`,
  );
}

/** Objects whose keys are data, or are described elsewhere. */
const KEYED_BY_DATA = ["character.stateLabels", "taxon.ranges", "node.ranges", "run.result.lackingShards"];
const OPAQUE = ["run.options", "checkpoint.options", "done.entry"];

export function fieldsOf(value, path = value.type, isItem = false) {
  if (typeof value !== "object" || value === null || OPAQUE.includes(path)) return [];
  if (Array.isArray(value)) return value.flatMap((item) => fieldsOf(item, path, true));
  if (KEYED_BY_DATA.includes(path) && !isItem) return fieldsOf(Object.values(value), path);
  return Object.entries(value)
    .filter(([key]) => key !== "type" || path.includes("."))
    .flatMap(([key, item]) => [`${path}.${key}`, ...fieldsOf(item, `${path}.${key}`)]);
}

function allowedFields(schema, path) {
  if (typeof schema !== "object") return [];
  if (schema.$ref) return allowedFields(SCHEMA.$defs[schema.$ref.split("/").at(-1)], path);
  const parts = [
    schema.then,
    schema.else,
    schema.items,
    schema.additionalProperties,
    ...(schema.allOf ?? []),
  ];
  const own = Object.entries(schema.properties ?? {})
    .filter(([key]) => key !== "type")
    .flatMap(([key, part]) => [`${path}.${key}`, ...allowedFields(part, `${path}.${key}`)]);
  return own.concat(parts.flatMap((part) => allowedFields(part, path)));
}

export const distinct = (items) => [...new Set(items)].sort();

export const SCHEMA_FIELDS = distinct(
  RECORD_TYPES.flatMap((type) => allowedFields(SCHEMA.$defs[type], type)),
);

/** In the manual a record type is a subsection, and its fields are the tags of a list. */
export const MANUAL = new Map(
  [
    ...readFileSync(join(ROOT, "man", "mx-stream.5"), "utf8").matchAll(
      /^\.SS ([a-z]+)\n(.*?)(?=^\.S[SH] )/gms,
    ),
  ].map(([, type, text]) => [
    type,
    [...text.matchAll(/^\.TP\n\.BR? (.*)/gm)]
      .flatMap(([, tag]) => tag.replace("(optional)", "").match(/[\w.]+/g))
      .map((field) => `${type}.${field}`),
  ]),
);
