// Makes the report of a stream: the whole of one dataset, or a summary of many.
import { type Reporter, silentReporter } from "../model/reporter.js";
import { counted } from "../model/wording.js";
import { noSuchDataset, placeWanted } from "../stream/choose-dataset.js";
import { type Dataset, recordsOf } from "../stream/dataset.js";
import type { DisparityRecord } from "../stream/records/index.js";
import { pageOf } from "./page/page.js";
import { Histories, type History } from "./repeat/history.js";
import { standsInForInput } from "./repeat/saved-matrix.js";
import { filesSection } from "./sections/files.js";
import { fitSection, matrixSection } from "./sections/matrix.js";
import { methodsSection, repeatSection } from "./sections/methods.js";
import { type Digest, digestOf, headOfMany, headOfOne, summarySection } from "./sections/overview.js";
import {
  disparitySection,
  partitionSection,
  rogueSection,
  spaceSection,
  timeSection,
} from "./sections/results.js";
import { treeSections } from "./sections/tree.js";
import { type Study, studyOf } from "./study.js";

export interface ReportOptions {
  /** Default: the dataset's name. */
  title?: string;
  /** Report only this dataset: its place from 1, or its name. */
  dataset?: string;
}

/** Only the first dataset is kept whole, so memory does not grow with their sizes. */
interface Gathered {
  first: Study;
  digests: Digest[];
  /** Those of the chosen datasets, each with all that it made. */
  histories: History[];
  /** The disparity of the first dataset's fellow replicates. */
  pool: DisparityRecord[][];
}

type Datasets = AsyncIterable<Dataset> | Iterable<Dataset>;

async function gather(datasets: Datasets, wanted: string | undefined, reporter: Reporter): Promise<Gathered> {
  const [all, histories, names] = [new Histories(), new Set<History>(), new Set<string>()];
  const [digests, pool] = [[] as Digest[], [] as DisparityRecord[][]];
  const place = placeWanted(wanted ?? "");
  let first: Study | undefined;
  let count = 0;
  for await (const dataset of datasets) {
    const { name, replicate } = dataset.header;
    const history = all.add(dataset);
    names.add(name);
    reporter.progress({ text: counted(++count, "dataset") });
    if (wanted !== undefined && (place === undefined ? name !== wanted : count !== place)) continue;
    const study = studyOf(dataset);
    first ??= study;
    digests.push(digestOf(study));
    histories.add(history);
    if (replicate !== undefined && name === first.dataset.header.name)
      pool.push(recordsOf(dataset, "disparity"));
  }
  if (first !== undefined) return { first, digests, histories: [...histories], pool };
  throw noSuchDataset(wanted, names, count);
}

async function pageOfOne(
  { first: study, digests: [digest], histories }: Gathered,
  title = digest.name,
): Promise<string> {
  const { sections: ofTree, isPainted } = await treeSections(study);
  const { section: files, matrix } = await filesSection(study);
  const matrixFile = matrix && (await standsInForInput(histories[0], matrix.text)) ? matrix.name : undefined;
  const sections = [
    ...ofTree,
    await rogueSection(study),
    await matrixSection(study),
    study.matrix && fitSection(study, study.matrix, isPainted),
    await timeSection(study),
    await spaceSection(study),
    await disparitySection(study),
    await partitionSection(study),
    methodsSection(study),
    repeatSection(histories, matrixFile),
    files,
  ];
  const subtitle =
    title === digest.name ? "Report of the analysis" : `Report of the analysis of ${digest.name}`;
  return pageOf({ title, subtitle, head: headOfOne(digest), sections });
}

async function pageOfMany({ first, digests, histories, pool }: Gathered, title?: string): Promise<string> {
  const sections = [
    summarySection(digests),
    pool.length > 1 ? await disparitySection(first, pool) : undefined,
    methodsSection(first, `These are the methods and numbers of the first dataset, ${digests[0].name}.`),
    repeatSection(histories),
  ];
  const subtitle = `Summary of ${digests.length} datasets`;
  return pageOf({
    title: title ?? `${digests[0].name} and ${digests.length - 1} more`,
    subtitle,
    head: headOfMany(digests),
    sections,
  });
}

/** One self-contained HTML page. The same datasets give the same bytes. */
export async function makeReport(
  datasets: Datasets,
  { title, dataset }: ReportOptions = {},
  reporter: Reporter = silentReporter,
): Promise<string> {
  const gathered = await gather(datasets, dataset, reporter);
  const { digests } = gathered;
  const page = await (digests.length === 1 ? pageOfOne : pageOfMany)(gathered, title);
  if (digests.length === 1) for (const caveat of digests[0].caveats) reporter.detail(caveat);
  const doubted = digests.filter(({ caveats }) => caveats.length > 0).length;
  reporter.notice(
    digests.length === 1
      ? `${digests[0].name}: a report with ${counted(digests[0].caveats.length, "caveat")}`
      : `a summary of ${digests.length} datasets, ${doubted} with caveats; --dataset N reports one in full`,
  );
  return page;
}
