// Runs the command again in a Node whose WebAssembly fits under a limit on address space (ulimit -v).
// Node reserves 10 GB for each WebAssembly memory unless it is told otherwise, and can be told only as it starts.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { fstatSync } from "node:fs";
import { constants } from "node:os";
import { RELAUNCHED, STOP_SIGNALS } from "./signals.js";

const PAGE_BYTES = 2 ** 16;
const MOST_PAGES = 2 ** 16;
const TIME_TO_TIDY_UP_MS = 500;

/**
 * A memory reserves its largest possible size at once, and a few would leave nothing for the heap. A thread may hold
 * two, so each gets a fifth of the thread's share, and `newKernel` is given the means to free those out of use.
 */
function nodeFlags(limit: number, threads: number): string[] {
  const pages = Math.min(MOST_PAGES, Math.floor(limit / threads / 5 / PAGE_BYTES));
  return ["--disable-wasm-trap-handler", `--wasm-max-mem-pages=${pages}`, "--expose-gc-as=mxFreeKernels"];
}

/** The standard three, those that the arguments name, as `<(…)` does, and a channel by which the child sees us die. */
function descriptorsFor(args: readonly string[]): (number | "ignore" | "ipc")[] {
  const named = args
    .flatMap((arg) => /\/(?:dev|proc\/self)\/fd\/(\d{1,5})$/.exec(arg)?.[1] ?? [])
    .map(Number);
  const passed = [0, 1, 2, ...named.filter(isOpen)];
  const places = Array.from({ length: Math.max(...passed) + 1 }, (_, descriptor) => descriptor);
  return [...places.map((descriptor) => (passed.includes(descriptor) ? descriptor : "ignore")), "ipc"];
}

function isOpen(descriptor: number): boolean {
  try {
    fstatSync(descriptor);
    return true;
  } catch {
    return false;
  }
}

/** Stands in for the child until it ends, and gives its exit code. */
export async function relaunch(limit: number, threads: number): Promise<number> {
  let interruptions = 0;
  // The handlers come first, so that no signal can end this process and miss the child.
  for (const signal of STOP_SIGNALS) {
    process.on(signal, () => {
      if (signal !== "SIGINT" || ++interruptions === 1) child.kill(signal);
      else if (child.connected) {
        // Ctrl-C reaches the child both from the terminal and from here, so only this process can tell a second one.
        child.disconnect();
        setTimeout(() => child.kill("SIGKILL"), TIME_TO_TIDY_UP_MS);
      }
    });
  }
  const args = process.argv.slice(1);
  const child = spawn(process.execPath, [...process.execArgv, ...nodeFlags(limit, threads), ...args], {
    stdio: descriptorsFor(args),
    env: { ...process.env, [RELAUNCHED]: "1" },
  });
  const [code, signal] = (await once(child, "exit")) as [number | null, NodeJS.Signals];
  return code ?? 128 + constants.signals[interruptions > 1 ? "SIGINT" : signal];
}
