// Turns mx-sim's settings into a checked scenario.

import { UsageError } from "../model/errors.js";
import { numberList, numberMatrix, parseNumber, type TableReader } from "../model/table.js";
import { counted } from "../model/wording.js";
import type { Clock } from "./branch-rates.js";
import type { ContinuousModel } from "./continuous.js";
import { matrixCorrelation, uniformCorrelation } from "./correlation.js";
import { discreteModelFrom } from "./discrete-settings.js";
import { amounts, namesFile } from "./lists.js";
import { SIMULATION_DEFAULTS as DEFAULTS, type SimulationSettings } from "./settings.js";
import type { Scenario } from "./simulation.js";
import { clockOfRates, clockOfTable, fossilFinds } from "./tables.js";

async function clockFrom(settings: SimulationSettings, read: TableReader): Promise<Clock> {
  const { branchRates = DEFAULTS.branchRates, clockSdlog } = settings;
  const clock = namesFile(branchRates)
    ? clockOfTable(await read(branchRates))
    : clockOfRates(amounts(branchRates, "--branch-rates"));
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

async function noiseFrom({ noise }: SimulationSettings, read: TableReader): Promise<number[]> {
  if (noise === undefined) return [];
  return namesFile(noise) ? numberList(await read(noise), "a variance") : amounts(noise, "--noise");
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
  const noise = await noiseFrom(settings, read);
  const rho = parseNumber(settings.correlation ?? "");
  const table =
    settings.correlation !== undefined && rho === undefined ? await read(settings.correlation) : undefined;
  const matrix = table && numberMatrix(table);
  // A file of variances does not set the count, or a blank cell in it would silently shift the rest.
  const listed = noise.length > 1 && !namesFile(settings.noise ?? "") ? noise.length : undefined;
  const characters = settings.characters ?? listed ?? matrix?.length ?? DEFAULTS.characters;
  if (noise.length > 1 && noise.length !== characters) {
    throw new UsageError(
      `--noise gives ${noise.length} variances for ${counted(characters, "character")}; give one, or as many as --characters`,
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
  const clock = await clockFrom(settings, read);
  return {
    model: await (model === "mk"
      ? discreteModelFrom(settings, read)
      : continuousModelFrom(model, settings, read)),
    ...(settings.timeTree || settings.tips !== undefined ? { clock } : { datedClock: clock }),
    fossils: fossils === undefined ? settings.fossilRate : fossilFinds(await read(fossils)),
    fossilTaxa,
    missingShare,
    ancestors,
  };
}
