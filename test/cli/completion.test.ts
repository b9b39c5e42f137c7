import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { completionScript } from "../../src/cli/completion.js";
import { familyCompletionScript } from "../../src/cli/family-completion.js";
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

const LINES = {
  "one command": CASES.map((pair) => pair.map((text) => `mx-probe ${text}`)),
  "the family": [
    ...["mx-probe", "mx probe"].flatMap((name) => CASES.map((pair) => pair.map((text) => `${name} ${text}`))),
    ["mx pr", "mx probe"],
    ["mx help ot", "mx help other"],
    ["mx --ver", "mx --version"],
    ["mx --completion z", "mx --completion zsh"],
    ["mx other probe --max", "mx other probe --max"],
  ],
};

function folderWithScript(shell, scope) {
  const other = { ...probe, name: "mx-other", summary: "isn't: a $(probe)", options: {} };
  const script =
    scope === "one command"
      ? completionScript(probe, shell)
      : familyCompletionScript("mx", [other, probe], shell);
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "fish trees.ndjson"), "");
  writeFileSync(join(cwd, "script"), script);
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
  ["bash", "one command", "source ./script"],
  ["zsh", "one command", "autoload compinit; compinit -u -D; source ./script"],
  ["zsh", "one command", "cp script _mx-probe; fpath+=$PWD; autoload compinit; compinit -u -D"],
  ["bash", "the family", 'eval "$(cat script)"'],
  ["zsh", "the family", 'eval "$(cat script)"'],
  ["zsh", "the family", "cp script _mx; fpath=($PWD $fpath); autoload compinit; compinit -u -D"],
])("Tab in %s, for %s, after %s", ([shell, scope, setUp], context) => {
  needProgram(context, "zsh", "zsh");
  const cwd = folderWithScript(shell, scope);
  const lines = [
    setUp,
    'mx-probe() { echo "mx-probe $*" >> typed; }; mx() { echo "mx $*" >> typed; }',
    ...LINES[scope].map(([typed]) => `${typed}\t`),
  ];
  const env = {
    TYPIST,
    SHELL_COMMAND: shell === "bash" ? "bash --norc" : "zsh -f",
    HOME: cwd,
    TERM: "xterm",
  };
  const typed = output('timeout 100 zsh -fc "$TYPIST"; cat typed', {
    cwd,
    env,
    input: `${lines.join("\n")}\n`,
  });
  expect(typed.trimEnd().split("\n")).toEqual(LINES[scope].map(([, completed]) => completed));
});

test.for(Object.keys(LINES))("fish offers the same, for %s", (scope, context) => {
  needProgram(context, "fish", "fish");
  const cwd = folderWithScript("fish", scope);
  const asks = LINES[scope].map(([typed]) => `echo (complete -C '${typed}' | cut -f 1)`);
  const input = ["function mx-probe; end; function mx; end", "cat script | source", ...asks].join("\n");
  const offers = output('fish --no-config -c "$ASKS"', { cwd, env: { HOME: cwd, ASKS: input } }).split("\n");
  LINES[scope].forEach(([typed, completed], position) => {
    expect(offers[position] === "" ? typed : typed.replace(/\S+$/, offers[position])).toBe(completed);
  });
});

test("--completion prints the script", () => {
  expect(output("source <(mx-consensus --completion bash); complete -p mx-consensus")).toBe(
    "complete -F _mx_consensus mx-consensus\n",
  );
});
