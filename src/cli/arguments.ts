import type { Argv } from "yargs";
import yargs from "yargs/yargs";
import { UsageError } from "../model/errors.js";
import { closest } from "../model/wording.js";
import { allOptions, COMMON_OPTIONS, type Command, synopsis } from "./command.js";
import { flagName, optionDescription, optionSynopsis, optionValue } from "./options.js";

export interface ParsedArguments {
  options: Record<string, unknown>;
  /** The keys of the options that the user typed. */
  given: Set<string>;
  operands: string[];
}

function parserFor(command: Command): Argv {
  const parser = yargs()
    .scriptName(command.name)
    .detectLocale(false)
    .help(false)
    .version(false)
    .exitProcess(false)
    .fail((message) => {
      throw new UsageError(message.replace(/^Not enough arguments following: (.*)/, "--$1 needs a value"));
    })
    .parserConfiguration({
      "camel-case-expansion": false,
      "dot-notation": false,
      "parse-numbers": false,
      "parse-positional-numbers": false,
      "nargs-eats-options": true,
      "strip-aliased": true,
    });
  for (const [key, spec] of Object.entries(allOptions(command))) {
    const shape =
      spec.kind === "flag" ? ({ type: "boolean" } as const) : ({ type: "string", nargs: 1 } as const);
    parser.option(flagName(key), { ...shape, alias: spec.short });
  }
  return parser;
}

function unknownOption(command: Command, typed: string): UsageError {
  const flags = Object.entries(allOptions(command)).map(
    ([key, spec]) => optionSynopsis(key, spec).split(" ")[0],
  );
  const near = closest(typed, flags);
  return new UsageError(`unknown option ${typed}${near === undefined ? "" : ` (did you mean ${near}?)`}`);
}

/** The parser reads `--quiet=maybe` as false and `--no-seed` as a value; neither may pass. */
function checkSpelling(command: Command, args: readonly string[]): void {
  const specs = new Map(
    Object.entries(allOptions(command)).map(([key, spec]) => [`--${flagName(key)}`, spec]),
  );
  const shorts = new Map([...specs.values()].map((spec) => [spec.short, spec]));
  for (let at = 0; at < args.length && args[at] !== "--"; at++) {
    const [typed, value] = args[at].split("=", 2);
    if (!/^-./.test(typed)) continue;
    const negated = specs.get(typed.replace(/^--no-/, "--"));
    const isShort = [...typed.slice(1)].every((letter) => shorts.has(letter));
    const spec =
      specs.get(typed) ??
      (negated?.kind === "flag" ? negated : isShort ? shorts.get(typed.at(-1)) : undefined);
    if (spec === undefined) throw unknownOption(command, typed);
    if (spec.kind === "flag" && value !== undefined) throw new UsageError(`${typed} takes no value`);
    if (spec.kind !== "flag" && value === undefined) at++;
  }
}

export function parseArguments(command: Command, args: readonly string[]): ParsedArguments {
  checkSpelling(command, args);
  const found = parserFor(command).parseSync(args);
  const options: Record<string, unknown> = {};
  const given = new Set<string>();
  for (const [key, spec] of Object.entries(allOptions(command))) {
    options[key] = optionValue(key, spec, found[flagName(key)]);
    if (found[flagName(key)] !== undefined) given.add(key);
  }
  if (options.quiet && options.verbose) throw new UsageError("--quiet and --verbose contradict each other");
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

export function helpText(command: Command, width: number): string {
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
