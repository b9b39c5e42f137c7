import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { completionScript } from "../../src/cli/completion.js";
import { needProgram } from "../support/needs.js";
import { output, scratchFolder } from "../support/run.js";
import probe from "./probe.js";

/** What is typed, and what Tab makes of it, in a folder that holds "fish trees.ndjson". */
const CASES = [
  ["--max", "--max-count"],
  ["--no-f", "--no-frames"],
  ["--act cr", "--act crash"],
  ["--act=cr", "--act=crash"],
  ["--shard a", "--shard auto"],
  ["--notes fi", "--notes fish trees.ndjson"],
  ["-o fi", "-o fish trees.ndjson"],
  ["--hang fi", "--hang fish trees.ndjson"],
  ["--seed fi", "--seed fi"],
];

function folderWithScript(shell) {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "fish trees.ndjson"), "");
  writeFileSync(join(cwd, "script"), completionScript(probe, shell));
  return cwd;
}

// zsh's zpty gives either shell a terminal to be typed at.
const TYPIST = `
  zmodload zsh/zpty
  zpty terminal "$SHELL_COMMAND"
  while IFS= read -r line; do
    zpty -w terminal "$line; echo done\\$((1+1))"
    zpty -r terminal reply '*done2*'
  done
  zpty -d terminal`;

test.for([
  ["bash", "bash --norc", "source ./script"],
  ["zsh", "zsh -f", "autoload compinit; compinit -u -D; source ./script"],
  ["zsh", "zsh -f", "cp script _mx-probe; fpath+=$PWD; autoload compinit; compinit -u -D"],
])("Tab in %s (%#)", ([shell, command, setUp], context) => {
  needProgram(context, "zsh", "zsh");
  const cwd = folderWithScript(shell);
  const lines = [
    setUp,
    'mx-probe() { echo "$*" >> typed; }',
    ...CASES.map(([typed]) => `mx-probe ${typed}\t`),
  ];
  const env = { TYPIST, SHELL_COMMAND: command, HOME: cwd, TERM: "xterm" };
  const typed = output('timeout 60 zsh -fc "$TYPIST"; cat typed', {
    cwd,
    env,
    input: `${lines.join("\n")}\n`,
  });
  expect(typed.trimEnd().split("\n")).toEqual(CASES.map(([, completed]) => completed));
});

test("fish offers the same", (context) => {
  needProgram(context, "fish", "fish");
  const cwd = folderWithScript("fish");
  const asks = CASES.map(([typed]) => `echo (complete -C 'mx-probe ${typed}' | cut -f 1)`);
  const input = ["function mx-probe; end", "source ./script", ...asks].join("\n");
  const offers = output('fish --no-config -c "$ASKS"', { cwd, env: { HOME: cwd, ASKS: input } }).split("\n");
  CASES.forEach(([typed, completed], position) => {
    expect(offers[position] === "" ? typed : typed.replace(/\S+$/, offers[position])).toBe(completed);
  });
});

test("--completion prints the script", () => {
  expect(output("source <(mx-consensus --completion bash); complete -p mx-consensus")).toBe(
    "complete -F _mx_consensus mx-consensus\n",
  );
});
