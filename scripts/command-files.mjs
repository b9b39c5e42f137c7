// Finds the commands: src/commands/mx-NAME.ts, or src/commands/mx-NAME/command.ts where there is more to one.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));

/** @returns {{ name: string, path: string }[]} Paths are relative to the package's root. */
export function commandFiles(root = ROOT) {
  return readdirSync(join(root, "src", "commands"))
    .filter((entry) => /^mx-[a-z]+(\.ts)?$/.test(entry))
    .map((entry) => ({
      name: entry.replace(/\.ts$/, ""),
      path: `src/commands/${entry.endsWith(".ts") ? entry : `${entry}/command.ts`}`,
    }));
}
