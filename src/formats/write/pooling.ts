// Makes one dataset of the replicates whose disparity goes into one table.
import type { Reporter } from "../../model/reporter.js";
import { type Dataset, recordsOf } from "../../stream/dataset.js";
import { poolDisparity } from "../../stream/pool-disparity.js";
import type { DatasetRecord, DisparityRecord } from "../../stream/records/index.js";

/** Each run of replicates with one name becomes a dataset of its pooled disparity alone. Others pass as they are. */
export async function* withPooledDisparity(
  datasets: AsyncIterable<Dataset> | Iterable<Dataset>,
  wantsDisparity: (dataset: Dataset) => boolean,
  reporter: Reporter,
): AsyncGenerator<Dataset> {
  let pool: { header: DatasetRecord; replicates: DisparityRecord[][] } | undefined;
  function* drained(): Generator<Dataset> {
    if (pool === undefined) return;
    const { header, replicates } = pool;
    pool = undefined;
    if (replicates.length === 1) {
      yield { header, records: replicates[0] };
      return;
    }
    reporter.notice(
      `${header.name}: pooling ${replicates.length} replicates; --dataset-column keeps them apart`,
    );
    yield { header, records: poolDisparity(replicates, reporter) };
  }
  for await (const dataset of datasets) {
    const { header } = dataset;
    const records = recordsOf(dataset, "disparity");
    const joins = header.replicate !== undefined && records.length > 0 && wantsDisparity(dataset);
    if (!joins || header.name !== pool?.header.name) yield* drained();
    if (joins) {
      pool ??= { header, replicates: [] };
      pool.replicates.push(records);
    } else yield dataset;
  }
  yield* drained();
}
