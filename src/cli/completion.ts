// Shell completion, made from a command's definition. The scripts hold all they need and never start the command.
import { allOptions, type COMMON_OPTIONS, type Definition } from "./definition.js";
import { optionSynopsis } from "./options.js";

export type Shell = (typeof COMMON_OPTIONS.completion.choices)[number];

interface Completed {
  long: string;
  short?: string;
  hint: string;
  repeatable: boolean;
  /** Absent for a flag. */
  value?: { name: string; words: readonly string[]; path?: "file" | "folder" };
}

function pathKind(valueName: string): "file" | "folder" | undefined {
  if (/\b(DIR|FOLDER)\b/.test(valueName)) return "folder";
  return /FILE|\bPATH\b/.test(valueName) ? "file" : undefined;
}

function completedOptions(command: Definition): Completed[] {
  return Object.entries(allOptions(command)).map(([key, spec]) => {
    const [long, name] = optionSynopsis(key, spec).split(" ");
    // In a value such as I/N|auto, the parts in lower case are typed as they stand.
    const words =
      spec.kind === "choice" ? spec.choices : name?.split("|").filter((part) => /^[a-z][a-z-]*$/.test(part));
    return {
      long,
      short: spec.short,
      hint: spec.describe.replace(/\.( [A-Z].*)?$/s, ""),
      repeatable: spec.kind === "repeatable",
      value: spec.kind === "flag" ? undefined : { name, words, path: pathKind(name) },
    };
  });
}

export function quoted(text: string): string {
  return `'${text.replaceAll("'", "'\\''")}'`;
}

function bashCase({ long, short, value }: Completed): string[] {
  if (value === undefined) return [];
  const settings = [
    value.words.length > 0 && `words=${quoted(value.words.join(" "))}`,
    value.path !== undefined && `paths=${value.path === "file" ? "default" : "dirnames"}`,
  ].filter(Boolean);
  return [`    ${short === undefined ? "" : `-${short}|`}${long}) ${settings.join("; ")} ;;`];
}

function bashScript(command: Definition): string[] {
  const options = completedOptions(command);
  const name = `_${command.name.replaceAll("-", "_")}`;
  const operands = command.operands === "" ? "" : "; else paths=default";
  return [
    `${name}() {`,
    "  local word=$2 option=$3 words= paths=",
    "  # Bash splits --option=value into three words.",
    `  [[ $option == = ]] && option=\${COMP_WORDS[COMP_CWORD-2]}`,
    "  [[ $word == = ]] && word=",
    "  case $option in",
    ...options.flatMap(bashCase),
    `    *) if [[ $word == -* ]]; then words=${quoted(options.map(({ long }) => long).join(" "))}${operands}; fi ;;`,
    "  esac",
    '  COMPREPLY=($(compgen -W "$words" -- "$word"))',
    '  [[ -z $paths ]] || compopt -o "$paths" 2>/dev/null',
    "  return 0",
    "}",
    `complete -F ${name} ${command.name}`,
  ];
}

function zshAction({ words, path }: NonNullable<Completed["value"]>): string {
  const files = path && (path === "file" ? "_files" : "_files -/");
  if (words.length === 0) return files ?? " ";
  const list = `(${words.join(" ")})`;
  return files === undefined ? list : ` _alternative "words:word:${list}" "files:file:${files}"`;
}

function zshSpecs({ long, short, hint, repeatable, value }: Completed): string[] {
  const escaped = (text: string): string => text.replace(/[\\[\]:]/g, "\\$&");
  const argument = value === undefined ? "" : `:${escaped(value.name)}:${zshAction(value)}`;
  const forms = [
    value ? `${long}=` : long,
    ...(short === undefined ? [] : [value ? `-${short}+` : `-${short}`]),
  ];
  return forms.map((form) => `${repeatable ? "*" : ""}${form}[${escaped(hint)}]${argument}`);
}

/** It has the name of its file in $fpath, so that this definition takes the place of the autoloaded one. */
export function zshFunction(command: Definition): string[] {
  const operands = command.operands === "" ? [] : ["*:file:_files"];
  const specs = [...completedOptions(command).flatMap(zshSpecs), ...operands];
  return [
    `_${command.name}() {`,
    `  _arguments -s -S \\\n${specs.map((spec) => `    ${quoted(spec)}`).join(" \\\n")}`,
    "}",
  ];
}

function zshScript(command: Definition): string[] {
  const name = `_${command.name}`;
  return [
    `#compdef ${command.name}`,
    ...zshFunction(command),
    "# Works both as a file in $fpath and when sourced.",
    `if [[ $zsh_eval_context[-1] == loadautofunc ]]; then ${name} "$@"; else compdef ${name} ${command.name}; fi`,
  ];
}

export function fishQuoted(text: string): string {
  return `'${text.replace(/['\\]/g, "\\$&")}'`;
}

/** `scope` is the arguments of `complete` that say when the lines apply. */
export function fishLines(command: Definition, scope = `-c ${command.name}`): string[] {
  const lines = completedOptions(command).map(({ long, short, hint, value }) =>
    [
      `complete ${scope} -l ${long.slice(2)}`,
      short && `-s ${short}`,
      value && (value.path === undefined ? "-x" : "-r -F"),
      value?.words.length && `-a ${fishQuoted(value.words.join(" "))}`,
      `-d ${fishQuoted(hint)}`,
    ]
      .filter(Boolean)
      .join(" "),
  );
  return command.operands === "" ? [`complete ${scope} -f`, ...lines] : lines;
}

export function completionScript(command: Definition, shell: Shell): string {
  const script = { bash: bashScript, zsh: zshScript, fish: fishLines }[shell];
  return `${script(command).join("\n")}\n`;
}
