// The builds that can be timed: the working tree, and any commit, which is built once under dist/commits.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));

/** @typedef {{ name: string, root: string }} Build */

/** @type {Build} */
export const WORKING_TREE = { name: "the working tree", root: ROOT };

const NEEDED_TO_BUILD = ["bin", "scripts", "src", "package.json", "package-lock.json", "tsconfig.json"];

/** @param {string[]} words */
function git(...words) {
  return execFileSync("git", words, { cwd: ROOT, maxBuffer: 2 ** 29, stdio: "pipe" });
}

/**
 * @param {string} root
 * @returns {Record<string, { version?: string }>}
 */
function lockedPackages(root) {
  return JSON.parse(readFileSync(join(root, "package-lock.json"), "utf8")).packages;
}

/**
 * Node looks upwards for packages, so a commit under dist/ can use the working tree's where they are the same.
 * @param {string} root
 */
function canSharePackages(root) {
  const ours = lockedPackages(ROOT);
  return Object.entries(lockedPackages(root)).every(
    ([path, { version }]) => path === "" || ours[path]?.version === version,
  );
}

/**
 * @param {string} revision Anything that git takes for a commit.
 * @returns {string | undefined}
 */
export function commitNamed(revision) {
  try {
    return String(git("rev-parse", "--verify", "--end-of-options", `${revision}^{commit}`)).trim();
  } catch {
    return undefined;
  }
}

/**
 * @param {string} commit
 * @returns {Build}
 */
export function buildOf(commit) {
  const build = { name: commit.slice(0, 7), root: join(ROOT, "dist", "commits", commit) };
  if (existsSync(build.root)) return build;
  console.error(`Building ${build.name}, once`);
  const cwd = `${build.root}.part`;
  rmSync(cwd, { recursive: true, force: true });
  mkdirSync(cwd, { recursive: true });
  execFileSync("tar", ["-x"], { cwd, input: git("archive", commit, ...NEEDED_TO_BUILD) });
  if (!canSharePackages(cwd)) execFileSync("npm", ["ci", "--ignore-scripts", "--include=dev"], { cwd });
  execFileSync("npm", ["run", "build"], { cwd });
  renameSync(cwd, build.root);
  return build;
}
