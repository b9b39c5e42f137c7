// Shell completion for a whole family of commands, typed either as `mx search` or as `mx-search`.
import { completionScript, fishLines, fishQuoted, quoted, type Shell, zshFunction } from "./completion.js";
import { COMMON_OPTIONS, type Definition } from "./definition.js";

const OWN_OPTIONS = "--help --version --completion";
const SHELLS = COMMON_OPTIONS.completion.choices.join(" ");

/** `search` for mx-search. */
export function shortName({ name }: Definition): string {
  return name.slice(name.indexOf("-") + 1);
}

function bashScript(family: string, commands: readonly Definition[]): string[] {
  const names = commands.map(shortName).join(" ");
  return [
    ...commands.map((command) => completionScript(command, "bash").trimEnd()),
    `_${family}() {`,
    `  local command=\${COMP_WORDS[1]} words=`,
    "  case $COMP_CWORD:$command in",
    `    1:-*) words=${quoted(OWN_OPTIONS)} ;;`,
    `    1:*) words=${quoted(`${names} help`)} ;;`,
    `    2:help) words=${quoted(names)} ;;`,
    `    2:--completion) words=${quoted(SHELLS)} ;;`,
    `    *) if declare -F "_${family}_$command" > /dev/null; then "_${family}_$command" "$@"; return; fi ;;`,
    "  esac",
    '  COMPREPLY=($(compgen -W "$words" -- "$2"))',
    "}",
    `complete -F _${family} ${family}`,
  ];
}

function zshScript(family: string, commands: readonly Definition[]): string[] {
  const served = [family, ...commands.map(({ name }) => name)].join(" ");
  const described = commands.map((command) => quoted(`${shortName(command)}:${command.summary}`));
  return [
    `#compdef ${served}`,
    ...commands.flatMap(zshFunction),
    `_${family}() {`,
    `  local -a known=(${described.join(" ")})`,
    `  [[ $service == ${family} ]] || { _$service; return }`,
    "  case $CURRENT:$words[2] in",
    `    2:-*) compadd -- ${OWN_OPTIONS} ;;`,
    "    2:*) known+=('help:show the usage of a command'); _describe command known ;;",
    "    3:help) _describe command known ;;",
    `    3:--completion) compadd ${SHELLS} ;;`,
    `    *) shift words; (( CURRENT-- )); (( $+functions[_${family}-$words[1]] )) && _${family}-$words[1] ;;`,
    "  esac",
    "}",
    `if [[ $zsh_eval_context[-1] == loadautofunc ]]; then _${family} "$@"; else`,
    "  (( $+functions[compdef] )) || { autoload -Uz compinit; compinit -i }",
    `  compdef _${family} ${served}`,
    "fi",
  ];
}

function fishScript(family: string, commands: readonly Definition[]): string[] {
  const typed = (pattern: string): string =>
    `-c ${family} -n ${fishQuoted(`string match -qr '^\\S+${pattern}' -- (commandline -opc | string join ' ')`)}`;
  return [
    `complete ${typed("$")} -f -a help -d 'show the usage of a command'`,
    `complete ${typed("$")} -l help -l version`,
    `complete ${typed("( --completion)?$")} -l completion -x -a ${fishQuoted(SHELLS)}`,
    ...commands.flatMap((command) => [
      `complete ${typed("( help)?$")} -f -a ${shortName(command)} -d ${fishQuoted(command.summary)}`,
      ...fishLines(command),
      ...fishLines(command, typed(` ${shortName(command)}( |$)`)),
    ]),
  ];
}

export function familyCompletionScript(
  family: string,
  commands: readonly Definition[],
  shell: Shell,
): string {
  const script = { bash: bashScript, zsh: zshScript, fish: fishScript }[shell];
  return `${script(family, commands).join("\n")}\n`;
}
