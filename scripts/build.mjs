// Builds dist/: the WebAssembly kernel, and one bundle for each command, each worker and the library.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

// Every command loads these, so they are bundled. The rest stay in node_modules and load on demand.
const BUNDLED = ["yargs", "split2", "seedrandom"];
const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));
const sources = readdirSync("src", { recursive: true }).map((path) => join("src", path));

const KERNEL_FLAGS = "-O3 --converge --noAssert --enable simd --runtime stub --use abort=".split(" ");

async function compileKernel() {
  const kernelSources = sources.filter((path) => /^src.kernel.*\.ts$/.test(path)).sort();
  if (kernelSources.length === 0) return;
  const hash = createHash("sha256").update(KERNEL_FLAGS.join(" "));
  for (const path of kernelSources) hash.update(readFileSync(path));
  const stamp = hash.digest("hex");
  if (existsSync("dist/kernel.stamp") && readFileSync("dist/kernel.stamp", "utf8") === stamp) return;
  const { default: asc } = await import("assemblyscript/asc");
  const { error } = await asc.main(["src/kernel/index.ts", "-o", "dist/kernel.wasm", ...KERNEL_FLAGS], {
    stderr: process.stderr,
  });
  if (error) throw error;
  writeFileSync("dist/kernel.stamp", stamp);
}

// dist/bundle lies as deep as src/<area>, so "../../dist/…" means the same file from either.
function bundle(name, entry) {
  return build({
    ...entry,
    outdir: "dist/bundle",
    entryNames: name,
    chunkNames: `${name}-[hash]`,
    bundle: true,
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
    logLevel: "warning",
  });
}

function bundleCommand(path) {
  const contents = `import command from "./${basename(path)}"; import { main } from "../cli/main.js"; main(command);`;
  return bundle(basename(path, ".ts"), { stdin: { contents, resolveDir: "src/commands" } });
}

rmSync("dist/bundle", { recursive: true, force: true });
mkdirSync("dist/bundle", { recursive: true });
await Promise.all([
  compileKernel(),
  bundle("index", { entryPoints: ["src/index.ts"] }),
  ...sources.filter((path) => /^src.commands.mx-[a-z]+\.ts$/.test(path)).map(bundleCommand),
  ...sources
    .filter((path) => path.endsWith("-worker.ts"))
    .map((path) => bundle(basename(path, ".ts"), { entryPoints: [path] })),
]);
