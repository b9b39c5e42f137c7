import { defineConfig } from "vitest/config";

const FULL = {
  include: ["test/**/*.test.ts"],
  testTimeout: 120_000,
  hookTimeout: 120_000,
  maxWorkers: "100%",
  // Loading the source anew for each file would take a tenth of the time.
  isolate: false,
};

// Cheap files, to answer within 30 s on two cores. A test in them that starts a process is skipped: see leaveToFullRun.
const QUICK = {
  ...FULL,
  include: [
    "test/{model,stream,formats,project,consensus,cluster,dating,disparity}/**/*.test.ts",
    "test/cli/arguments.test.ts",
    "test/distance/{measurements,tree-distances,trim}.test.ts",
    "test/kernel/collapsing.test.ts",
    "test/morphy/{script,session}.test.ts",
    "test/ordination/tsne.test.ts",
    "test/plot/canvas.test.ts",
    "test/select/{condensed,select}.test.ts",
    "test/simulate/tables.test.ts",
  ],
  exclude: ["**/{command,consumers,limits,merge-shards,published,read,robustness,round-trip,splits}.test.ts"],
  env: { MX_QUICK_TESTS: "1" },
};

export default defineConfig(({ mode }) => ({ test: mode === "quick" ? QUICK : FULL }));
