// Finds the commands: src/commands/mx-NAME.ts, or src/commands/mx-NAME/command.ts where there is more to one.
import { readdirSync } from "node:fs";

/** @returns {{ name: string, path: string }[]} Paths are relative to the package's root. */
export function commandFiles() {
  return readdirSync(new URL("../src/commands", import.meta.url))
    .filter((entry) => /^mx-[a-z]+(\.ts)?$/.test(entry))
    .map((entry) => ({
      name: entry.replace(/\.ts$/, ""),
      path: `src/commands/${entry.endsWith(".ts") ? entry : `${entry}/command.ts`}`,
    }));
}
