// What an exact search tells the user.
import type { Reporter } from "../../model/reporter.js";
import { counted } from "../../model/wording.js";
import type { SearchOutcome } from "../search/search-datasets.js";

export function reportExactSearch({ dataset, job, result }: SearchOutcome, reporter: Reporter): void {
  const { name } = dataset.header;
  const { score, proved, shareDone = 0, skippedTies, bufferFull, stopped } = result;
  const measure = `${job.problem.packed.criterion === "equal" ? "length" : "score"} ${Number(score?.toPrecision(10))}`;
  const trees = counted(result.trees.length, "tree");
  if (!proved) {
    const cause = stopped === "signal" ? "was interrupted" : "reached the time limit";
    reporter.warn(
      `${name}: nothing is proved: the exact search ${cause} with about ${Number((100 * shareDone).toFixed(1))}% done, ` +
        "so shorter trees may exist",
    );
    if (score !== undefined) reporter.notice(`${name}: ${measure} so far, not proved, ${trees}`);
    return;
  }
  if (skippedTies) {
    reporter.warn(
      `${name}: the ${measure} is proved, but too many binary trees have it to check them all, so the list may lack ` +
        "some, and their consensus may have too many groups; look for taxa that are alike or barely scored",
    );
  }
  const extent = bufferFull ? "buffer full" : skippedTies ? "perhaps not all" : "all there are";
  reporter.notice(`${name}: ${measure}, proved the best, ${trees} (${extent})`);
}
