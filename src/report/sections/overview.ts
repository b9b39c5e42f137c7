// The head of a report: a dataset's main numbers and caveats, or a table of them for many datasets.
import { delimitedLines } from "../../formats/write/tables/delimited.js";
import { counted } from "../../model/wording.js";
import { latestRun, recordsOf, treesOf } from "../../stream/dataset.js";
import { allCaveats } from "../caveats.js";
import { type Content, type Html, html, note, type Section, table } from "../html.js";
import { isPrunedSince, type Study, shareOfCells } from "../study.js";
import { decimal, index, numberRanges, percent, sentence, significant } from "../wording.js";
import { saveLink } from "./files.js";

const MOST_ROWS = 2000;
const MOST_KINDS_OF_CAVEAT = 30;

/** All that is kept of each of many datasets. */
export interface Digest {
  name: string;
  /** By heading. */
  numbers: Record<string, string>;
  caveats: string[];
}

const HEADINGS = [
  "Taxa",
  "Characters",
  "Missing",
  "k",
  "Length",
  "Score",
  "Trees",
  "Hits",
  "CI",
  "RI",
  "Groups",
  "Replicates",
  "Rogues",
  "RF from true",
  "Root age",
  "Clusters",
] as const;

function numbersOf(study: Study): Record<string, string> {
  const { dataset, matrix, search, fit, criterion, tree } = study;
  const isLength = criterion.criterion === "equal";
  const score = search && !search.isOutdated ? search.score : fit?.score;
  const isOutdone = (search?.correction?.result?.corrected ?? "equal") !== "equal";
  const isHeuristic = search && !isOutdone && !search.run.options.exact && !search.run.result?.exhaustive;
  const fromTrue =
    recordsOf(dataset, "distance").length > 0
      ? latestRun(dataset, "mx-dist")?.result?.meanFromTrue
      : undefined;
  const consensus = tree?.role === "consensus" && latestRun(dataset, "mx-consensus");
  const rootAge = treesOf(dataset, "dated")[0]?.rootAge;
  const numbers: Record<(typeof HEADINGS)[number], unknown> = {
    Taxa: matrix?.taxa.length,
    Characters: matrix?.characters.length,
    Missing: matrix && percent(shareOfCells(study, "missing")),
    k: score !== undefined && ["implied", "extended"].includes(criterion.criterion) && criterion.concavity,
    Length: isLength ? score !== undefined && decimal(score) : fit && decimal(study.length),
    Score: !isLength && score !== undefined && decimal(score, 5),
    Trees: search
      ? treesOf(dataset, "best").length || search.trees
      : treesOf(dataset, "best").length || treesOf(dataset, "input").length || undefined,
    Hits: isHeuristic && `${search.run.result?.hits} of ${search.run.result?.replicates}`,
    CI: typeof fit?.ci === "number" && index(fit.ci),
    RI: typeof fit?.ri === "number" && index(fit.ri),
    Groups: consensus && !isPrunedSince(dataset, consensus) && consensus.result?.groups,
    Replicates: treesOf(dataset, "replicate").length || undefined,
    Rogues: recordsOf(dataset, "rogue").length || undefined,
    "RF from true": typeof fromTrue === "number" && decimal(fromTrue),
    "Root age": rootAge !== undefined && significant(rootAge),
    Clusters: recordsOf(dataset, "silhouette").find(({ chosen }) => chosen)?.k,
  };
  return Object.fromEntries(
    Object.entries(numbers).flatMap(([heading, value]) =>
      value === undefined || value === false ? [] : [[heading, String(value)]],
    ),
  );
}

export function digestOf(study: Study): Digest {
  const { name, replicate } = study.dataset.header;
  const isNumbered = replicate === undefined || name.endsWith(`-${replicate}`);
  return {
    name: isNumbered ? name : `${name} (${replicate})`,
    numbers: numbersOf(study),
    caveats: allCaveats(study),
  };
}

function caveatBox(items: readonly Content[]): Html {
  if (items.length === 0) return html`<p id="caveats" class="clear">No caveat was recorded.</p>`;
  return html`<div id="caveats" class="caveats"><h2>${counted(items.length, "caveat")}</h2><ul>${items.map((item) => html`<li>${item}</li>`)}</ul></div>`;
}

export function headOfOne({ numbers, caveats }: Digest): Content {
  const tiles = Object.entries(numbers).map(
    ([heading, value]) => html`<div><dt>${heading}</dt><dd>${value}</dd></div>`,
  );
  return [tiles.length > 0 && html`<dl class="numbers">${tiles}</dl>`, caveatBox(caveats.map(sentence))];
}

/** Caveats that differ only in their numbers and lists are given once, in the words of the first. */
export function headOfMany(digests: readonly Digest[]): Content {
  const kinds = new Map<string, { wordings: Set<string>; places: Set<number> }>();
  digests.forEach(({ caveats }, place) => {
    for (const caveat of caveats) {
      const key = caveat.replace(/\(.*\)|[\d.]+|s\b|\bwere\b|\bwas\b/g, "");
      const kind = kinds.get(key) ?? { wordings: new Set(), places: new Set() };
      kinds.set(key, { wordings: kind.wordings.add(caveat), places: kind.places.add(place + 1) });
    }
  });
  const items = [...kinds.values()].map(({ wordings: [first, other], places }) => {
    const which =
      places.size === digests.length
        ? "All the datasets"
        : `Dataset${places.size > 1 ? "s" : ""} ${numberRanges([...places], 12)}`;
    return html`<b>${which}:</b> ${first}${other !== undefined && " (so in the first; the details differ)"}.`;
  });
  const more = items.length - MOST_KINDS_OF_CAVEAT;
  return [
    caveatBox(items.slice(0, MOST_KINDS_OF_CAVEAT)),
    more > 0 && note(`The summary's CSV has ${counted(more, "further kind")} of caveat.`),
  ];
}

export function summarySection(digests: readonly Digest[]): Section {
  const headings = HEADINGS.filter((heading) => digests.some(({ numbers }) => heading in numbers));
  const rows = digests
    .slice(0, MOST_ROWS)
    .map(({ name, numbers, caveats }, place) => [
      place + 1,
      name,
      ...headings.map((heading) => numbers[heading] ?? "–"),
      caveats.length,
    ]);
  const csv = delimitedLines(
    [
      [
        "dataset",
        "name",
        ...headings.map((heading) => heading.toLowerCase().replaceAll(" ", "_")),
        "caveats",
      ],
      ...digests.map(({ name, numbers, caveats }, place) => [
        place + 1,
        name,
        ...headings.map((heading) => numbers[heading]),
        caveats.join("; "),
      ]),
    ],
    ",",
  );
  const body = html`<p>${counted(digests.length, "dataset")}${rows.length < digests.length && `, of which the first ${rows.length} are shown and all are in the CSV`}.
<code>mx-report --dataset N</code> gives the whole report of one.</p>
${table("The datasets", ["#No.", "Dataset", ...headings.map((heading) => `#${heading}`), "#Caveats"], rows)}
<p class="actions">${saveLink("summary.csv", csv, "Save as CSV")}</p>`;
  return { id: "summary", title: "Summary", body };
}
