// Holds imports to one direction: each layer may import those below it, and nothing may form a cycle.

const ANY_BUT = (...folders) => ({ path: "^src/", pathNot: `^src/(${folders.join("|")})/` });

function rule(name, from, to) {
  return { name, severity: "error", from, to };
}

export default {
  forbidden: [
    rule("no-cycles", {}, { circular: true }),
    rule("model-stands-alone", { path: "^src/model/" }, ANY_BUT("model")),
    rule("stream-knows-only-the-model", { path: "^src/stream/" }, ANY_BUT("stream", "model")),
    rule("formats-know-no-analysis", { path: "^src/formats/" }, ANY_BUT("formats", "stream", "model")),
    rule("reading-knows-no-writing", { path: "^src/formats/read/" }, { path: "^src/formats/write/" }),
    rule("writing-knows-no-reading", { path: "^src/formats/write/" }, { path: "^src/formats/read/" }),
    rule("cli-knows-no-phylogenetics", { path: "^src/cli/" }, ANY_BUT("cli", "stream", "model")),
    rule("only-commands-use-the-cli", { pathNot: "^src/(commands|cli)/" }, { path: "^src/(commands|cli)/" }),
    // A Morphy session and a report stand above the analyses: they open and save files as commands do.
    rule(
      "analyses-know-no-files",
      { pathNot: "^src/(commands/|formats/|morphy/|report/|index\\.ts)" },
      { path: "^src/(formats|morphy|report)/" },
    ),
  ],
  options: {
    includeOnly: "^src/",
    // The kernel is AssemblyScript, whose modules share one memory and are linked as a whole.
    exclude: "^src/kernel/",
    tsPreCompilationDeps: true,
    tsConfig: { fileName: "tsconfig.json" },
  },
};
