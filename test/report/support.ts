// What the tests of reports share.
import { parseHTML } from "linkedom";
import { makeReport } from "../../src/report/index.js";
import { parseRecords } from "../support/run.js";

export function datasetsIn(stream) {
  const datasets = [];
  for (const record of parseRecords(stream)) {
    if (record.type === "dataset") datasets.push({ header: record, records: [] });
    else if (record.type !== "end") datasets.at(-1).records.push(record);
  }
  return datasets;
}

/** A report as a reader with scripts off has it. */
export async function reportOf(source, options?) {
  const markup = await makeReport(typeof source === "string" ? datasetsIn(source) : [source].flat(), options);
  const { document } = parseHTML(markup);
  const all = (selector) => [...document.querySelectorAll(selector)];
  const texts = (selector) => all(selector).map(({ textContent }) => textContent);
  return {
    markup,
    all,
    texts,
    text: (selector) => texts(selector).join("\n"),
    sections: all("section").map(({ id }) => id),
    rows: (section) =>
      all(`#${section} tbody tr`).map((row) => [...row.children].map(({ textContent }) => textContent)),
    file: (name) =>
      Buffer.from(
        document.querySelector(`a[download="${name}"]`).getAttribute("href").split(",")[1],
        "base64",
      ).toString(),
  };
}

/** A copy in which the run record of `tool` has more options or results. */
export function withRun(dataset, tool, { options, result, ...fields }) {
  const changed = (run) => ({
    ...run,
    ...fields,
    options: { ...run.options, ...options },
    result: { ...run.result, ...result },
  });
  return {
    ...dataset,
    records: dataset.records.map((record) => (record.tool === tool ? changed(record) : record)),
  };
}

export const HOSTILE = `</script><b>"x"`;

/** Seven taxa, in which every name and label would be markup, or a shell's syntax, if it were not kept as text. */
export function hostileMatrix() {
  const names = [
    HOSTILE,
    "<img src=x onerror=alert(1)>",
    "O'Brien's $(touch made) `id`",
    "<!--<script>",
    "-dash &amp; é",
    "Aus bus",
    "Cus",
  ];
  const rows = ["000000", "000001", "110010", "110010", "101100", "101100", "101000"];
  const character = { type: "character", kind: "discrete", ordered: false, weight: 1 };
  return [
    { type: "dataset", format: 1, id: "0123456789abcdef", name: `</title>${HOSTILE}` },
    ...[1, 2, 3, 4, 5, 6].map((number) => ({
      ...character,
      number,
      label: `${HOSTILE} ${number}`,
      stateLabels: { 0: "<u>no", 1: "</li><u>yes" },
    })),
    ...names.map((name, row) => ({ type: "taxon", name, cells: [...rows[row]] })),
    { type: "end" },
  ];
}
