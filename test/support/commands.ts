// Loads the commands' definitions.
import { commandFiles } from "../../scripts/command-files.mjs";

export async function commandNamed(name) {
  return (await import(/* @vite-ignore */ `../../${commandFiles().find((file) => file.name === name).path}`))
    .default;
}
