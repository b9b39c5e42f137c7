// Turns a command line into checked options, and the options into --help.
import { Parser } from "yargs/helpers";
import { UsageError } from "../model/errors.js";
import { closest } from "../model/wording.js";
import { allOptions, COMMON_OPTIONS, type Definition, synopsis } from "./definition.js";
import {
  flagName,
  missingValue,
  type OptionSpec,
  optionDescription,
  optionSynopsis,
  optionValue,
} from "./options.js";

export interface ParsedArguments {
  options: Record<string, unknown>;
  /** The keys of the options that the user typed. */
  given: Set<string>;
  operands: string[];
}

// yargs's parser alone: the rest of yargs would add half again to the time that a command takes to start.
function findOptions(command: Definition, args: string[]): Record<string, unknown> & { _: unknown[] } {
  const specs = Object.entries(allOptions(command));
  const valued = specs.filter(([, spec]) => spec.kind !== "flag").map(([key]) => flagName(key));
  return Parser(args, {
    boolean: specs.filter(([, spec]) => spec.kind === "flag").map(([key]) => flagName(key)),
    string: valued,
    narg: Object.fromEntries(valued.map((flag) => [flag, 1])),
    configuration: {
      "boolean-negation": false,
      "camel-case-expansion": false,
      "dot-notation": false,
      "parse-numbers": false,
      "parse-positional-numbers": false,
      "nargs-eats-options": true,
    },
  });
}

function unknownOption(command: Definition, typed: string): UsageError {
  const flags = Object.entries(allOptions(command)).map(
    ([key, spec]) => optionSynopsis(key, spec).split(" ")[0],
  );
  const near = closest(typed, flags);
  const stage = /^--(bremer|boot|rogue|consensus|report)/.exec(typed)?.[1];
  if (near === undefined && stage !== undefined && command.name !== `mx-${stage}`) {
    return new UsageError(
      `unknown option ${typed}; that is a stage of its own: pipe the stream through mx-${stage}`,
    );
  }
  return new UsageError(`unknown option ${typed}${near === undefined ? "" : ` (did you mean ${near}?)`}`);
}

/** Each way to type an option, with the long form that it stands for. */
function spellings(command: Definition): Map<string, { long: string; key: string; spec: OptionSpec }> {
  const known = new Map();
  for (const [key, spec] of Object.entries(allOptions(command))) {
    const [long, negated] = [`--${flagName(key)}`, `--no-${flagName(key)}`];
    known.set(long, { long, key, spec });
    if (spec.short !== undefined) known.set(`-${spec.short}`, { long, key, spec });
    if (spec.kind === "flag" && !known.has(negated)) known.set(negated, { long: `${long}=false`, key, spec });
  }
  return known;
}

/**
 * The arguments as long options, then `--` and the operands. Left to itself, the parser would accept any option,
 * read `--quiet=maybe` as false, and take a file named `true` for a flag's value.
 */
function spelledOut(command: Definition, args: readonly string[]): string[] {
  const known = spellings(command);
  const options: string[] = [];
  const operands: string[] = [];
  const rest = args.toReversed();
  for (let arg = rest.pop(); arg !== undefined && arg !== "--"; arg = rest.pop()) {
    const [, typed, attached] = /^(--[^=]+|-.)(.*)$/s.exec(arg) ?? [];
    if (typed === undefined) {
      operands.push(arg);
      continue;
    }
    // -outgroup is a slip for --outgroup, and not a request for a file named "utgroup".
    const isSlip = /^[^=]/.test(attached) && known.has(`-${arg.split("=")[0]}`);
    const option = isSlip ? undefined : known.get(typed);
    if (option === undefined) throw unknownOption(command, arg.split("=")[0]);
    if (option.spec.kind === "flag") {
      if (attached.startsWith("=")) throw new UsageError(`${typed} takes no value`);
      if (attached !== "") rest.push(`-${attached}`);
      options.push(option.long);
      continue;
    }
    const value = attached === "" ? rest.pop() : attached.replace(/^=/, "");
    if (!value || value === "--") throw missingValue(option.key, option.spec);
    options.push(option.long, value);
  }
  return [...options, "--", ...operands, ...rest.reverse()];
}

export function parseArguments(command: Definition, args: readonly string[]): ParsedArguments {
  const found = findOptions(command, spelledOut(command, args));
  const options: Record<string, unknown> = {};
  const given = new Set<string>();
  for (const [key, spec] of Object.entries(allOptions(command))) {
    options[key] = optionValue(key, spec, found[flagName(key)]);
    if (found[flagName(key)] !== undefined) given.add(key);
  }
  if (options.quiet && options.verbose) throw new UsageError("--quiet and --verbose contradict each other");
  if (command.operands === "" && found._.length > 0) {
    throw new UsageError(`unexpected argument "${found._[0]}": ${command.name} takes only options`);
  }
  return { options, given, operands: found._.map(String) };
}

function wrap(text: string, indent: number, width: number): string {
  const lines = [""];
  for (const word of text.split(" ")) {
    const line = lines[lines.length - 1];
    if (line !== "" && indent + line.length + word.length >= width) lines.push(word);
    else lines[lines.length - 1] = line === "" ? word : `${line} ${word}`;
  }
  return lines.map((line) => " ".repeat(indent) + line).join("\n");
}

export function helpText(command: Definition, width: number): string {
  const options = Object.entries(allOptions(command));
  const describeAll = (common: boolean): string[] =>
    options
      .filter(([key]) => key in COMMON_OPTIONS === common)
      .map(([key, spec]) => {
        const short = spec.short === undefined ? "" : `-${spec.short}, `;
        return `  ${short}${optionSynopsis(key, spec)}\n${wrap(optionDescription(spec), 6, width)}`;
      });
  const examples = command.examples.map(
    (example) => `  ${example.command}\n${wrap(example.describe, 6, width)}`,
  );
  return `${[
    `${command.name}: ${command.summary}`,
    `Usage: ${synopsis(command)}`,
    wrap(command.description[0], 0, width),
    ["Options:", ...describeAll(false), ...describeAll(true)].join("\n"),
    ["Examples:", ...examples].join("\n"),
    `More: man ${command.name}`,
  ].join("\n\n")}\n`;
}
