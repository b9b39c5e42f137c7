// Changes the characters' weights for a while.
import { characterCount, weights } from "./costs";
import { randomShare } from "./random";
import { reweigh } from "./score";

let trueWeights = new StaticArray<f64>(0);

export function allocateReweighting(): void {
  trueWeights = new StaticArray<f64>(characterCount);
}

export function saveWeights(): void {
  for (let character = 0; character < characterCount; character++)
    trueWeights[character] = weights[character];
}

/** Brings back those last saved. */
export function restoreWeights(): void {
  for (let character = 0; character < characterCount; character++)
    weights[character] = trueWeights[character];
  reweigh();
}

/** Saves the weights, and multiplies each by `factor` with this chance. */
export function scaleSomeWeights(chance: f64, factor: f64): void {
  saveWeights();
  for (let character = 0; character < characterCount; character++) {
    if (randomShare() <= chance) weights[character] *= factor;
  }
  reweigh();
}
