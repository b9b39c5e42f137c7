// Builds dist/: the WebAssembly kernel, and one bundle for each command, each worker and the library.
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { compileKernels } from "./build-kernel.mjs";
import { commandFiles } from "./command-files.mjs";
import { loadDefinitions } from "./definitions.mjs";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

// Every command loads these, so they are bundled. The rest stay in node_modules and load on demand.
const BUNDLED = ["yargs", "split2", "seedrandom"];
const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));
const sources = readdirSync("src", { recursive: true, encoding: "utf8" }).map((path) => join("src", path));

// We use only the parser in yargs/helpers. Unless it is told that the rest is inert, esbuild keeps yargs's layout
// and translation code, and every command pays to load it.
/** @type {import("esbuild").Plugin} */
const yargsParserOnly = {
  name: "yargs-parser-only",
  setup(plugin) {
    plugin.onResolve({ filter: /platform-shims.esm\.mjs$/ }, ({ path }) => ({
      path,
      external: true,
      sideEffects: false,
    }));
  },
};

/**
 * dist/bundle lies as deep as src/<area>, so "../../dist/…" means the same file from either.
 * @param {string} name
 * @param {import("esbuild").BuildOptions} entry
 */
function bundle(name, entry) {
  return build({
    ...entry,
    outdir: "dist/bundle",
    entryNames: name,
    chunkNames: `${name}.[hash]`,
    bundle: true,
    metafile: true,
    splitting: true,
    format: "esm",
    platform: "node",
    target: "node20",
    minifyWhitespace: true,
    minifySyntax: true,
    define: { __dirname: "import.meta.dirname" },
    external: Object.keys(dependencies).filter((dependency) => !BUNDLED.includes(dependency)),
    banner: {
      js: 'import{createRequire as _createRequire}from"node:module";const require=_createRequire(import.meta.url);',
    },
    plugins: [yargsParserOnly],
    logLevel: "warning",
  });
}

/**
 * Whether a command needs relaunching under `ulimit -v` is read off its bundle, so that no list can fall behind.
 * @param {{ name: string, path: string }} command
 */
async function bundleCommand({ name, path }) {
  const contents = `import command from "./${path}"; import { main } from "./src/cli/main.js";
    main(command, { usesWebAssembly: USES_WEB_ASSEMBLY });`;
  const { metafile } = await bundle(name, { stdin: { contents, resolveDir: "." } });
  const code = Object.keys(metafile?.outputs ?? {}).map((file) => readFileSync(file, "utf8"));
  const usesIt = code.some((text) => /\bWebAssembly\.|resvg-wasm/.test(text));
  const entry = `dist/bundle/${name}.js`;
  writeFileSync(entry, readFileSync(entry, "utf8").replace("USES_WEB_ASSEMBLY", String(usesIt)));
}

rmSync("dist/bundle", { recursive: true, force: true });
mkdirSync("dist/bundle", { recursive: true });
await Promise.all([
  compileKernels(),
  bundle("index", { entryPoints: ["src/index.ts"] }),
  bundle("mx", { entryPoints: ["src/commands/mx/dispatch.ts"] }),
  // mx lists and completes the commands from these, without loading their code.
  loadDefinitions().then(({ commands }) =>
    writeFileSync("dist/bundle/commands.json", JSON.stringify(commands)),
  ),
  ...commandFiles().map(bundleCommand),
  ...sources
    .filter((path) => path.endsWith("-worker.ts"))
    .map((path) => bundle(basename(path, ".ts"), { entryPoints: [path] })),
]);
