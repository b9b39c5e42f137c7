import { cpSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { basename, join } from "node:path";
import { ROOT, scratchFolder } from "../support/run.js";

/** A copy of examples/, in a project that has the package. Away from the checkout, its Makefile builds nothing. */
export function copyOfExamples() {
  const project = scratchFolder();
  const folder = join(project, "examples");
  cpSync(join(ROOT, "examples"), folder, { recursive: true, filter: (path) => basename(path) !== "out" });
  mkdirSync(join(project, "node_modules"));
  symlinkSync(ROOT, join(project, "node_modules", "mx-morpho"));
  return folder;
}

export function readText(...path) {
  return readFileSync(join(...path), "utf8");
}
