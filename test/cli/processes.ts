import { spawn } from "node:child_process";
import { chmodSync, mkdtempSync, rmSync } from "node:fs";
import { constants, tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { build } from "esbuild";
import { beforeAll, onTestFinished } from "vitest";
import { ENVIRONMENT, shell, toStream } from "../support/run.js";

export const STREAM = toStream([
  { type: "dataset", format: 1, id: "0123456789abcdef", name: "fish" },
  { type: "taxon", name: "Amia", cells: ["0"], habitat: "lake" },
  { type: "not yet invented", values: [1, null] },
  { type: "end" },
]);

/** Builds mx-probe before the file's tests, and gives two ways to run it. */
export function useProbe() {
  let folder = "";
  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), "mx-probe-"));
    const contents =
      'import command from "./probe.ts"; import { main } from "../../src/cli/main.js"; main(command, { usesWebAssembly: true });';
    await build({
      stdin: { contents, resolveDir: import.meta.dirname },
      outfile: join(folder, "mx-probe"),
      bundle: true,
      platform: "node",
      define: { "import.meta.url": '"file:///mx-probe"' },
      banner: { js: "#!/usr/bin/env node" },
    });
    chmodSync(join(folder, "mx-probe"), 0o755);
    return () => rmSync(folder, { recursive: true });
  });

  function run(command, options = {}) {
    const env = { PATH: `${folder}${delimiter}${process.env.PATH}`, NODE_EXTRA_CA_CERTS: "", ...options.env };
    return shell(command, { input: STREAM, ...options, env });
  }

  /** `said` resolves once standard error has the text; `ended` gives the status as a shell would. */
  function start(args, cwd, setUp = ":") {
    // In a process group of its own, which can be signalled as a terminal or a scheduler would.
    const words = ["-c", `${setUp}; exec "$0" "$@"`, join(folder, "mx-probe"), ...args];
    const child = spawn("bash", words, { cwd, env: ENVIRONMENT, detached: true });
    onTestFinished(() => child.kill("SIGKILL"));
    const seen = { stdout: "", stderr: "" };
    for (const name of ["stdout", "stderr"]) {
      child[name].on("data", (data) => {
        seen[name] += data;
      });
    }
    const said = (text) =>
      new Promise((resolve) => child.stderr.on("data", () => seen.stderr.includes(text) && resolve()));
    const ended = new Promise((resolve) =>
      child.on("close", (code, signal) =>
        resolve({ status: code ?? 128 + constants.signals[signal], ...seen }),
      ),
    );
    return { child, said, ended };
  }
  return { run, start };
}
