// Turns mx-sim's settings into a discrete model.
import { MAX_STATES, STANDARD_SYMBOLS } from "../model/cells.js";
import { DataError, UsageError } from "../model/errors.js";
import { numberMatrix, type TableReader } from "../model/table.js";
import { counted } from "../model/wording.js";
import type { DiscreteModel, Partition } from "./discrete.js";
import { amounts, listItems, wholeNumbers } from "./lists.js";
import { gammaRates, lognormalRates } from "./rate-categories.js";
import { checkRateMatrix, equalRatesMatrix, stepwiseMatrix } from "./rate-matrix.js";
import { SIMULATION_DEFAULTS as DEFAULTS, MOST_CHARACTERS, type SimulationSettings } from "./settings.js";

function partitionSizes({ partitions, characters, rootState }: SimulationSettings): number[] {
  if (partitions === undefined) {
    const roots = listItems(rootState ?? "").length;
    return [characters ?? (roots > 1 ? roots : DEFAULTS.characters)];
  }
  const sizes = wholeNumbers(partitions, "--partitions", 1, MOST_CHARACTERS);
  const sum = sizes.reduce((a, b) => a + b, 0);
  if (sum > MOST_CHARACTERS)
    throw new UsageError(`--partitions sum to ${sum}, and the most is ${MOST_CHARACTERS}`);
  if (sum === (characters ?? sum)) return sizes;
  throw new UsageError(`--partitions ${partitions} sum to ${sum}, but --characters is ${characters}`);
}

async function partitionsFrom(settings: SimulationSettings, read: TableReader): Promise<Partition[]> {
  const sizes = partitionSizes(settings);
  const states =
    settings.states === undefined ? [] : wholeNumbers(settings.states, "--states", 2, MAX_STATES);
  if (states.length > 1 && states.length !== sizes.length) {
    throw new UsageError(
      `--states ${settings.states} needs --partitions with ${states.length} sizes, one for each number of states`,
    );
  }
  if (settings.q === undefined || settings.q === "ordered") {
    const ordered = settings.q === "ordered";
    const matrixFor = ordered ? stepwiseMatrix : equalRatesMatrix;
    return sizes.map((characters, at) => ({
      characters,
      q: matrixFor(states[at] ?? states[0] ?? 2, settings.qScale),
      ordered,
    }));
  }
  const table = await read(settings.q);
  const q = numberMatrix(table);
  checkRateMatrix(q, table.source);
  if (states.some((count) => count !== q.length)) {
    throw new DataError(`${table.source}: Q has ${q.length} states, but --states is ${settings.states}`);
  }
  return sizes.map((characters) => ({ characters, q }));
}

async function categoryRatesFrom(settings: SimulationSettings): Promise<number[]> {
  const { rates, categories = DEFAULTS.categories, rateValues } = settings;
  if (rates === "gamma") return gammaRates(settings.gammaShape ?? DEFAULTS.gammaShape, categories);
  if (rates === "lognormal") return lognormalRates(settings.sdlog ?? DEFAULTS.sdlog, categories);
  if (rates !== "user") return [1];
  if (rateValues === undefined) throw new UsageError("--rates user needs --rate-values, such as 0.5,1,1.5");
  return amounts(rateValues, "--rate-values");
}

function rootStatesFrom(text: string, partitions: readonly Partition[]): number[] {
  const items = listItems(text);
  const stateCounts = partitions.flatMap(({ characters, q }) => new Array<number>(characters).fill(q.length));
  if (items.length !== 1 && items.length !== stateCounts.length) {
    throw new UsageError(
      `--root-state gives ${items.length} states for ${counted(stateCounts.length, "character")}; give one, or one for each`,
    );
  }
  const states = items.map((item) =>
    /^\d+$/.test(item) ? Number(item) : item.length === 1 ? STANDARD_SYMBOLS.indexOf(item) : -1,
  );
  for (const [position, count] of stateCounts.entries()) {
    const at = items.length === 1 ? 0 : position;
    if (states[at] >= 0 && states[at] < count) continue;
    throw new UsageError(
      `--root-state "${items[at]}" is not a state of character ${position + 1}, whose states are 0 to ${STANDARD_SYMBOLS[count - 1]}`,
    );
  }
  return states;
}

export async function discreteModelFrom(
  settings: SimulationSettings,
  read: TableReader,
): Promise<DiscreteModel> {
  const partitions = await partitionsFrom(settings, read);
  return {
    model: "mk",
    partitions,
    rates: settings.rates ?? DEFAULTS.rates,
    categoryRates: await categoryRatesFrom(settings),
    rootStates: settings.rootState === undefined ? undefined : rootStatesFrom(settings.rootState, partitions),
    condition: settings.informative ? "informative" : settings.variable ? "variable" : undefined,
    history: settings.history,
  };
}
