// A one-node Slurm cluster for the current user, with all its files in one folder.
import { spawn, spawnSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { existsSync, mkdirSync, openSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { hostname, userInfo } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

/** @import { ChildProcess } from "node:child_process" */
/** @import { AddressInfo } from "node:net" */

export const SLURM_PROGRAMS = ["munged", "slurmctld", "slurmd", "sbatch", "squeue", "sinfo", "scancel"];

/**
 * @param {string} what
 * @param {number} seconds
 * @param {() => boolean} isDone
 */
export async function waitUntil(what, seconds, isDone) {
  const deadline = Date.now() + 1000 * seconds;
  while (!isDone()) {
    if (Date.now() > deadline) throw new Error(`waited ${seconds} s for ${what}`);
    await sleep(250);
  }
}

/** @param {number} count */
async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, "127.0.0.1"));
  await Promise.all(servers.map((server) => once(server, "listening")));
  const ports = servers.map((server) => /** @type {AddressInfo} */ (server.address()).port);
  await Promise.all(servers.map((server) => once(server.close(), "close")));
  return ports;
}

/**
 * @param {string} folder
 * @param {number[]} ports
 */
function configuration(folder, [controllerPort, nodePort]) {
  const { username } = userInfo();
  return `ClusterName=mx
SlurmctldHost=${hostname().split(".")[0]}(127.0.0.1)
SlurmctldPort=${controllerPort}
SlurmdPort=${nodePort}
SlurmUser=${username}
SlurmdUser=${username}
# Listen on the address of the host's name, and not on every interface.
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
AuthType=auth/munge
AuthInfo=socket=${folder}/munge.socket
StateSaveLocation=${folder}/state
SlurmdSpoolDir=${folder}/spool
SlurmctldPidFile=${folder}/slurmctld.pid
SlurmdPidFile=${folder}/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
KillWait=5
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=sched_interval=1,batch_sched_delay=0
# Room for two of the examples' jobs at once, whatever the machine has.
SlurmdParameters=config_overrides
NodeName=node NodeAddr=127.0.0.1 CPUs=4
PartitionName=main Nodes=node Default=YES
`;
}

export class PrivateSlurm {
  /** @type {{ child: ChildProcess, log: string }[]} */
  #daemons = [];

  /**
   * `folder` must be empty, and open to this user alone.
   * @param {string} folder
   * @param {NodeJS.ProcessEnv} environment
   */
  constructor(folder, environment) {
    this.folder = folder;
    // Inside another cluster's job, these would point the clients at that cluster or change the jobs.
    const own = Object.entries(environment).filter(
      ([name]) => !/^(SLURM|SBATCH|SQUEUE|SCANCEL|SINFO)_/.test(name),
    );
    this.environment = { ...Object.fromEntries(own), SLURM_CONF: join(folder, "slurm.conf") };
  }

  async start() {
    /** @param {string} name */
    const path = (name) => join(this.folder, name);
    for (const name of ["state", "spool"]) mkdirSync(path(name));
    writeFileSync(path("munge.key"), randomBytes(128), { mode: 0o600 });
    writeFileSync(path("slurm.conf"), configuration(this.folder, await freePorts(2)));
    this.#launch("munged", [
      "--foreground",
      // Without this, munged wants a socket that every user can reach.
      "--force",
      `--socket=${path("munge.socket")}`,
      `--key-file=${path("munge.key")}`,
      `--pid-file=${path("munge.pid")}`,
      `--seed-file=${path("munge.seed")}`,
    ]);
    await this.#waitFor("munged", () => existsSync(path("munge.socket")));
    this.#launch("slurmctld", ["-D"]);
    this.#launch("slurmd", ["-D", "-N", "node"]);
    await this.#waitFor("the node", () => this.#ask("sinfo", "--noheader", "--format=%T") === "idle");
  }

  /** The state of every job and array task, finished ones included. */
  jobStates() {
    return this.#ask("squeue", "--noheader", "--array", "--states=all", "--format=%T")?.split("\n") ?? [];
  }

  logs() {
    return this.#daemons.map(({ log }) => `==> ${log}\n${readFileSync(log, "utf8")}`).join("\n");
  }

  async stop() {
    // Jobs outlive slurmd, so they go first.
    if (this.#daemons.length === 3 && this.#daemons.every(({ child }) => isRunning(child))) {
      this.#ask("scancel", "--partition=main");
      await waitUntil("the jobs to end", 20, () => !this.#ask("squeue", "--noheader")).catch(console.error);
    }
    for (const { child } of this.#daemons.toReversed()) {
      child.kill();
      await waitUntil(child.spawnfile, 10, () => !isRunning(child)).catch(() => child.kill("SIGKILL"));
    }
  }

  /**
   * @param {string} program
   * @param {string[]} options
   */
  #launch(program, options) {
    const log = join(this.folder, `${program}.log`);
    const output = openSync(log, "a");
    // Detached, so that Ctrl-C leaves the daemons up until the jobs are cancelled.
    const child = spawn(program, options, {
      env: this.environment,
      stdio: ["ignore", output, output],
      detached: true,
    });
    this.#daemons.push({ child, log });
  }

  /**
   * @param {string} what
   * @param {() => boolean} isUp
   */
  #waitFor(what, isUp) {
    return waitUntil(what, 60, () => {
      const dead = this.#daemons.find(({ child }) => !isRunning(child));
      if (dead !== undefined) throw new Error(`${dead.child.spawnfile} did not start`);
      return isUp();
    });
  }

  /**
   * @param {string} program
   * @param {string[]} options
   */
  #ask(program, ...options) {
    const { status, stdout } = spawnSync(program, options, { env: this.environment, encoding: "utf8" });
    return status === 0 ? stdout.trim() : undefined;
  }
}

/** @param {ChildProcess} child */
function isRunning(child) {
  return child.exitCode === null && child.signalCode === null;
}
