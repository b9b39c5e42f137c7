// Runs a script of Morphy's commands in a session.
import type { SourceFile } from "../formats/read/contents.js";
import { decodeText } from "../formats/read/decode.js";
import { DataError, UsageError } from "../model/errors.js";
import { ScriptReader } from "./script.js";
import type { MorphySession } from "./session.js";

/** An error that the user can mend, as against a fault in mx or a closed pipe. */
export function isMistake(error: unknown): error is Error {
  return error instanceof DataError || error instanceof UsageError;
}

function scriptText({ name, bytes }: SourceFile): string {
  const text = decodeText(bytes);
  if (text.trim() === "") throw new DataError(`${name} is empty; expected commands such as open=FILE`);
  if (/^\s*(#nexus *(\n|\[|begin)|xread\b|\{"type")/i.test(text) || text.includes("\0"))
    throw new DataError(`${name} is not a script of commands; to read a matrix, use the command open=FILE`);
  return text;
}

/** Runs a script to its end or its `quit`. An error stops it, and names the line. */
export async function runScript(script: SourceFile, session: MorphySession): Promise<void> {
  const reader = new ScriptReader();
  for (const line of scriptText(script).split("\n")) {
    try {
      for (const statement of reader.read(line)) {
        await session.execute(statement);
        if (session.hasQuit) return;
      }
    } catch (error) {
      if (!isMistake(error)) throw error;
      throw new DataError(`${script.name}, line ${reader.lineNumber}: ${error.message}`);
    }
  }
  if (reader.openComment !== undefined)
    throw new DataError(`${script.name}, line ${reader.openComment}: the comment that "[" opens has no "]"`);
}
