// The sentences of the methods on the matrix, and on how its characters were scored.
import type { Character } from "../../model/matrix.js";
import { counted } from "../../model/wording.js";
import { type Criterion, DEFAULT_MAX_RATIO, DEFAULT_MISSING_SHARE } from "../../parsimony/criterion.js";
import { latestRun, recordsOf } from "../../stream/dataset.js";
import type { RunRecord } from "../../stream/records/index.js";
import { runsAfter, type Study, shareOfCells } from "../study.js";
import { aside, listIn, named, numberRanges, percent, series, taxonSeries, was } from "../wording.js";
import type { Cite } from "./references.js";

export function seedOf(run: RunRecord | undefined): string {
  return run?.seed === undefined ? "" : `seed ${run.seed}`;
}

function numbered(characters: readonly Character[]): string {
  const noun = characters.length === 1 ? "character" : "characters";
  return `${noun} ${numberRanges(characters.map(({ number }) => number))} ${was(characters.length)}`;
}

function* simulation({ dataset }: Study, cite: Cite): Generator<string> {
  const run = latestRun(dataset, "mx-sim");
  if (run === undefined) return;
  const { tips, birth, death, model, rates, gammaShape, sdlog, categories, q, sigma, alpha } = run.options;
  const discrete = (): string =>
    q === undefined ? `the Mk model (${cite("Lewis 2001")})` : `a Markov model with the rate matrix "${q}"`;
  const process =
    model === "mk"
      ? discrete()
      : model === "bm"
        ? `Brownian motion (σ = ${sigma})`
        : `an Ornstein–Uhlenbeck process (σ = ${sigma}, α = ${alpha})`;
  const variation = series([
    rates === "gamma" && `${categories} gamma rate categories (shape ${gammaShape}; ${cite("Yang 1994")})`,
    rates === "lognormal" && `${categories} lognormal rate categories (σ = ${sdlog})`,
    rates === "user" && `the rates ${run.options.rateValues}`,
  ]);
  const tree = tips
    ? `a birth–death tree of ${tips} tips, with birth rate ${birth} and death rate ${death}`
    : "a given tree";
  yield `characters were simulated under ${process}${variation && `, with ${variation},`} on ${tree}${aside(seedOf(run))}`;
  if (run.options.variable || run.options.informative)
    yield `each character was redrawn until it was ${run.options.informative ? "informative" : "variable"}`;
}

function* selections({ dataset, search }: Study): Generator<string> {
  const later = search ? runsAfter(dataset, search.run) : [];
  for (const run of recordsOf(dataset, "run").filter(({ tool }) => tool === "mx-select")) {
    const [taxa, characters] = [listIn(run.result?.droppedTaxa), listIn(run.result?.droppedCharacters)];
    const when = later.includes(run) ? " after the search" : "";
    const removed = series([
      taxa.length > 0 && `${counted(taxa.length, "taxon", "taxa")} (${taxonSeries(taxa)})`,
      characters.length > 0 &&
        `${counted(characters.length, "character")} (${numberRanges(characters as number[])})`,
    ]);
    if (removed) yield `we removed ${removed}${when}`;
    const recoded = series([
      run.options.polymorphism === "missing" && "polymorphic",
      run.options.uncertainty === "missing" && "uncertain",
    ]);
    if (recoded) yield `${recoded} cells were recoded as missing${when}`;
  }
}

export function* dataSentences(study: Study, cite: Cite): Generator<string> {
  yield* simulation(study, cite);
  yield* selections(study);
  if (study.matrix === undefined) return;
  const { taxa, characters } = study.matrix;
  const continuous = characters.filter(({ kind }) => kind === "continuous").length;
  const size = `${counted(taxa.length, "taxon", "taxa")} and ${counted(characters.length, "character")}`;
  const [missing, inapplicable] = [shareOfCells(study, "missing"), shareOfCells(study, "inapplicable")];
  const gaps = inapplicable > 0 ? ` and ${percent(inapplicable)} inapplicable` : "";
  yield `the matrix has ${size}${aside(continuous > 0 && `${continuous} continuous`)}, with ${percent(missing)} of its cells missing${gaps}`;
  const excluded = characters.filter((character) => character.excluded);
  if (excluded.length > 0) yield `${numbered(excluded)} excluded`;
  const weighted = new Map<number, Character[]>();
  for (const character of characters.filter(({ weight, excluded }) => weight !== 1 && !excluded))
    if (!weighted.get(character.weight)?.push(character)) weighted.set(character.weight, [character]);
  if (weighted.size > 3)
    yield `characters had ${weighted.size} prior weights other than 1, as given in the matrix`;
  else for (const [weight, some] of weighted) yield `${numbered(some)} given weight ${weight}`;
}

export function criterionPhrase(study: Study, settings: Criterion, cite: Cite): string {
  const {
    criterion,
    concavity,
    missingShare = DEFAULT_MISSING_SHARE,
    maxRatio = DEFAULT_MAX_RATIO,
  } = settings;
  if (criterion === "implied")
    return `parsimony with implied weights (k = ${concavity}; ${cite("Goloboff 1993")})`;
  if (criterion === "profile") return `profile parsimony (${cite("Faith and Trueman 2001")})`;
  if (criterion === "extended") {
    const terms = `k = ${concavity}, with unscored cells taken to have ${missingShare} of the homoplasy of scored ones, up to a ratio of ${maxRatio}`;
    return `parsimony with extended implied weights (${terms}; ${cite("Goloboff 2014")})`;
  }
  const isEqual = study.matrix?.characters.every(({ weight, excluded }) => weight === 1 || excluded);
  return isEqual ? "parsimony with equal weights" : "parsimony with the prior weights";
}

export function* scoringSentences(study: Study, cite: Cite): Generator<string> {
  const { criterion, gap, continuous = "exclude" } = study.criterion;
  const active = study.matrix?.characters.filter(({ excluded }) => !excluded) ?? [];
  const discrete = active.filter(({ kind }) => kind === "discrete");
  if (criterion === "profile") {
    yield "all characters were treated as unordered, and gaps and cells with several states as missing";
    return;
  }
  const stepped = discrete.filter(({ steps }) => steps);
  const ordered = discrete.filter(({ ordered, steps }) => ordered && !steps);
  const plain = discrete.length - stepped.length - ordered.length;
  const all = discrete.length < active.length ? "all discrete characters" : "all characters";
  const types = series([
    ordered.length > 0 && `${numbered(ordered)} ordered (${cite("Farris 1970")})`,
    stepped.length > 0 && `${numbered(stepped)} scored by step matrices (${cite("Sankoff 1975")})`,
    plain > 0 && `${plain === discrete.length ? all : "the rest"} were unordered (${cite("Fitch 1971")})`,
  ]);
  if (types) yield types;
  if (discrete.length < active.length) {
    const scale = named(
      { raw: "in their own units", rescale: "each rescaled to a range of one step" },
      continuous,
    );
    yield continuous === "exclude"
      ? "continuous characters were left out"
      : `continuous characters were analysed as such (${cite("Goloboff et al. 2006")}), ${scale}`;
  }
  if (shareOfCells(study, "inapplicable") === 0) return;
  yield gap === "inapplicable"
    ? `inapplicable cells were scored as such (${cite("Brazeau et al. 2019")})`
    : `inapplicable cells were treated as ${gap === "state" ? "a further state" : "missing"}`;
}
