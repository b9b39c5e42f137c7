// Loads parts of a build that its library does not export, to be timed within this process.
import { mkdirSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";

/**
 * They are looked for by name, since another commit may keep them in other files.
 * @param {string} root
 * @param {string[]} names
 */
export async function internalsOf(root, names) {
  const declaration = new RegExp(
    `^export (?:async )?(?:function\\*?|class|const) (${names.join("|")})\\b`,
    "gm",
  );
  const exports = readdirSync(join(root, "src"), { recursive: true, encoding: "utf8" })
    .filter((path) => /^(model|stream|parsimony).*\.ts$/.test(path))
    .flatMap((path) =>
      [...readFileSync(join(root, "src", path), "utf8").matchAll(declaration)].map(
        ([, name]) => `export { ${name} } from ${JSON.stringify(`./src/${path}`)};`,
      ),
    );
  // As deep in the package as dist/bundle, so that the code finds its kernel.
  const folder = join(root, "dist", "bench");
  mkdirSync(folder, { recursive: true });
  process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
  const outfile = join(folder, `${names.join("-")}.js`);
  await build({
    stdin: { contents: exports.join("\n"), resolveDir: root },
    outfile,
    bundle: true,
    format: "esm",
    platform: "node",
    packages: "external",
  });
  return import(pathToFileURL(outfile).href);
}
