import { spawn } from "node:child_process";
import { once } from "node:events";
import { constants } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { onTestFinished } from "vitest";
import { ENVIRONMENT, leaveToFullRun } from "./run.js";

/** Starts one command, to be signalled in mid-run. `stop` gives the status as a shell would. */
export function running(command, cwd) {
  leaveToFullRun();
  const child = spawn("bash", ["-c", `exec ${command}`], { cwd, env: ENVIRONMENT });
  onTestFinished(() => child.kill("SIGKILL"));
  const closed = once(child, "close");
  const seen = { stdout: "", stderr: "" };
  for (const name of Object.keys(seen)) {
    child[name].on("data", (data) => {
      seen[name] += data;
    });
  }
  return {
    async until(holds) {
      while (!holds(seen) && child.exitCode === null) await sleep(2);
    },
    async stop(signal) {
      child.kill(signal);
      const [code, killedBy] = await closed;
      return { status: code ?? 128 + constants.signals[killedBy], ...seen };
    },
  };
}
