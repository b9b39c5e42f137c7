// Suits V8 to commands that run for a long time.

/** A changed flag voids the compiled code that Node ships with, which slows the start of every thread. */
const STARTING_MS = 400;

/**
 * The longer a process runs, the more garbage V8 lets gather, so a long series of small jobs creeps up in memory
 * though it holds nothing. This keeps the young generation at its size and has the old one collected sooner.
 */
export async function holdHeapSteady(): Promise<void> {
  const { setFlagsFromString } = await import("node:v8");
  setFlagsFromString("--semi-space-growth-factor=1");
  setFlagsFromString("--heap-growing-percent=50");
}

/**
 * Node 20 optimises a function after a few hundred calls, and again in each thread. Where the work is in WebAssembly,
 * that takes a sixth of the processors' time and saves next to none. Later versions wait longer by themselves.
 */
export function optimiseLater(): void {
  if (!process.versions.node.startsWith("20.")) return;
  setTimeout(async () => {
    const { setFlagsFromString } = await import("node:v8");
    setFlagsFromString("--ticks-before-optimization=40");
  }, STARTING_MS).unref();
}
