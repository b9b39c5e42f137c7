// What the library exports of simulation.
export { type BirthDeath, drawBirthDeathTree } from "./birth-death.js";
export type { BranchName } from "./branch-names.js";
export type { Clock } from "./branch-rates.js";
export type { ContinuousModel } from "./continuous.js";
export { type Correlation, matrixCorrelation, uniformCorrelation } from "./correlation.js";
export type { DiscreteModel, Partition as SimulatedPartition } from "./discrete.js";
export type { FossilFind } from "./fossils.js";
export { gammaRates, lognormalRates } from "./rate-categories.js";
export { checkRateMatrix, equalRatesMatrix, type RateMatrix, stepwiseMatrix } from "./rate-matrix.js";
export { type Replication, simulateOnDrawnTrees, simulateOnGivenTrees } from "./replicates.js";
export { scenarioFrom } from "./scenario.js";
export { SIMULATION_DEFAULTS, type SimulationSettings } from "./settings.js";
export { type Scenario, type Simulation, simulatedDataset } from "./simulation.js";
export { SimulationWriter } from "./simulation-writer.js";
