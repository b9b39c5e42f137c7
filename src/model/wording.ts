// Words counts, lists and suggestions for messages.

/** "1 taxon", "3 taxa". */
export function counted(count: number, singular: string, plural = `${singular}s`): string {
  return `${count} ${count === 1 ? singular : plural}`;
}

/** "a, b, c and 4 more": short enough for a message, however long the list. */
export function listed(items: readonly (string | number)[], most = 8): string {
  if (items.length <= most) return items.join(", ");
  return `${items.slice(0, most).join(", ")} and ${items.length - most} more`;
}

function editDistance(a: string, b: string): number {
  let previous = Array.from({ length: b.length + 1 }, (_, column) => column);
  for (let row = 1; row <= a.length; row++) {
    const current = [row];
    for (let column = 1; column <= b.length; column++) {
      const substitution = previous[column - 1] + (a[row - 1] === b[column - 1] ? 0 : 1);
      current.push(Math.min(substitution, previous[column] + 1, current[column - 1] + 1));
    }
    previous = current;
  }
  return previous[b.length];
}

/** The candidate that `typed` is most likely a slip for, if any is near enough. */
export function closest(typed: string, candidates: Iterable<string>): string | undefined {
  const fold = (text: string): string => text.slice(0, 200).toLowerCase().replaceAll("_", " ");
  const wanted = fold(typed);
  let best: string | undefined;
  let bestDistance = Math.max(2, Math.floor(wanted.length / 3)) + 1;
  for (const candidate of candidates) {
    const folded = fold(candidate);
    const isStem =
      Math.min(wanted.length, folded.length) >= 3 && (folded.startsWith(wanted) || wanted.startsWith(folded));
    const distance = Math.min(editDistance(wanted, folded), isStem ? 1.5 : Number.POSITIVE_INFINITY);
    if (distance < bestDistance && distance < wanted.length) {
      best = candidate;
      bestDistance = distance;
    }
  }
  return best;
}

/** ` (did you mean "x"?)`, or nothing. */
export function suggestion(typed: string, candidates: Iterable<string>): string {
  const candidate = closest(typed, candidates);
  return candidate === undefined ? "" : ` (did you mean "${candidate}"?)`;
}
