// Installs mx outside the checkout in each way that docs/install.md gives, and uses each installation.
// It takes the last commit, so changes that are not committed are not checked.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const INSTALL = "npm install --prefer-offline --no-audit --no-fund";
const PNG_SIGNATURE = "89504e470d0a1a0a";
const scratch = mkdtempSync(join(tmpdir(), "mx-package-"));
const clone = join(scratch, "clone");
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));
// Ctrl-C ends the command under way, and its failure then ends this script by way of the clean-up.
process.on("SIGINT", () => process.exit(130));

// `npm run` adds the checkout's tools to the path and its own settings to the environment. A user has neither.
const ADDED_BY_NPM = /^npm_(package_|lifecycle_|command|config_(local_prefix|global_prefix|prefix))/;
const environment = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !ADDED_BY_NPM.test(name)),
);
const plainPath = (process.env.PATH ?? "").split(delimiter).filter((folder) => !folder.startsWith(ROOT));

/**
 * A shell that works in `folder` with `bin` first on its path, and gives the output of what must succeed.
 * @param {string} folder
 * @param {string | string[]} bin
 * @param {Record<string, string>} settings
 * @returns {(command: string, ...words: string[]) => string}
 */
function shellIn(folder, bin = [], settings = {}) {
  mkdirSync(folder, { recursive: true });
  const env = { ...environment, ...settings, PATH: [bin, plainPath].flat().join(delimiter) };
  return (command, ...words) => {
    const { status, stdout, stderr } = spawnSync(
      "bash",
      ["-eo", "pipefail", "-c", command, "bash", ...words],
      { cwd: folder, env, encoding: "utf8", maxBuffer: 1 << 28 },
    );
    if (status !== 0) throw new Error(`in ${folder}: ${command}\nexited with ${status}:\n${stdout}${stderr}`);
    return stdout;
  };
}

/** @param {string[]} path */
const read = (...path) => readFileSync(join(...path), "utf8");

/**
 * @param {string} folder
 * @param {string} bin
 * @param {string} installed
 */
