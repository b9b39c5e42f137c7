// Loads the commands' definitions.
import { commandFiles } from "../../scripts/command-files.mjs";

export async function commandNamed(name) {
  return (await import(`../../${commandFiles().find((file) => file.name === name).path}`)).default;
}
