// Reads lists that an option gives as @file.

import { readInputFile } from "../../cli/input.js";
import { decodeText } from "../../formats/read/decode.js";
import { UsageError } from "../../model/errors.js";

/** A list as typed, or the text of the file that `@file` names. */
export async function listText(list: string): Promise<string> {
  if (!list.startsWith("@")) return list;
  if (list === "@" || list === "@-")
    throw new UsageError(`"${list}": after @ comes the name of a file that holds the list`);
  return decodeText((await readInputFile(list.slice(1))).bytes);
}

/** The lists of a repeated option as one, or undefined if there are none. */
export async function joinedLists(
  lists: string | undefined | readonly string[],
): Promise<string | undefined> {
  const texts = await Promise.all([lists ?? []].flat().map(listText));
  return texts.length === 0 ? undefined : texts.join("\n");
}
