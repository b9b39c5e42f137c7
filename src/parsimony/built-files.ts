// Finds the files that the build makes for parsimony.
// This file lies as deep as dist/bundle, so the paths hold from the source and from a bundle alike.

export const KERNEL_FILE = new URL("../../dist/kernel.wasm", import.meta.url);
export const WORKER_FILE = new URL("../../dist/bundle/parsimony-worker.js", import.meta.url).href;
