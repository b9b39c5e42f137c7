// Keeps memory level in commands that stream for a long time.

/**
 * The longer a process runs, the more garbage V8 lets gather, so a long series of small jobs creeps up in memory
 * though it holds nothing. This keeps the young generation at its size and has the old one collected sooner.
 */
export async function holdHeapSteady(): Promise<void> {
  const { setFlagsFromString } = await import("node:v8");
  setFlagsFromString("--semi-space-growth-factor=1");
  setFlagsFromString("--heap-growing-percent=50");
}
