// One discrete character's likelihood and marginal probabilities, by Felsenstein's (1981) pruning.
import { NONE } from "../../parsimony/score/flat-tree.js";
import type { MeasuredTree } from "./measured-tree.js";
import { type StateModel, type Transition, transitionOf } from "./transitions.js";

export interface ModelledCharacter extends StateModel {
  /** For each row of the matrix, the states that the taxon may have. None if it is not scored. */
  states: (readonly number[])[];
}

const RESCALE_BELOW = 1e-50;

/** Arrays hold `stateCount` values for each node. */
export class Pruning {
  private readonly stateCount: number;
  private readonly transition: Transition;
  /** The likelihood of what lies below a node, given its state, up to a factor. */
  private readonly partials: Float64Array;
  /** The same, given the state of its parent. */
  private readonly messages: Float64Array;
  private readonly initial: Float64Array;
  /** A polytomy sums logarithms: in a long product, a state that the later children favour would underflow first. */
  private readonly inLogs: Uint8Array;

  constructor(
    character: ModelledCharacter,
    private readonly tree: MeasuredTree,
  ) {
    const { stateCount, states } = character;
    const { parents, rows } = tree;
    this.stateCount = stateCount;
    this.transition = transitionOf(character);
    this.initial = new Float64Array(rows.length * stateCount).fill(1);
    this.partials = new Float64Array(this.initial.length);
    this.messages = new Float64Array(this.initial.length);
    this.inLogs = new Uint8Array(rows.length);
    const children = new Int32Array(rows.length);
    for (let node = rows.length - 1; node >= 0; node--) {
      if (node > 0) children[parents[node]]++;
      if (children[node] > 2) this.inLogs[node] = 1;
      const cell = rows[node] === NONE ? [] : states[rows[node]];
      if (this.inLogs[node] || cell.length > 0)
        this.initial.fill(0, node * stateCount, (node + 1) * stateCount);
      for (const state of cell) this.initial[node * stateCount + state] = 1;
    }
  }

  /** With the root's states equally likely. */
  logLikelihood(rate: number): number {
    const { stateCount, partials, messages, inLogs, transition } = this;
    const { parents, lengths } = this.tree;
    partials.set(this.initial);
    let logScale = 0;
    for (let node = parents.length - 1; node >= 0; node--) {
      const start = node * stateCount;
      const end = start + stateCount;
      let most = partials[start];
      for (let at = start + 1; at < end; at++) if (partials[at] > most) most = partials[at];
      if (inLogs[node]) {
        for (let at = start; at < end; at++) partials[at] = Math.exp(partials[at] - most);
        logScale += most;
      } else if (most < RESCALE_BELOW) {
        for (let at = start; at < end; at++) partials[at] /= most;
        logScale += Math.log(most);
      }
      if (node === 0) break;
      transition(rate * lengths[node], partials, start, messages, start);
      const offset = parents[node] * stateCount - start;
      if (inLogs[parents[node]])
        for (let at = start; at < end; at++) partials[offset + at] += Math.log(messages[at]);
      else for (let at = start; at < end; at++) partials[offset + at] *= messages[at];
    }
    let sum = 0;
    for (let state = 0; state < stateCount; state++) sum += partials[state];
    return logScale + Math.log(sum / stateCount);
  }

  /** The probability of each state at each node, given all the tips. */
  marginals(rate: number): Float64Array {
    this.logLikelihood(rate);
    const { stateCount, partials, messages } = this;
    const { parents, lengths } = this.tree;
    const marginals = new Float64Array(partials.length).fill(1, 0, stateCount);
    const elsewhere = new Float64Array(stateCount);
    for (let node = 0; node < parents.length; node++) {
      const start = node * stateCount;
      if (node > 0) {
        for (let state = 0; state < stateCount; state++) {
          elsewhere[state] = marginals[parents[node] * stateCount + state] / messages[start + state];
        }
        this.transition(rate * lengths[node], elsewhere, 0, marginals, start);
      }
      let sum = 0;
      for (let at = start; at < start + stateCount; at++) {
        marginals[at] *= partials[at];
        sum += marginals[at];
      }
      for (let at = start; at < start + stateCount; at++) marginals[at] /= sum;
    }
    return marginals;
  }
}
