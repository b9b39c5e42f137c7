// Lists what a built checkout offers to other programs: flags, exit codes, record fields and library exports.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import ts from "typescript";
import { commandFiles } from "./command-files.mjs";
import { loadDefinitions } from "./definitions.mjs";

/** @typedef {Record<string, string[]>} Facts What is true of each subject, such as a flag or a type. */

const MATRIX = fileURLToPath(new URL("../examples/fish.nex", import.meta.url));

/** Each stage's output is kept under its name, for those after it to read. */
const STAGES = {
  read: 'mx-read "$MATRIX"',
  selected: "mx-select read --drop-characters 7 --weight 2:1",
  searched: "mx-search selected --seed 1 --replicates 2 --max-trees 3",
  scored: "mx-score searched --per-character --criterion implied",
  ancestors: "mx-anc searched",
  booted: "mx-boot searched --replicates 2 --keep-weights --seed 1",
  supported: "mx-consensus booted",
  distances: "mx-dist read --comparable",
  trimmed: "mx-trim distances",
  ordinated: "mx-ord trimmed",
  clustered: "mx-cluster trimmed --max-k 3",
  discrete: "mx-sim --tips 8 --characters 5 --rates gamma --history --time-tree --fossil-rate 0.5 --seed 1",
  continuous: "mx-sim --tips 4 --characters 2 --model ou --noise 0.1 --replicates 2 --shard 1/2 --seed 1",
};

/** The last command of each line gives the status. */
const OUTCOMES = [
  "mx-read --version",
  "mx-read --absent",
  "mx-read < /dev/null",
  'mx-search "$MATRIX"',
  "mx-search --gap absent read",
  "mx-boot --shard 1/2 read",
  "mx-consensus read",
  "head -n 5 read | mx-dist",
  "mx-select --drop-taxa Absent read",
  "mx-write --to newick read -o absent/folder",
  "echo absent | mx-morphy",
  "mx-sim --tips 100 --characters 5000 > >(head -c 1)",
];

/**
 * @param {string} root
 * @returns {Promise<Facts>}
 */
export async function flagsOf(root) {
  /** @type {Awaited<ReturnType<typeof loadDefinitions<typeof import("../src/cli/definition.js")>>>} */
  const { commands, allOptions } = await loadDefinitions(["src/cli/definition.ts"], root);
  return Object.fromEntries(
    commands.flatMap((command) =>
      Object.entries(allOptions(command)).map(([key, spec]) => [
        `${command.name} --${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`,
        [
          spec.kind === "flag" ? "takes no value" : "takes a value",
          ...(spec.kind === "repeatable" ? ["may be repeated"] : []),
          ...(spec.short === undefined ? [] : [`-${spec.short}`]),
          ...(spec.kind === "choice" ? spec.choices : []),
          ...("default" in spec ? [`default ${spec.default}`] : []),
        ],
      ]),
    ),
  );
}

/**
 * Dotted paths to all that a value holds.
 * @param {unknown} value
 * @returns {string[]}
 */
function pathsIn(value, prefix = "") {
  if (Array.isArray(value)) return value.flatMap((item) => pathsIn(item, prefix));
  if (typeof value !== "object" || value === null) return [];
  return Object.entries(value).flatMap(([key, inner]) => [
    prefix + key,
    ...pathsIn(inner, `${prefix}${key}.`),
  ]);
}

/**
 * The fields that the commands really write, and the codes with which they really exit.
 * @param {string} root
 * @returns {{ written: Facts, exits: Facts }}
 */
export function behaviourOf(root) {
  const cwd = mkdtempSync(join(tmpdir(), "mx-surface-"));
  const PATH = [join(root, "bin"), process.env.PATH].join(delimiter);
  const env = { ...process.env, PATH, MATRIX, NODE_EXTRA_CA_CERTS: "" };
  /** @param {string} line */
  const run = (line) => spawnSync("bash", ["-c", line], { cwd, env, encoding: "utf8" });
  try {
    /** @type {Facts} */
    const written = {};
    for (const [name, line] of Object.entries(STAGES)) {
      const { status, stderr } = run(`${line} > ${name}`);
      if (status !== 0) throw new Error(`${line} exited with ${status}:\n${stderr}`);
      for (const text of readFileSync(join(cwd, name), "utf8").trimEnd().split("\n")) {
        const { type, ...fields } = JSON.parse(text);
        const subject = type === "run" ? `run of ${fields.tool}` : type;
        written[subject] = [...new Set([...(written[subject] ?? []), ...pathsIn(fields)])];
      }
    }
    const outcomes = [...OUTCOMES, ...commandFiles(root).map(({ name }) => `${name} absent`)];
    return { written, exits: Object.fromEntries(outcomes.map((line) => [line, [`${run(line).status}`]])) };
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}

/**
 * Each export of the library: whether it is a value or a type, and a type's public members or literal choices.
 * The record types are among them, and so are the fields that only unusual data would bring out.
 * @param {string} root
 * @returns {Promise<Facts>}
 */
export async function exportsOf(root) {
  const values = await import(pathToFileURL(join(root, "dist", "bundle", "index.js")).href);
  const entry = join(root, "src", "index.ts");
  const options = { module: ts.ModuleKind.NodeNext, target: ts.ScriptTarget.ES2023, strict: true, types: [] };
  const program = ts.createProgram([entry], { ...options, lib: ["lib.es2023.d.ts"] });
  const checker = program.getTypeChecker();
  const library = checker.getSymbolAtLocation(/** @type {ts.SourceFile} */ (program.getSourceFile(entry)));
  /** @param {ts.Symbol} member */
  const isOursAndPublic = ({ name, declarations = [] }) =>
    !name.startsWith("#") &&
    declarations.some(
      (place) =>
        !place.getSourceFile().isDeclarationFile &&
        (ts.getCombinedModifierFlags(place) & ts.ModifierFlags.NonPublicAccessibilityModifier) === 0,
    );
  /** @param {ts.Type} type */
  const partsOf = (type) =>
    (type.isUnion() ? type.types : [type]).flatMap((part) =>
      part.isStringLiteral()
        ? [`'${part.value}'`]
        : part.getProperties().flatMap((member) => (isOursAndPublic(member) ? `.${member.name}` : [])),
    );
  return Object.fromEntries(
    checker.getExportsOfModule(/** @type {ts.Symbol} */ (library)).map((exported) => {
      const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
      const asValue = exported.name in values ? ["value"] : [];
      const asType =
        symbol.flags & ts.SymbolFlags.Type
          ? ["type", ...partsOf(checker.getDeclaredTypeOfSymbol(symbol))]
          : [];
      return [exported.name, [...new Set([...asValue, ...asType])]];
    }),
  );
}
