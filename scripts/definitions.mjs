// Loads the commands' definitions, for the build and the manual.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";
import { commandFiles, ROOT } from "./command-files.mjs";

/**
 * They are TypeScript, so they are bundled first, at the depth from which dist/bundle finds its files.
 * @template [Extras={}]
 * @param {string[]} alongside Modules whose exports are wanted too, from the package's root.
 * @returns {Promise<Extras & { commands: import("../src/cli/definition.js").Definition[] }>}
 */
export async function loadDefinitions(alongside = [], root = ROOT) {
  const files = commandFiles(root);
  const contents = [
    ...alongside.map((path) => `export * from "./${path}";`),
    ...files.map((file, position) => `import command${position} from "./${file.path}";`),
    `export const commands = [${files.map((_, position) => `command${position}`)}];`,
  ].join("\n");
  const outdir = join(root, "dist", `definitions-${process.pid}`);
  try {
    await build({
      stdin: { contents, resolveDir: root },
      outdir,
      entryNames: "definitions",
      bundle: true,
      splitting: true,
      format: "esm",
      platform: "node",
      packages: "external",
      logLevel: "error",
    });
    return await import(pathToFileURL(join(outdir, "definitions.js")).href);
  } finally {
    rmSync(outdir, { recursive: true, force: true });
  }
}
