// Whether Bremer values have settled: five seeds must agree, and far more effort must lower few.
import { sampleOf } from "../matrices.mjs";
import { measure } from "../measure.mjs";
import { report } from "../report.mjs";

export const usesMatrices = true;
export const isLong = true;

/**
 * @param {string} flags
 * @returns {Map<string, number>}
 */
function valuesWith(flags) {
  const lines = measure(`mx-bremer ${flags} searched | grep '"type":"bremer"'`).stdout.trim().split("\n");
  return new Map(lines.map((line) => JSON.parse(line)).map(({ taxa, value }) => [String(taxa), value]));
}

/** @param {import("../run.mjs").Settings} settings */
export function run({ matrices }) {
  const { name, stream } = sampleOf(matrices());
  measure(`mx-search --seed 1 --gap missing ${stream} -o searched`);
  const usual = [1, 2, 3, 4, 5].map((seed) => valuesWith(`--seed ${seed}`));
  const groups = [...usual[0].keys()];
  /** @param {(group: string) => boolean} holds */
  const share = (holds) => (100 * groups.filter(holds).length) / groups.length;
  const agreed = share((group) => usual.every((values) => values.get(group) === usual[0].get(group)));
  report(`Bremer values of ${name} on which five seeds agree`, agreed, "%", { atLeast: 95 });

  // A thorough run is four times the usual effort, so three are twelve.
  const harder = [6, 7, 8].map((seed) => valuesWith(`--seed ${seed} --effort thorough`));
  const lowered = share((group) =>
    harder.some((values) => (values.get(group) ?? 0) < (usual[0].get(group) ?? 0)),
  );
  report("  lowered by twelve times the effort", lowered, "%", { atMost: 5 });
}
