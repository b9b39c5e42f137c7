// Sends mx-write's files to the command's outputs.

import type { Context } from "../../cli/context.js";
import type { Destination } from "../../formats/write/index.js";

/** The command's output, and further files that are put in place with it. */
export function outputDestination(context: Pick<Context, "output" | "outputFile">): Destination {
  const { output } = context;
  return {
    path: output.path,
    write(text) {
      for (const chunk of text) output.write(chunk);
      if (output.path === undefined) output.flush();
    },
    writeFile(path, text) {
      const file = context.outputFile(path);
      for (const chunk of text) file.write(chunk);
      // Thousands of files must not stay open until the last is done.
      file.close();
    },
  };
}
