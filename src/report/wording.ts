// Words numbers and lists as a paper would.

/** At most `digits` decimals, and a dash for no value. */
export function decimal(value: unknown, digits = 3): string {
  return typeof value === "number" ? String(Number(value.toFixed(digits))) : "–";
}

/** For indices, which line up in columns. */
export function index(value: number | null | undefined): string {
  return typeof value === "number" ? value.toFixed(3) : "–";
}

export function significant(value: number | null | undefined): string {
  return typeof value === "number" ? String(Number(value.toPrecision(4))) : "–";
}

export function percent(share: number): string {
  return `${(100 * share).toFixed(1)}%`;
}

/** "a, b and c", without the items that are not text. */
export function series(items: readonly unknown[], most = 30): string {
  const all = items.filter((item) => typeof item === "string" && item !== "");
  const shown = all.length > most ? [...all.slice(0, most), `${all.length - most} more`] : all;
  return shown.length < 2 ? shown.join("") : `${shown.slice(0, -1).join(", ")} and ${shown.at(-1)}`;
}

/** " (a; b)", or nothing. */
export function aside(...items: unknown[]): string {
  const given = items.filter((item) => typeof item === "string" && item !== "");
  return given.length === 0 ? "" : ` (${given.join("; ")})`;
}

/** "1–3, 7 and 9". */
export function numberRanges(numbers: readonly number[], most?: number): string {
  const runs: [number, number][] = [];
  for (const number of numbers.toSorted((a, b) => a - b)) {
    const last = runs.at(-1);
    if (last?.[1] === number - 1) last[1] = number;
    else runs.push([number, number]);
  }
  return series(
    runs.map(([from, to]) => (from === to ? `${from}` : `${from}–${to}`)),
    most,
  );
}

export function taxonSeries(names: readonly unknown[], most?: number): string {
  return series(
    names.map((name) => String(name).replaceAll("_", " ")),
    most,
  );
}

export function capitalised(text: string): string {
  return text.startsWith("mx") ? text : text.charAt(0).toUpperCase() + text.slice(1);
}

export function sentence(text: string): string {
  return `${capitalised(text)}.`;
}

export function was(count: number): string {
  return count === 1 ? "was" : "were";
}

/** A field of a run record that should be a list. */
export function listIn(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [];
}

/** The wording for an option's value; a value from a later version stands for itself. */
export function named(wordings: Record<string, string>, value: unknown): string {
  return Object.hasOwn(wordings, String(value)) ? wordings[String(value)] : String(value);
}
