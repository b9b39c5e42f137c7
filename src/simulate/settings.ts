// What mx-sim can be asked, and which settings go together.
import type { DiscreteModelRecord } from "../stream/records/index.js";
import type { RateScale } from "./rate-matrix.js";

/** The options of mx-sim, with lists and file names as they are typed. */
export interface SimulationSettings {
  tips?: number;
  birth?: number;
  death?: number;
  timeTree?: boolean;
  branchRates?: string;
  clockSdlog?: number;
  model?: "mk" | "bm" | "ou";
  characters?: number;
  states?: string;
  partitions?: string;
  q?: string;
  qScale?: RateScale;
  rates?: DiscreteModelRecord["rates"];
  categories?: number;
  gammaShape?: number;
  meanlog?: number;
  sdlog?: number;
  rateValues?: string;
  rootState?: string;
  variable?: boolean;
  informative?: boolean;
  history?: boolean;
  sigma?: number;
  alpha?: number;
  theta?: number;
  root?: number;
  noise?: string;
  correlation?: string;
  fossils?: string;
  fossilRate?: number;
  fossilTaxa?: boolean;
  missingShare?: number;
  ancestors?: boolean;
}

export const SIMULATION_DEFAULTS = {
  branchRates: "0.1",
  model: "mk",
  characters: 100,
  qScale: "changes",
  rates: "equal",
  categories: 4,
  gammaShape: 1,
  sdlog: 1,
  sigma: 1,
  alpha: 1,
  theta: 0,
  root: 0,
} as const satisfies SimulationSettings;

export const MOST_CHARACTERS = 2_000_000;

/** Settings that would have no effect. `when` ends the sentence "It does not apply …". */
export interface Inapplicable {
  keys: (keyof SimulationSettings)[];
  when: string;
}

const DISCRETE_KEYS: Inapplicable["keys"] = [
  "states",
  "partitions",
  "q",
  "qScale",
  "rates",
  "categories",
  "gammaShape",
  "meanlog",
  "sdlog",
  "rateValues",
  "rootState",
  "variable",
  "informative",
  "history",
];

/** `dated`: the trees are, or may yet prove to be, dated ones. */
export function inapplicableSettings(settings: SimulationSettings, dated = false): Inapplicable[] {
  const { model = SIMULATION_DEFAULTS.model, rates, q } = settings;
  const drawn = settings.tips !== undefined;
  const rules: [boolean, Inapplicable["keys"], string][] = [
    [!drawn, ["birth", "death"], "without --tips"],
    [drawn, ["fossils"], "with --tips, whose trees differ each time: use --fossil-rate"],
    [
      !drawn && !dated && !settings.timeTree,
      ["branchRates", "clockSdlog"],
      "without --time-tree or --tips, or a tree from mx-date",
    ],
    [settings.fossils !== undefined, ["fossilRate"], "together with --fossils"],
    [
      settings.fossils === undefined && settings.fossilRate === undefined,
      ["fossilTaxa"],
      "without --fossils or --fossil-rate",
    ],
    [model !== "mk", DISCRETE_KEYS, `to --model ${model}`],
    [
      model === "mk",
      ["sigma", "root", "noise", "correlation"],
      "to discrete characters: use --model bm or ou",
    ],
    [model !== "ou", ["alpha", "theta"], "without --model ou"],
    [q !== undefined && q !== "ordered", ["qScale"], "to a Q from a file, which is used as given"],
    [rates !== "gamma", ["gammaShape"], "without --rates gamma"],
    [rates !== "lognormal", ["meanlog", "sdlog"], "without --rates lognormal"],
    [rates !== "user", ["rateValues"], "without --rates user"],
    [
      rates !== "gamma" && rates !== "lognormal" && rates !== "user",
      ["categories"],
      "without --rates gamma or lognormal",
    ],
    [rates === "user", ["categories"], "to --rates user, which has a category for each of --rate-values"],
  ];
  return rules.filter(([holds]) => holds).map(([, keys, when]) => ({ keys, when }));
}
