import { DataError } from "../model/errors.js";
import type { Reporter } from "../model/reporter.js";
import type { FileContents, ReadOptions, SourceFile } from "./contents.js";
import { decodeText } from "./decode.js";
import { detectFormat } from "./detect.js";
import { readNexus } from "./nexus/read.js";
import { Scanner } from "./text/scanner.js";
import { readNewickFile } from "./trees/syntax.js";

export async function readFile(
  file: SourceFile,
  options: ReadOptions,
  reporter: Reporter,
): Promise<FileContents> {
  const text = decodeText(file.bytes);
  const format = detectFormat(text);
  const scanner = new Scanner(file.name, text, reporter, "nexus");
  if (format === "nexus") return readNexus(scanner, options);
  if (format === "newick") return readNewickFile(scanner);
  throw new DataError(`${file.name} is not NEXUS or Newick`);
}