function checkCommands(folder, bin, installed) {
  // The commands use no network, and Node would parse those certificates at every start.
  const run = shellIn(folder, bin, { NODE_EXTRA_CA_CERTS: "" });
  const { version } = JSON.parse(read(clone, "package.json"));
  for (const name of readdirSync(join(clone, "bin"))) {
    assert.equal(run(`command -v ${name}; ${name} --version`), `${join(bin, name)}\n${name} ${version}\n`);
  }
  cpSync(join(installed, "examples", "fish.nex"), join(folder, "fish.nex"));
  run("mx-read fish.nex | mx-search --seed 1 --threads 2 | mx-consensus -o fish.ndjson");
  assert.equal(run("mx-write fish.ndjson --to newick"), read(clone, "examples", "out", "consensus.tre"));

  // Small jobs start no pool, so this one is longer, and a preloaded file shows that a thread took tasks.
  writeFileSync(
    join(folder, "watch-pool.cjs"),
    `if (!require("node:worker_threads").isMainThread) WebAssembly.Module = new Proxy(WebAssembly.Module, {
      construct(target, given) { require("node:fs").writeFileSync("pool-worked", ""); return new target(...given); },
    });`,
  );
  run("mx-sim --tips 80 --characters 200 --seed 1 -o large.ndjson");
  /** @param {number} threads */
  const mainJob = (threads) =>
    run(`NODE_OPTIONS="--require ./watch-pool.cjs" mx-search large.ndjson --seed 1 \
      --replicates 250 --ratchet 0 --max-trees 10 --threads ${threads} | mx-consensus | mx-write --to newick`);
  const alone = mainJob(1);
  assert.match(alone, /^\(.*t80.*;\n$/);
  assert.equal(mainJob(2), alone);
  assert.ok(existsSync(join(folder, "pool-worked")), "no second thread did any work");

  run("mx-plot fish.ndjson -o fish.png");
  assert.equal(readFileSync(join(folder, "fish.png")).toString("hex", 0, 8), PNG_SIGNATURE);
  assert.match(run("mx plot fish.ndjson -o fish.pdf; head -c 5 fish.pdf"), /^%PDF-/);
  assert.match(run("mx report fish.ndjson"), /^<!doctype html>.*mx-search/s);
  assert.match(run("mx"), /^ {2}search +find/m);
  // These load packages that the bundles leave out.
  assert.match(
    run("mx-read fish.nex | mx-write --to csv | mx-read | mx-dist | mx-trim | mx-ord | mx-plot"),
    /<svg/,
  );
  assert.match(read(installed, "dist", "NOTICES.txt"), /^yargs [\d.]+ \(MIT\)$/m);
}

/**
 * @param {string} folder
 * @param {string} installed
 */
function checkLibrary(folder, installed) {
  const run = shellIn(folder);
  cpSync(join(installed, "examples", "library", "concavity.mjs"), join(folder, "concavity.mjs"));
  assert.match(run("node concavity.mjs fish.nex"), /^equal,\d+,\d+,\d+$/m);
  // If the types were lost on the way, this misuse would pass, and tsc would object to the directive.
  writeFileSync(
    join(folder, "misuse.mts"),
    `import { type Dataset, searchTrees } from "mx-morpho";
    // @ts-expect-error
    export const search = (dataset: Dataset) => searchTrees(dataset, { seed: 1, gap: "ignored" });`,
  );
  const tools = join(clone, "node_modules");
  run(
    'node "$1" --noEmit --strict --allowJs --module nodenext --target es2023 --typeRoots "$2" --types node concavity.mjs misuse.mts',
    join(tools, "typescript", "bin", "tsc"),
    join(tools, "@types"),
  );
}

/**
 * @param {string} name
 * @param {string} source
 */
function checkInProject(name, source) {
  const folder = join(scratch, name);
  const installed = join(folder, "node_modules", "mx-morpho");
  shellIn(folder)(`echo '{"private":true}' > package.json; ${INSTALL} "$1"`, source);
  checkCommands(folder, join(folder, "node_modules", ".bin"), installed);
  checkLibrary(folder, installed);
}

/** @param {string} tarball */
function checkGlobal(tarball) {
  const [folder, prefix] = [join(scratch, "elsewhere"), join(scratch, "prefix")];
  const run = shellIn(folder, join(prefix, "bin"));
  run(`${INSTALL} --global --prefix "$1" "$2"`, prefix, tarball);
  checkCommands(folder, join(prefix, "bin"), join(prefix, "lib", "node_modules", "mx-morpho"));
  // man looks beside each folder on the path, unless MANPATH says otherwise.
  const pages = readdirSync(join(clone, "man")).map((file) => file.replace(/\.\d$/, ""));
  for (const page of pages) assert.ok(run(`env -u MANPATH man -w ${page}`).startsWith(prefix), page);
  assert.match(run("env -u MANPATH man mx-search"), /parsimonious/);
}

/**
 * @template Result
 * @param {string} what
 * @param {() => Result} action
 */
function step(what, action) {
  const result = action();
  console.log(`ok: ${what}`);
  return result;
}

step("make -C examples in a fresh clone", () => {
  shellIn(scratch)(
    'git clone --quiet "$1" clone; npm_config_prefer_offline=true make -C clone/examples',
    ROOT,
  );
});
const tarball = step("npm pack", () => {
  /** @type {{ filename: string, files: { path: string }[] }[]} */
  const [{ filename, files }] = JSON.parse(shellIn(clone)("npm pack --json --foreground-scripts=false"));
  const strays = files.map(({ path }) => path).filter((path) => /^(src|test)\/|\/out\/|\.stamp$/.test(path));
  assert.deepEqual(strays, []);
  return join(clone, filename);
});
step("the tarball in a project", () => checkInProject("from-tarball", tarball));
step("the tarball with --global, and its man pages", () => checkGlobal(tarball));
step("a git URL in a project", () => checkInProject("from-git", `git+${pathToFileURL(clone)}`));
