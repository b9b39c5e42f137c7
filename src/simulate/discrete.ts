// Evolves discrete characters along a tree.
import { MAX_STATES, STANDARD_SYMBOLS } from "../model/cells.js";
import { DataError } from "../model/errors.js";
import { type Random, randomBelow } from "../model/random.js";
import type { ChangeRecord, DiscreteModelRecord, StreamRecord } from "../stream/records/index.js";
import type { Evolved, Sample, SimulatedCharacter } from "./evolved.js";
import { type Jump, MarkovWalk } from "./markov-walk.js";
import type { RateMatrix } from "./rate-matrix.js";
import { totalLength } from "./segments.js";

const MOST_CHANGES = 2e9;
const MOST_RECORDED_CHANGES = 1e7;
// Segments walked and changes drawn for one character before giving up on it: about a second's work.
const MOST_REDRAW_WORK = 1e8;

export interface Partition {
  characters: number;
  q: RateMatrix;
  /** Whether analyses should treat its characters as ordered. */
  ordered?: boolean;
}

export type Condition = "variable" | "informative";

export interface DiscreteModel {
  model: "mk";
  partitions: Partition[];
  rates: DiscreteModelRecord["rates"];
  categoryRates: number[];
  /** One for all characters or one for each. Without it, root states are drawn uniformly. */
  rootStates?: number[];
  /** A character is redrawn, category and root state too, until its scored taxa meet this. */
  condition?: Condition;
  /** Keep every change. */
  history?: boolean;
}

/** How many taxa must share a state for it to count; a character needs two states that do. */
const SHARERS: Record<Condition, number> = { variable: 1, informative: 2 };

export function leastScoredTaxa(condition: Condition | undefined): number {
  return condition === undefined ? 0 : 2 * SHARERS[condition];
}

function mean(values: ArrayLike<number>): number {
  return Array.from(values).reduce((sum, value) => sum + value, 0) / values.length;
}

/** Draws the characters of one partition, one at a time, into `states` and `jumps`. */
class CharacterDrawer {
  readonly states: Uint8Array;
  readonly jumps: Jump[] | undefined;
  /** For each character, were all states equally frequent. */
  readonly expectedChanges: number;
  private readonly walk: MarkovWalk;
  private readonly counts = new Int32Array(MAX_STATES);

  constructor(
    private readonly model: DiscreteModel,
    private readonly partition: Partition,
    private readonly sample: Sample,
  ) {
    this.states = new Uint8Array(sample.segments.parents.length);
    this.jumps = model.history ? [] : undefined;
    this.walk = new MarkovWalk(partition.q);
    this.expectedChanges =
      totalLength(sample.segments) * mean(this.walk.exitRates) * mean(model.categoryRates);
  }

  /** Returns the category drawn. */
  draw(position: number, random: Random): number {
    const { categoryRates, rootStates, condition } = this.model;
    const fixedRoot = rootStates?.[rootStates.length === 1 ? 0 : position];
    const mostAttempts = MOST_REDRAW_WORK / (this.states.length + 10 * (this.expectedChanges + 1));
    for (let attempt = 1; ; attempt++) {
      const category = randomBelow(random, categoryRates.length);
      this.states[0] = fixedRoot ?? randomBelow(random, this.partition.q.length);
      if (this.jumps?.length) this.jumps.length = 0;
      this.walk.evolve(this.sample.segments, categoryRates[category], this.states, random, this.jumps);
      if (condition === undefined || this.meets(condition, position)) return category;
      if (this.expectedChanges === 0 || (fixedRoot !== undefined && this.walk.exitRates[fixedRoot] === 0)) {
        throw new DataError(
          `--${condition}: character ${position + 1} can never change, as the branch lengths, the rates ` +
            "or Q's rates out of the root state are all 0",
        );
      }
      if (attempt >= mostAttempts) {
        throw new DataError(
          `--${condition}: character ${position + 1} was not ${condition} in any of ${attempt} draws; ` +
            "this tree and model seldom or never give such a character, so change the branch lengths or rates",
        );
      }
    }
  }

  private meets(condition: Condition, position: number): boolean {
    const { taxa, missing } = this.sample;
    const sharers = SHARERS[condition];
    this.counts.fill(0);
    let shared = 0;
    for (let taxon = 0; taxon < taxa.length && shared < 2; taxon++) {
      if (!missing?.has(taxon, position) && ++this.counts[this.states[taxa[taxon]]] === sharers) shared++;
    }
    return shared === 2;
  }
}

function checkWork(model: DiscreteModel, drawers: readonly CharacterDrawer[]): void {
  const changes = drawers.reduce(
    (sum, drawer, index) => sum + drawer.expectedChanges * model.partitions[index].characters,
    0,
  );
  const most = model.history ? MOST_RECORDED_CHANGES : MOST_CHANGES;
  if (changes <= most) return;
  throw new DataError(
    `this tree and model would give about ${changes.toExponential(1)} changes, and the most is ` +
      `${most.toExponential()}${model.history ? " with --history" : ""}; ` +
      "if the lengths are times, use --time-tree with a lower --branch-rates",
  );
}

function changeRecord(sample: Sample, character: number, { segment, share, from, to }: Jump): ChangeRecord {
  const { branch, start, end } = sample.segments.places[segment];
  const position = start + share * (end - start);
  return {
    type: "change",
    character,
    branch,
    from: STANDARD_SYMBOLS[from],
    to: STANDARD_SYMBOLS[to],
    position,
  };
}

function partitionRecords({ partitions, rates, categoryRates }: DiscreteModel): StreamRecord[] {
  let numbered = 0;
  const charsets = partitions.map(
    ({ characters }, index): StreamRecord => ({
      type: "charset",
      name: `partition${index + 1}`,
      characters: Array.from({ length: characters }, () => ++numbered),
    }),
  );
  const models = partitions.map(
    ({ q }, index): StreamRecord => ({
      type: "model",
      model: "mk",
      partition: index + 1,
      states: q.length,
      q,
      rates,
      categoryRates,
    }),
  );
  return partitions.length > 1 ? [...charsets, ...models] : models;
}

export function evolveDiscrete(model: DiscreteModel, sample: Sample, random: Random): Evolved {
  const drawers = model.partitions.map((partition) => new CharacterDrawer(model, partition, sample));
  checkWork(model, drawers);
  const width = sample.characters;
  const values = new Uint8Array(sample.segments.parents.length * width);
  const characters: SimulatedCharacter[] = [];
  const changes: ChangeRecord[] = [];
  for (const [index, drawer] of drawers.entries()) {
    const { characters: count, ordered = false } = model.partitions[index];
    const { states, jumps = [] } = drawer;
    for (let drawn = 0; drawn < count; drawn++) {
      const position = characters.length;
      const category = drawer.draw(position, random);
      for (let segment = 0; segment < states.length; segment++)
        values[segment * width + position] = states[segment];
      for (const jump of jumps) changes.push(changeRecord(sample, position + 1, jump));
      characters.push({
        type: "character",
        number: position + 1,
        kind: "discrete",
        ordered,
        weight: 1,
        partition: index + 1,
        category: category + 1,
        rate: model.categoryRates[category],
        root: STANDARD_SYMBOLS[states[0]],
      });
    }
  }
  return { values, characters, models: partitionRecords(model), changes };
}
