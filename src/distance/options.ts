// Settles the options of a distance, and their defaults.
import { UsageError } from "../model/errors.js";

const CLADDIS_METRICS = ["mord", "gc", "red", "ged"] as const;
const DISPRITY_METRICS = ["hamming", "manhattan", "comparable", "euclidean", "maximum", "mean"] as const;
export const METRICS = [...CLADDIS_METRICS, "gower", ...DISPRITY_METRICS] as const;
export type Metric = (typeof METRICS)[number];

export const SYMBOL_RULES = ["skip", "any", "state"] as const;
export const SET_RULES = ["min", "mean", "random", "missing", "state"] as const;

/** A state's symbol, or a number that stands for itself. */
export type State = string | number;

/**
 * Gives the states that a special cell may take, or none to make it incomparable. `observed` holds the states seen
 * in its character. Of several states, the least difference counts.
 */
export type CustomRule = (cell: string, observed: readonly State[]) => readonly State[];

/** A symbol is incomparable, matches every state, is a state of its own, or is read as another state. */
export type SymbolRule = (typeof SYMBOL_RULES)[number] | { state: State } | CustomRule;
/** For a cell with several states. */
export type SetRule = (typeof SET_RULES)[number] | CustomRule;

/** Character `dependent` applies only to taxa with a certain state of `controlling`. Both are character numbers. */
export interface Dependency {
  dependent: number;
  controlling: number;
}

export interface DistanceOptions {
  by?: "taxon" | "character";
  metric?: Metric;
  ged?: "wills" | "legacy" | "hybrid";
  transform?: "none" | "sqrt" | "arcsine-sqrt";
  translate?: boolean;
  /** With `gower`: states are numbers, and each difference is divided by its position's range. */
  numeric?: boolean;
  /** With `by: "character"`: states differ by |x − y|. Between taxa, each character has its own ordering. */
  ordered?: boolean;
  /** The same at some taxa only: their names, or one text that lists them. */
  orderedTaxa?: string | readonly string[];
  polymorphism?: SetRule;
  uncertainty?: SetRule;
  missing?: SymbolRule;
  gap?: SymbolRule;
  /** Rules for further symbols. */
  tokens?: Record<string, SymbolRule>;
  dependencies?: readonly Dependency[];
  alpha?: number;
  /** Also count the comparable positions of each pair. */
  comparable?: boolean;
  /** For the `random` rule. */
  seed?: number;
  /** Applied last, to each distance between two different rows that is not incomparable. */
  correction?: (distance: number) => number;
}

export type DistanceSettings = Required<Omit<DistanceOptions, "correction" | "orderedTaxa">> &
  Pick<DistanceOptions, "correction" | "orderedTaxa">;

export function usesWeights(metric: Metric): boolean {
  return CLADDIS_METRICS.some((known) => known === metric);
}

export function takesTransform(metric: Metric): boolean {
  return metric === "mord" || metric === "gc";
}

export function distanceSettings(options: DistanceOptions): DistanceSettings {
  const by = options.by ?? "taxon";
  const metric = options.metric ?? (by === "taxon" ? "mord" : "hamming");
  if (!METRICS.includes(metric)) throw new UsageError(`there is no metric "${metric}"`);
  return {
    by,
    metric,
    ged: options.ged ?? "wills",
    transform: takesTransform(metric) ? (options.transform ?? "arcsine-sqrt") : "none",
    translate:
      options.translate ?? (by === "character" && DISPRITY_METRICS.some((known) => known === metric)),
    numeric: metric === "gower" && (options.numeric ?? false),
    ordered: options.ordered ?? false,
    orderedTaxa: options.orderedTaxa,
    polymorphism: options.polymorphism ?? "min",
    uncertainty: options.uncertainty ?? "min",
    missing: options.missing ?? "skip",
    gap: options.gap ?? "skip",
    tokens: options.tokens ?? {},
    dependencies: options.dependencies ?? [],
    alpha: options.alpha ?? 0.5,
    comparable: options.comparable ?? false,
    seed: options.seed ?? 0,
    correction: options.correction,
  };
}

function parseSymbolRule(text: string): SymbolRule | undefined {
  const named = SYMBOL_RULES.find((rule) => rule === text.toLowerCase());
  if (named !== undefined) return named;
  if (/^[0-9A-Za-z]$/.test(text)) return { state: text };
  return /^-?(\d+\.?\d*|\.\d+)$/.test(text) ? { state: Number(text) } : undefined;
}

/** Reads `SYMBOL=RULE` items, such as `%=skip` and `%=100`. */
export function parseTokenRules(items: readonly string[]): Record<string, SymbolRule> {
  const rules: Record<string, SymbolRule> = {};
  for (const item of items) {
    const symbol = item[0];
    const rule = item[1] === "=" ? parseSymbolRule(item.slice(2)) : undefined;
    if (symbol === "&" || symbol === "/") {
      throw new UsageError(`--token cannot redefine "${symbol}": use --polymorphism or --uncertainty`);
    }
    if (rule === undefined) {
      throw new UsageError(
        `--token takes one symbol, "=", and skip, any, state, a state's symbol or a number, as in %=100, not "${item}"`,
      );
    }
    if (symbol in rules) throw new UsageError(`--token gives "${symbol}" two rules; keep one`);
    rules[symbol] = rule;
  }
  return rules;
}
