// Compiles the AssemblyScript under src/kernel to WebAssembly in dist/.
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, sep } from "node:path";

const KERNEL_FLAGS = [
  "-O3 --noAssert --uncheckedBehavior always --enable simd --runtime stub --use abort=",
  // 201 is about 64-bit memories and 112 about passing vectors to JavaScript: the kernel has neither.
  "--disableWarning 201 --disableWarning 112",
].flatMap((flags) => flags.split(" "));

const PARSIMONY = join("src", "kernel");
const DISTANCE = join(PARSIMONY, "distance");

/** In Binaryen's measure of code. The compiler's own limit is 65. */
const LARGEST_INLINED = 300;

/**
 * Node 20 never inlines WebAssembly calls, and those in the inner loops cost a tenth of a search.
 * @param {Uint8Array} bytes
 */
async function withCallsInlined(bytes) {
  const { default: binaryen } = await import("assemblyscript/binaryen");
  const { SIMD128, MutableGlobals, BulkMemory, BulkMemoryOpt, SignExt, NontrappingFPToInt } =
    binaryen.Features;
  const module = binaryen.readBinary(bytes);
  module.setFeatures(SIMD128 | MutableGlobals | BulkMemory | BulkMemoryOpt | SignExt | NontrappingFPToInt);
  binaryen.setOptimizeLevel(3);
  binaryen.setShrinkLevel(0);
  binaryen.setAllowInliningFunctionsWithLoops(true);
  binaryen.setFlexibleInlineMaxSize(LARGEST_INLINED);
  module.optimize();
  return module.emitBinary();
}

/**
 * Nothing is compiled if the sources and flags are unchanged.
 * @param {string} name
 * @param {string} folder
 * @param {string[]} sources
 */
async function compile(name, folder, sources) {
  if (sources.length === 0) return;
  const [wasm, stampFile] = [`dist/${name}.wasm`, `dist/${name}.stamp`];
  const hash = createHash("sha256").update(`${KERNEL_FLAGS.join(" ")} ${LARGEST_INLINED}`);
  for (const path of sources) hash.update(readFileSync(path));
  const stamp = hash.digest("hex");
  if (existsSync(wasm) && existsSync(stampFile) && readFileSync(stampFile, "utf8") === stamp) return;
  const { default: asc } = await import("assemblyscript/asc");
  const { error } = await asc.main([join(folder, "index.ts"), "-o", wasm, ...KERNEL_FLAGS], {
    stderr: process.stderr,
  });
  if (error) throw error;
  writeFileSync(wasm, await withCallsInlined(readFileSync(wasm)));
  writeFileSync(stampFile, stamp);
}

/** Paths are relative to the package's root. */
export async function compileKernels() {
  const sources = readdirSync(PARSIMONY, { recursive: true, encoding: "utf8" })
    .filter((path) => path.endsWith(".ts"))
    .map((path) => join(PARSIMONY, path))
    .sort();
  const ofDistance = sources.filter((path) => path.startsWith(DISTANCE + sep));
  await compile(
    "kernel",
    PARSIMONY,
    sources.filter((path) => !ofDistance.includes(path)),
  );
  await compile("distance", DISTANCE, ofDistance);
}
