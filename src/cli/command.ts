// Joins a command's definition to the code that runs it.
import type { Shell } from "./completion.js";
import type { Context } from "./context.js";
import type { Definition } from "./definition.js";
import type { OptionSpecs } from "./options.js";

export interface Command<Specs extends OptionSpecs = OptionSpecs> extends Definition<Specs> {
  run(context: Context<Specs>): Promise<void>;
  /** These take the place of what would be made from the definition. */
  help?(): string;
  completion?(shell: Shell): string;
}

export function defineCommand<const Specs extends OptionSpecs>(command: Command<Specs>): Command<Specs> {
  return command;
}
