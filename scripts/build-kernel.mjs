// Compiles src/kernel to dist/kernel.wasm.
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const KERNEL_FLAGS = [
  "-O3 --noAssert --uncheckedBehavior always --enable simd --runtime stub --use abort=",
  // 201 is about 64-bit memories and 112 about passing vectors to JavaScript: the kernel has neither.
  "--disableWarning 201 --disableWarning 112",
].flatMap((flags) => flags.split(" "));

/** Paths are relative to the package's root. Nothing is compiled if the sources and flags are unchanged. */
export async function compileKernel() {
  const sources = readdirSync("src", { recursive: true, encoding: "utf8" }).map((path) => join("src", path));
  const kernelSources = sources.filter((path) => /^src.kernel.*\.ts$/.test(path)).sort();
  if (kernelSources.length === 0) return;
  const hash = createHash("sha256").update(KERNEL_FLAGS.join(" "));
  for (const path of kernelSources) hash.update(readFileSync(path));
  const stamp = hash.digest("hex");
  if (existsSync("dist/kernel.stamp") && readFileSync("dist/kernel.stamp", "utf8") === stamp) return;
  const { default: asc } = await import("assemblyscript/asc");
  const { error } = await asc.main(["src/kernel/index.ts", "-o", "dist/kernel.wasm", ...KERNEL_FLAGS], {
    stderr: process.stderr,
  });
  if (error) throw error;
  writeFileSync("dist/kernel.stamp", stamp);
}
