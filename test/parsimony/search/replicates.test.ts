import { expect, test } from "vitest";
import { randomFor } from "../../../src/model/random.js";
import { silentReporter } from "../../../src/model/reporter.js";
import { DEFAULT_CRITERION } from "../../../src/parsimony/criterion.js";
import { addStepwise } from "../../../src/parsimony/search/addition.js";
import { PatrolCount } from "../../../src/parsimony/search/consensus/patrol-count.js";
import { challengeSiege } from "../../../src/parsimony/search/consensus/siege.js";
import { Survey } from "../../../src/parsimony/search/consensus/survey.js";
import { Crew } from "../../../src/parsimony/search/crew.js";
import { grownPlan, searchPreset } from "../../../src/parsimony/search/effort.js";
import { searchJobFor } from "../../../src/parsimony/search/job.js";
import { SEARCH_PERFORMERS } from "../../../src/parsimony/search/performers.js";
import { planFor } from "../../../src/parsimony/search/plan.js";
import { generationsOf, resumed } from "../../../src/parsimony/search/replicate.js";
import { Search } from "../../../src/parsimony/search/search.js";
import { takeStep } from "../../../src/parsimony/search/step.js";
import { Tally } from "../../../src/parsimony/search/tally.js";
import { advance, finish } from "../../../src/parsimony/search/work.js";
import { createDataset, matrixRecords } from "../../../src/stream/dataset.js";
import { movesWithin, randomCase } from "../../kernel/support.js";
import { plainScore } from "../../support/plain-scorer.js";
import { randomMatrix } from "../../support/random-matrices.js";

test("a first swap too long for one task goes on from a bookmark, and ends on a peak", () => {
  const { engine, matrix, criterion, tree, random } = randomCase(1, {}, { taxa: [60, 60], characters: 60 });
  engine.passCost = 1e9;
  const terms = { plan: planFor({ ratchet: 0 }, searchPreset("default", 60)), collapse: "min" };
  const step = { start: engine.save(), quotas: terms.plan, patience: 0, isLast: true };
  const results = [finish(takeStep(engine, terms, step, random))];
  while (results.at(-1).bookmark !== undefined)
    results.push(finish(takeStep(engine, terms, resumed(step, results.at(-1)), random)));
  expect(results[0].bookmark).toBe("first swap");
  expect(results.at(-1).score).toBeLessThan(results[0].score);
  expect(results.at(-1).score).toBe(plainScore(matrix, tree(), criterion));
  expect(movesWithin(engine, -0.5)).toEqual([]);
});

test.each(["missing", "inapplicable"])(
  "a task's result depends neither on its pauses nor on the tasks before it, gaps %s",
  async (gap) => {
    const matrix = randomMatrix(randomFor(3, gap), { taxa: 28, characters: 36 });
    const dataset = createDataset("sample", [...matrixRecords(matrix)]);
    const job = searchJobFor(dataset, { ...DEFAULT_CRITERION, gap, seed: 1, maxTrees: 50 }, silentReporter);
    const pauses = { often: 0, seldom: 0 };
    const resultOf = (task, how) => {
      for (const work = SEARCH_PERFORMERS[task.kind](task); ; pauses[how]++) {
        const step = advance(work, false, () => how === "often");
        if (step.done) return step.value;
      }
    };
    const done = [];
    const submit = async (task) => done[done.push({ task, result: resultOf(task, "often") }) - 1].result;
    await new Search(job, new Crew({ pool: { threads: 1, submit }, problem: job.problem }, "search")).run();
    expect(done.map(({ task }) => task.kind)).toEqual(expect.arrayContaining(["step", "patrol", "attack"]));
    for (const { task, result } of done.reverse()) expect(resultOf(task, "seldom")).toEqual(result);
    expect(pauses.seldom).toBeLessThan(pauses.often / 5);
  },
);

test("trees too many to list get more patrols, the more groups their consensus lacks", () => {
  const patrols = new PatrolCount(challengeSiege(1, { taxonCount: 150, passCost: 1000 }));
  const due = (isListed, unresolvedShare) =>
    patrols.due({ islands: 2, isListed, survey: { unresolvedShare } });
  expect([due(true, 0.9), due(false, 0), due(false, 0.2), due(false, 0.9)]).toEqual([160, 160, 320, 480]);
});

test("a late replicate of a large matrix grows offshoots, which keep the weights and lose no tree", () => {
  const taxa = 125;
  const made = randomCase(2, { gap: "missing" }, { taxa: [taxa, taxa], characters: 40 });
  const { engine, matrix, criterion, random } = made;
  const preset = searchPreset("default", taxa);
  const planAt = (rank) => grownPlan(planFor({}, preset), preset.growth, rank, taxa);
  expect([1, 7, 12, 13].map((rank) => planAt(rank).offshoots)).toEqual([undefined, 0, 0, 24]);

  const plan = { ...planAt(13), offshoots: 8, patience: 0, finalPatience: 0 };
  const weights = engine.weights.slice();
  const generations = generationsOf(plan, engine.tolerance);
  const [kinds, scores] = [[], []];
  for (let batch = generations.next(); !batch.done; ) {
    const results = batch.value.map((step) =>
      finish(takeStep(engine, { plan, collapse: "min" }, step, random)),
    );
    kinds.push(batch.value.filter(({ isOffshoot }) => isOffshoot).length);
    scores.push(...results.map(({ score }) => score));
    batch = generations.next(results);
  }
  expect(kinds).toEqual([0, 0, 8, 0]);
  expect(engine.weights).toEqual(weights);
  expect(scores.at(-1)).toBe(Math.min(...scores));
  expect(scores.at(-1)).toBe(plainScore(matrix, made.tree(), criterion));
});

test.each([
  { taxa: 260, scores: [9, 9, 9], counted: 3 },
  { taxa: 260, scores: [9, 10, 10, 10], counted: 11 },
  { taxa: 260, scores: [10, 11, 12, 9], counted: 11 },
  { taxa: 80, scores: [10, 11, 12, 13], counted: 12 },
])(
  "$taxa taxa, with replicates of $scores and then 9: stops after $counted",
  async ({ taxa, scores, counted }) => {
    const random = randomFor(1, "tally");
    const dataset = createDataset("sample", [
      ...matrixRecords(randomMatrix(random, { taxa, characters: 10 })),
    ]);
    const job = searchJobFor(dataset, { ...DEFAULT_CRITERION, seed: 1 }, silentReporter);
    const survey = new Survey(job.problem, "min", 10);
    finish(addStepwise(survey.engine, job.plan, random));
    const shapes = [survey.engine.save()];
    const recalled = Array.from({ length: 50 }, (_, at) => ({ score: scores[at] ?? 9, shapes }));
    const tally = new Tally(job, survey, { recalled, record() {} });
    await tally.run({ threads: 1, detach: () => ({ dismiss() {} }) });
    expect(tally.replicates).toBe(counted);
  },
);
