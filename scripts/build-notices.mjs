// Writes dist/NOTICES.txt: the licences of the packages whose code is copied into dist/. Run after the build.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

/** @param {string} path */
const read = (path) => readFileSync(path, "utf8");
/** @param {string} folder */
const manifestOf = (folder) => JSON.parse(read(join(folder, "package.json")));

/** Read off the bundles, so that this cannot disagree with the build about what it left out. */
function packagesStillImported() {
  const code = readdirSync("dist/bundle").map((file) => read(join("dist/bundle", file)));
  return Object.keys(manifestOf(".").dependencies).filter((name) => {
    const importOfIt = new RegExp(`(from|import\\(?)"${name}["/]`);
    return code.some((text) => importOfIt.test(text));
  });
}

/** Each bundled package's folder, with the files taken from it. */
async function bundledPackages() {
  const sources = readdirSync("src", { recursive: true, encoding: "utf8" }).map((path) => join("src", path));
  const { metafile } = await build({
    entryPoints: sources.filter((path) => /^src.(index|commands.*|cli.main|.*-worker)\.ts$/.test(path)),
    external: packagesStillImported(),
    outdir: "dist",
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    metafile: true,
    write: false,
    logLevel: "error",
  });
  // The kernel holds parts of AssemblyScript's standard library.
  /** @type {Map<string, string[]>} */
  const packages = new Map([["node_modules/assemblyscript", []]]);
  for (const path of Object.keys(metafile.inputs).sort()) {
    const folder = /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0];
    if (folder !== undefined) packages.set(folder, [...(packages.get(folder) ?? []), path]);
  }
  return packages;
}

/**
 * @param {string} folder
 * @param {string[]} bundledFiles
 */
function licenceText(folder, bundledFiles) {
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|notice|copying)/i.test(file));
  if (files.length > 0) return files.map((file) => read(join(folder, file)).trim()).join("\n\n");
  // seedrandom has no licence file: each generator opens with its own.
  const headers = bundledFiles.map((path) => /^(\s*\/\/[^\n]*\n)+|^\/\*.*?\*\//s.exec(read(path))?.[0] ?? "");
  const licences = headers.filter((header) => /copyright/i.test(header));
  if (licences.length === 0) throw new Error(`${folder} is bundled, but no licence text was found in it`);
  return licences.join("\n").trim();
}

/** @type {Map<string, string[]>} */
const namesByText = new Map();
for (const [folder, files] of await bundledPackages()) {
  const { name, version, license } = manifestOf(folder);
  const text = licenceText(folder, files);
  namesByText.set(text, [...(namesByText.get(text) ?? []), `${name} ${version} (${license})`]);
}
const sections = [...namesByText].map(([text, names]) => `${names.join("\n")}\n\n${text}\n`);
const opening = "The files in this folder contain code from these packages, under these licences.\n";
writeFileSync("dist/NOTICES.txt", [opening, ...sections].join(`\n${"=".repeat(79)}\n`));
