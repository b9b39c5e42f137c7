// Declares options by kind, and checks their values.
import { UsageError } from "../model/errors.js";
import { suggestion } from "../model/wording.js";

interface CommonSpec {
  /** One or two plain sentences, for --help and the man page. The default and the choices are added. */
  describe: string;
  /** The value's name in the usage: N, FILE, LIST. */
  value?: string;
  /** A one-letter form. */
  short?: string;
  /** Set for options that cannot change the result, which stay out of `run` records. */
  unrecorded?: boolean;
}

/** An option's key is camelCase and its flag kebab-case: `maxTrees` is `--max-trees`. */
export type OptionSpec = CommonSpec &
  (
    | { kind: "flag"; default?: boolean }
    | { kind: "text"; default?: string }
    | { kind: "repeatable" }
    | { kind: "choice"; choices: readonly string[]; default?: string }
    | { kind: "integer" | "number"; min?: number; above?: number; max?: number; default?: number }
  );

export type OptionSpecs = Record<string, OptionSpec>;

type GivenValue<Spec> = Spec extends { choices: readonly (infer Choice)[] }
  ? Choice
  : Spec extends { kind: "text" }
    ? string
    : number;

type OptionValue<Spec> = Spec extends { kind: "flag" }
  ? boolean
  : Spec extends { kind: "repeatable" }
    ? string[]
    : Spec extends { default: unknown }
      ? GivenValue<Spec>
      : GivenValue<Spec> | undefined;

export type OptionValues<Specs extends OptionSpecs> = { [Key in keyof Specs]: OptionValue<Specs[Key]> };

export function flagName(key: string): string {
  return key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}

/** The option as a user types it: `--max-trees N`, `--gap inapplicable|missing|state`, `--no-ancestors`. */
export function optionSynopsis(key: string, spec: OptionSpec): string {
  if (spec.kind === "flag") return `--${spec.default ? "no-" : ""}${flagName(key)}`;
  const value = spec.value ?? (spec.kind === "choice" ? spec.choices.join("|") : "N");
  return `--${flagName(key)} ${value}`;
}

/** The description, with the choices where the synopsis does not show them, and the default. */
export function optionDescription(spec: OptionSpec): string {
  const parts = [spec.describe];
  if (spec.kind === "choice" && spec.value !== undefined) parts.push(`One of: ${spec.choices.join(", ")}.`);
  if (spec.kind === "repeatable") parts.push("May be repeated.");
  else if (spec.kind !== "flag" && spec.default !== undefined) parts.push(`Default: ${spec.default}.`);
  return parts.join(" ");
}

function toNumber(
  flag: string,
  spec: Extract<OptionSpec, { kind: "integer" | "number" }>,
  text: string,
): number {
  const { kind, min, above, max } = spec;
  const value = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(text) ? Number(text) : Number.NaN;
  const wellFormed = kind === "integer" ? Number.isSafeInteger(value) : Number.isFinite(value);
  if (
    wellFormed &&
    value >= (min ?? value) &&
    value <= (max ?? value) &&
    (above === undefined || value > above)
  ) {
    return value;
  }
  const limits = [
    min !== undefined && `at least ${min}`,
    above !== undefined && `above ${above}`,
    max !== undefined && `at most ${max}`,
  ].filter(Boolean);
  const range = limits.length > 0 ? `, ${limits.join(" and ")}` : "";
  throw new UsageError(
    `${flag} takes ${kind === "integer" ? "a whole number" : "a number"}${range}, not "${text}"`,
  );
}

export function missingValue(key: string, spec: OptionSpec): UsageError {
  return new UsageError(`--${flagName(key)} needs a value: ${optionSynopsis(key, spec)}`);
}

/** Checks and converts what the parser found for one option. */
export function optionValue(key: string, spec: OptionSpec, found: unknown): unknown {
  const flag = `--${flagName(key)}`;
  if (spec.kind === "flag") return found ?? spec.default ?? false;
  if (found === undefined) return spec.kind === "repeatable" ? [] : spec.default;
  const texts = [found].flat();
  if (texts.some((text) => typeof text !== "string" || text === "" || /^--[a-z]/.test(text))) {
    throw missingValue(key, spec);
  }
  if (spec.kind === "repeatable") return texts;
  if (new Set(texts).size > 1) throw new UsageError(`${flag} is given more than once; keep one`);
  const text = texts[0] as string;
  if (spec.kind === "text") return text;
  if (spec.kind !== "choice") return toNumber(flag, spec, text);
  const choice = spec.choices.find((known) => known === text.toLowerCase());
  if (choice !== undefined) return choice;
  throw new UsageError(
    `${flag} takes one of ${spec.choices.join(", ")}, not "${text}"${suggestion(text, spec.choices)}`,
  );
}
