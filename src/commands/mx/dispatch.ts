// The entry point of mx: `mx search …` becomes mx-search, in this process, before anything else is loaded.
import { existsSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

/** The build puts every command's bundle, and their definitions, beside this file's. */
function built(file: string): URL {
  return new URL(file, import.meta.url);
}

const typed = process.argv.slice(2);
const [word = "", ...rest] = typed[0] === "help" && typed.length > 1 ? [typed[1], "--help"] : typed;
const bundle = /^[a-z]+$/.test(word) ? built(`mx-${word}.js`) : undefined;

if (bundle !== undefined && existsSync(bundle)) {
  process.argv = [process.argv[0], fileURLToPath(bundle), ...rest];
  await import(bundle.href);
} else {
  // What follows a mistyped command was meant for that command, and is not the mistake.
  if (/^[^-]/.test(word)) process.argv = [...process.argv.slice(0, 2), word];
  const [{ main }, { mxCommand }] = await Promise.all([import("../../cli/main.js"), import("./overview.js")]);
  main(mxCommand(JSON.parse(readFileSync(built("commands.json"), "utf8"))));
}
