// Runs examples/slurm on a private one-node Slurm cluster, and compares the result with an unsharded run.
import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { constants, tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { PrivateSlurm, SLURM_PROGRAMS, waitUntil } from "./private-slurm.mjs";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const MATRIX = join(ROOT, "examples", "fish.nex");
const SETTINGS = { REPLICATES: "100", SHARDS: "3", SEED: "7" };
const UNSHARDED = `mx-read -q "$1" | mx-search -q --gap inapplicable --seed $SEED |
  mx-bremer -q --seed $SEED | mx-boot -q --replicates $REPLICATES --seed $SEED | mx-consensus -q`;

// A plain user's path lacks the daemons' folder.
const PATH = [join(ROOT, "bin"), process.env.PATH, "/usr/sbin"].join(delimiter);
const environment = { ...process.env, ...SETTINGS, PATH, NODE_EXTRA_CA_CERTS: "" };

const absent = SLURM_PROGRAMS.filter(
  (program) => spawnSync("sh", ["-c", `command -v ${program}`], { env: environment }).status !== 0,
);
if (absent.length > 0) {
  const outcome = process.env.CI ? "Failed" : "Skipped";
  console.error(`${outcome}: no ${absent.join(", ")} (Debian's slurmctld, slurmd, slurm-client and munge).`);
  process.exit(process.env.CI ? 1 : 0);
}

const folder = mkdtempSync(join(tmpdir(), "mx-slurm-"));
const results = join(folder, "out");
mkdirSync(results);
const slurm = new PrivateSlurm(folder, environment);
/** @param {string[]} words */
const bash = (...words) => execFileSync("bash", words, { env: slurm.environment, maxBuffer: 1 << 28 });

async function check() {
  await slurm.start();
  bash(join(ROOT, "examples", "slurm", "submit.sh"), MATRIX, results);
  const jobs = Number(SETTINGS.SHARDS) + 3;
  await waitUntil("the jobs", 180, () => {
    const states = slurm.jobStates();
    const failed = states.find((state) => !/^(PENDING|CONFIGURING|RUNNING|COMPLET(ING|ED))$/.test(state));
    if (failed !== undefined) throw new Error(`a job is in the state "${failed}"`);
    return states.filter((state) => state === "COMPLETED").length === jobs;
  });
  const expected = bash("-o", "pipefail", "-c", UNSHARDED, "bash", MATRIX);
  if (!readFileSync(join(results, "support.ndjson")).equals(expected)) {
    throw new Error("the merged shards differ from the unsharded run");
  }
  console.log(`${jobs} Slurm jobs completed, and the merged shards have the bytes of the unsharded run.`);
}

/** @param {Error} error */
function reportFailure(error) {
  console.error(slurm.logs());
  for (const log of readdirSync(results).filter((file) => file.endsWith(".log"))) {
    console.error(`==> ${log}\n${readFileSync(join(results, log), "utf8")}`);
  }
  console.error(`Failed: ${error.message}`);
  return 1;
}

const signalled = new Promise((resolve) => {
  for (const name of /** @type {const} */ (["SIGINT", "SIGTERM", "SIGHUP"]))
    process.on(name, () => resolve(128 + constants.signals[name]));
});
try {
  process.exitCode = await Promise.race([check().then(() => 0), signalled]).catch(reportFailure);
} finally {
  await slurm.stop();
  rmSync(folder, { recursive: true, force: true });
}
process.exit();
