// Matches a user's table of groups to the taxa at hand.
import { DataError } from "./errors.js";
import { NameIndex, nameKey } from "./names.js";
import type { Reporter } from "./reporter.js";
import { counted, listed, suggestion } from "./wording.js";

export interface Membership {
  name: string;
  group: string;
}

const MOST_NAMES_LISTED = 8;

/** Taxa that a table lacks, each with the table's unused name that may be a slip for it. */
export function listedWithSlips(lacking: readonly string[], unused: readonly string[]): string {
  const described = lacking.map((name, index) =>
    index < MOST_NAMES_LISTED ? `"${name}"${suggestion(name, unused)}` : name,
  );
  return listed(described, MOST_NAMES_LISTED);
}

function warnOfTwins(members: readonly Membership[], reporter: Reporter): void {
  const spellings = new Map<string, string>();
  for (const group of new Set(members.map((member) => member.group))) {
    const key = nameKey(group.normalize("NFKC")).toLowerCase().replace(/\.$/, "");
    if (spellings.has(key))
      reporter.warn(
        `"${spellings.get(key)}" and "${group}" count as two groups; if they are one, spell it one way`,
      );
    else spellings.set(key, group);
  }
}

/** The group of each of `taxa`, with a warning for those that have none. The table may name further taxa. */
export function groupOfEach(
  taxa: readonly string[],
  members: readonly Membership[],
  reporter: Reporter,
): (string | undefined)[] {
  warnOfTwins(members, reporter);
  const index = new NameIndex(members.map(({ name }) => name));
  const groups = taxa.map((name) => members[index.find(name) ?? -1]?.group as string | undefined);
  const lacking = taxa.filter((_, place) => groups[place] === undefined);
  if (lacking.length === 0) return groups;
  const present = new Set(taxa.map(nameKey));
  const unused = index.names.filter((name) => !present.has(nameKey(name)));
  const names = listedWithSlips(lacking, unused);
  if (lacking.length === taxa.length) {
    throw new DataError(
      `the table of groups names none of the taxa: ${names}. It has ${listed(unused, 3)}; spell them alike on both sides`,
    );
  }
  reporter.warn(`${counted(lacking.length, "taxon is", "taxa are")} in no group: ${names}`);
  return groups;
}
