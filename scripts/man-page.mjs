// One command's definition as a manual page, in man(7) markup.
import { CORE_VARIABLES } from "../src/cli/allowance.js";
import { allOptions, COMMON_OPTIONS } from "../src/cli/definition.js";
import { optionDescription, optionSynopsis } from "../src/cli/options.js";

/** @import { Definition } from "../src/cli/definition.js" */
/** @import { OptionSpec } from "../src/cli/options.js" */
/** @typedef {{ name: string, section: number }} Page */

const SOURCE_WIDTH = 78;

/** @type {Record<string, string>} */
const SPECIAL = {
  "\\": "\\e",
  "'": "\\(aq",
  '"': "\\(dq",
  "`": "\\(ga",
  "^": "\\(ha",
  "~": "\\(ti",
  "-": "\\-",
};

/**
 * Text that prints as typed, and can be pasted into a shell: formatters turn bare quotes and hyphens into others.
 * @param {string} text
 */
function escaped(text) {
  /** @param {string} letter */
  const codePoint = (letter) =>
    `\\[u${Number(letter.codePointAt(0)).toString(16).toUpperCase().padStart(4, "0")}]`;
  return text.replace(/[\\'"`^~-]|[^ -~]/gu, (letter) => SPECIAL[letter] ?? codePoint(letter));
}

/**
 * A line that starts with a dot would be a request.
 * @param {string} line
 */
function textLine(line) {
  return line.startsWith(".") ? `\\&${line}` : line;
}

/** @param {string} text */
function filled(text) {
  /** @type {string[]} */
  const lines = [];
  for (const word of text.trim().split(/\s+/)) {
    const marked = escaped(word).replace(/^\(?((\\-){2}[a-z](\w|\\-)*)/, (all, flag) =>
      all.replace(flag, `\\fB${flag}\\fR`),
    );
    const fits = lines.length > 0 && lines[lines.length - 1].length + marked.length < SOURCE_WIDTH;
    lines.push(fits ? `${lines.pop()} ${marked}` : marked);
  }
  return lines.map(textLine);
}

/** @param {string} text */
function verbatim(text) {
  const lines = text.split("\n").map((line) => textLine(escaped(line.trimEnd())) || "\\&");
  return [".nf", ...lines, ".fi"];
}

/** @param {string[][]} blocks */
function separated(blocks) {
  return blocks.flatMap((lines, position) => (position === 0 ? lines : [".PP", ...lines]));
}

/**
 * A paragraph that is indented, or has line breaks of its own, is a display and keeps its layout.
 * @param {readonly string[]} texts
 */
function paragraphs(texts) {
  return separated(texts.map((text) => (/^ |\n/.test(text) ? verbatim(text) : filled(text))));
}

/**
 * @param {string} tag
 * @param {string} text
 */
function tagged(tag, text) {
  return [".TP", tag, ...filled(text)];
}

/** @param {string} text */
function bold(text) {
  return `\\fB${escaped(text)}\\fR`;
}

/** @param {[string, OptionSpec]} entry */
function optionEntry([key, spec]) {
  const [flag, ...value] = optionSynopsis(key, spec).split(" ");
  const short = spec.short === undefined ? "" : `${bold(`-${spec.short}`)}, `;
  const argument = value.length === 0 ? "" : ` \\fI${escaped(value.join(" "))}\\fR`;
  return tagged(`${short}${bold(flag)}${argument}`, optionDescription(spec));
}

/** @param {Definition} command */
function optionsSection(command) {
  const options = Object.entries(allOptions(command));
  const own = options.filter(([key]) => key in command.options);
  const common = options.filter(([key]) => key in COMMON_OPTIONS && !(key in command.options));
  const heading = own.length === 0 ? [] : ['.SS "Options of every command"'];
  return [...own.flatMap(optionEntry), ...heading, ...common.flatMap(optionEntry)];
}

const STREAM_INPUT =
  "Each STREAM is a file of records from another mx command, and may be gzipped. With none, or for -, standard input is read.";

const EXIT_STATUS = [
  ["0", "Success, or the reader of the output went away."],
  ["1", "The data cannot be used, or a file cannot be read or written."],
  ["2", "The options or arguments are wrong."],
  ["128+n", "Signal n stopped the command."],
];

/**
 * @param {Definition} command
 * @returns {string[][]}
 */
function environment({ options }) {
  return [
    ["NO_COLOR", "If set and not empty, messages have no colour."],
    options.threads && [CORE_VARIABLES.join(", "), "Each caps the default number of threads."],
    options.shard && [
      "SLURM_ARRAY_TASK_ID",
      "With SLURM_ARRAY_TASK_MIN, _MAX, _STEP and _COUNT, gives the shard for --shard auto.",
    ],
  ].filter((entry) => entry !== undefined);
}

/**
 * The pages that the definition mentions, and those that are not a command's.
 * @param {Definition} command
 * @param {Page[]} pages
 */
function seeAlso(command, pages) {
  const mentioned = new Set(JSON.stringify(command).match(/\bmx-[a-z]+/g));
  return pages
    .filter(({ name, section }) => section !== 1 || (name !== command.name && mentioned.has(name)))
    .sort((a, b) => a.section - b.section || (a.name < b.name ? -1 : 1))
    .map(
      ({ name, section }, position, all) =>
        `.BR ${escaped(name)} (${section})${position < all.length - 1 ? "," : ""}`,
    );
}

/**
 * @param {[string, readonly string[]]} section
 * @returns {[string, string[]]}
 */
function ownSection([heading, texts]) {
  return [heading.toUpperCase(), paragraphs(texts)];
}

/**
 * @param {Definition} command
 * @param {{ version: string, date: string, pages: Page[] }} edition
 */
export function manPage(command, { version, date, pages }) {
  const operands = command.operands ?? "[STREAM...]";
  /** @param {string[][]} pairs */
  const entries = (pairs) =>
    pairs.flatMap(([tag, text]) => tagged(tag.split(", ").map(bold).join(", "), text));
  const examples = command.examples.map((example) => [
    ...filled(example.describe),
    ".IP",
    ...verbatim(example.command),
  ]);
  /** @type {[heading: string, lines: string[]][]} */
  const sections = [
    ["NAME", filled(`${command.name} - ${command.summary}`)],
    [
      "SYNOPSIS",
      [
        bold(command.name),
        `[\\fIOPTION\\fR...] ${escaped(operands).replace(/[A-Z]{2,}/g, "\\fI$&\\fR")}`.trim(),
      ],
    ],
    [
      "DESCRIPTION",
      paragraphs([...command.description, ...(operands.includes("STREAM") ? [STREAM_INPUT] : [])]),
    ],
    ["OPTIONS", optionsSection(command)],
    ...Object.entries(command.sections ?? {}).map(ownSection),
    ["ENVIRONMENT", entries(environment(command))],
    ["EXIT STATUS", entries(EXIT_STATUS)],
    ["EXAMPLES", separated(examples)],
    ["SEE ALSO", seeAlso(command, pages)],
  ];
  // A command's own section of a standard name continues the standard one.
  const bodies = new Map();
  for (const [heading, lines] of sections.filter(([, body]) => body.length > 0)) {
    const earlier = bodies.get(heading);
    bodies.delete(heading);
    bodies.set(
      heading,
      earlier === undefined ? lines : [...earlier, ...(lines[0] === ".TP" ? [] : [".PP"]), ...lines],
    );
  }
  return `${[
    `.\\" Made by scripts/manual.mjs from the definition of ${command.name} in src/commands: edit that.`,
    `.TH ${escaped(command.name.toUpperCase())} 1 ${date} "mx ${version}" "mx manual"`,
    ...[...bodies].flatMap(([heading, lines]) => [`.SH "${escaped(heading)}"`, ...lines]),
  ].join("\n")}\n`;
}
