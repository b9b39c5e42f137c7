import { UsageError } from "../model/errors.js";
import { counted } from "../model/wording.js";
import type { Clock } from "./branch-rates.js";
import type { ContinuousModel } from "./continuous.js";
import { matrixCorrelation, uniformCorrelation } from "./correlation.js";
import { discreteModelFrom } from "./discrete-settings.js";
import { inlineNumbers, numbersOrFile } from "./lists.js";
import { SIMULATION_DEFAULTS as DEFAULTS, type SimulationSettings } from "./settings.js";
import type { Scenario } from "./simulation.js";
import {
  clockOfRates,
  clockOfTable,
  fossilFinds,
  numberMatrix,
  parseNumber,
  type TableReader,
} from "./tables.js";

async function clockFrom(settings: SimulationSettings, read: TableReader): Promise<Clock> {
  const { branchRates = DEFAULTS.branchRates, clockSdlog } = settings;
  const rates = inlineNumbers(branchRates, "--branch-rates");
  const clock = rates === undefined ? clockOfTable(await read(branchRates)) : clockOfRates(rates);
  if (clock.kind === "strict") {
    return clockSdlog === undefined ? clock : { kind: "lognormal", mean: clock.rate, sdlog: clockSdlog };
  }
  if (clockSdlog !== undefined)
    throw new UsageError("--clock-sdlog needs --branch-rates to be one rate, the mean");
  if (settings.tips === undefined) return clock;
  throw new UsageError(
    "--tips draws a new tree each time, so --branch-rates must be one rate; --clock-sdlog varies it",
  );
}

async function continuousModelFrom(
  model: "bm" | "ou",
  settings: SimulationSettings,
  read: TableReader,
): Promise<ContinuousModel> {
  const {
    sigma = DEFAULTS.sigma,
    root = DEFAULTS.root,
    alpha = DEFAULTS.alpha,
    theta = DEFAULTS.theta,
  } = settings;
  const noise =
    settings.noise === undefined ? [] : await numbersOrFile(settings.noise, "--noise", "a variance", read);
  const rho = parseNumber(settings.correlation ?? "");
  const table =
    settings.correlation !== undefined && rho === undefined ? await read(settings.correlation) : undefined;
  const matrix = table && numberMatrix(table);
  const characters =
    settings.characters ?? (noise.length > 1 ? noise.length : (matrix?.length ?? DEFAULTS.characters));
  if (noise.length > 1 && noise.length !== characters) {
    throw new UsageError(
      `--noise gives ${noise.length} variances for ${counted(characters, "character")}; give one, or one for each`,
    );
  }
  const result: ContinuousModel = { model, characters, sigma, root, ...(model === "ou" && { alpha, theta }) };
  if (noise.length > 0) result.noise = noise.length > 1 ? noise : new Array(characters).fill(noise[0]);
  if (rho !== undefined) result.correlation = uniformCorrelation(rho, characters);
  if (table && matrix) result.correlation = await matrixCorrelation(matrix, characters, table.source);
  return result;
}

/** Reads the files that the settings name, and checks all that can be checked without a tree. */
export async function scenarioFrom(settings: SimulationSettings, read: TableReader): Promise<Scenario> {
  const { model = DEFAULTS.model, fossils, fossilTaxa, missingShare, ancestors } = settings;
  return {
    model: await (model === "mk"
      ? discreteModelFrom(settings, read)
      : continuousModelFrom(model, settings, read)),
    clock: settings.timeTree || settings.tips !== undefined ? await clockFrom(settings, read) : undefined,
    fossils: fossils === undefined ? settings.fossilRate : fossilFinds(await read(fossils)),
    fossilTaxa,
    missingShare,
    ancestors,
  };
}
