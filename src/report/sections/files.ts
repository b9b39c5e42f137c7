// The section of trees and tables to save, each held in its link so that it needs no script.
import { type ExportOptions, exportDataset } from "../../formats/write/dataset-files.js";
import { holds, type Subject } from "../../formats/write/subjects.js";
import type { Dataset } from "../../stream/dataset.js";
import { recordsOf, treesOf, withoutRecords, withRecords } from "../../stream/dataset.js";
import type { TreeRole } from "../../stream/records/index.js";
import { type Content, dataUrl, type Html, html, type Section, table } from "../html.js";
import { fileStem } from "../repeat/script.js";
import { refusalOf, type Study } from "../study.js";
import { sentence } from "../wording.js";
import { collecting } from "./figure.js";

/** Of all the files, and of any one. A link takes a third more. */
const MOST_BYTES = 2_400_000;
const MOST_BYTES_EACH = 1_200_000;
const LEAST_ROW_BYTES = 30;

const TREES: [TreeRole, string][] = [
  ["consensus", "The consensus, with its support"],
  ["best", "The most parsimonious trees"],
  ["dated", "The dated tree"],
  ["true", "The tree of the simulation"],
  ["input", "The trees that were read"],
];
const TABLES: [Subject, string][] = [
  ["groups", "Each group's support"],
  ["synapomorphies", "Synapomorphies, with those in only some trees"],
  ["rogue-places", "The rogues and their places"],
  ["ages", "The ages of the nodes"],
  ["ranges", "The ranges of the taxa"],
  ["stratigraphy", "Fit to the fossil record"],
  ["disparity", "Disparity"],
  ["permanova", "PERMANOVA"],
  ["clusters", "Clusters"],
  ["silhouettes", "Silhouette widths"],
  ["eigenvalues", "Eigenvalues"],
  ["coordinates", "Coordinates"],
  ["distances", "Distances"],
  ["nodes", "Ancestral states"],
  ["probabilities", "The probabilities of ancestral states"],
  ["changes", "The changes on each branch"],
];

interface Offer {
  ending: string;
  content: string;
  options: ExportOptions;
  dataset: Dataset;
}

export function saveLink(name: string, text: string, label: string = name): Html {
  return html`<a class="save" download="${name}" href="${dataUrl(text, name.endsWith(".csv") ? "text/csv" : "application/octet-stream")}">${label}</a>`;
}

function offersOf({ dataset, matrix, fit }: Study): Offer[] {
  const trees = TREES.filter(([role]) => treesOf(dataset, role).length > 0).map(
    ([role, content]): Offer => ({
      ending: `-${role}.tre`,
      content: `${content} (Newick)`,
      options: { to: "newick", what: "trees", role },
      dataset,
    }),
  );
  const tables = TABLES.filter(([what]) => holds(dataset, what)).map(
    ([what, content]): Offer => ({ ending: `-${what}.csv`, content, options: { to: "csv", what }, dataset }),
  );
  const cells: Offer[] = matrix
    ? [
        {
          ending: "-matrix.nex",
          content: "The matrix as analysed (NEXUS)",
          options: { to: "nexus", what: "matrix" },
          dataset,
        },
      ]
    : [];
  const scored =
    fit &&
    withRecords(
      withoutRecords(dataset, ({ type }) => type === "tree"),
      [fit],
    );
  const fits: Offer[] = scored
    ? [
        {
          ending: "-character-fit.csv",
          content: "Each character's fit",
          options: { to: "csv", what: "character-scores" },
          dataset: scored,
        },
      ]
    : [];
  return [...trees.slice(0, 1), ...cells, ...trees.slice(1), ...fits, ...tables];
}

/** Spares the making of files that are plainly too large. */
function leastBytes(dataset: Dataset, { what, role }: ExportOptions): number {
  const total = (lengths: number[]): number => lengths.reduce((a, b) => a + b, 0);
  if (what === "trees") return total(treesOf(dataset, role).map(({ newick }) => newick.length));
  if (what === "matrix") return total(recordsOf(dataset, "taxon").map(({ cells }) => cells.length));
  if (what === "synapomorphies")
    return total(
      recordsOf(dataset, "synapomorphy").map(({ taxa }) => taxa.join(";").length + LEAST_ROW_BYTES),
    );
  if (what !== "distances" && what !== "coordinates") return 0;
  const rows = what === "distances" ? recordsOf(dataset, "distance") : recordsOf(dataset, "coordinates");
  return rows.length * String(rows[rows.length >> 1].values).length;
}

/** Undefined if it would pass `room`. A table is made only as far as that. */
async function textOf(
  { dataset, options }: Offer,
  room: number,
  warnings: string[],
): Promise<string | undefined> {
  if (leastBytes(dataset, options) > room) return undefined;
  const [file] = await exportDataset(dataset, options, collecting(warnings));
  let text = "";
  for (const piece of file.text) {
    text += piece;
    if (text.length > room) return undefined;
  }
  return text;
}

export interface SavedFile {
  name: string;
  text: string;
}

export async function filesSection(study: Study): Promise<{ section?: Section; matrix?: SavedFile }> {
  let matrix: SavedFile | undefined;
  const rows: Content[][] = [];
  let room = MOST_BYTES;
  for (const offer of offersOf(study)) {
    const [name, warnings] = [fileStem(study.dataset.header.name) + offer.ending, [] as string[]];
    const { to, what, role } = offer.options;
    try {
      const text = await textOf(offer, Math.min(room, MOST_BYTES_EACH), warnings);
      const bytes = Buffer.byteLength(text ?? "");
      room -= bytes;
      if (what === "matrix" && text !== undefined) matrix = { name, text };
      const command = html`<code>mx-write --to ${to} --what ${what}${role && ` --role ${role}`}</code>`;
      const remarks =
        text === undefined ? [html`Too large for this page: ${command} writes it.`] : warnings.map(sentence);
      const size = text !== undefined && `${Math.ceil(bytes / 1000)} kB`;
      rows.push([
        text === undefined ? name : saveLink(name, text),
        [offer.content, remarks.map((remark) => html`<small>${remark}</small>`)],
        size,
      ]);
    } catch (error) {
      rows.push([name, html`${offer.content}<small>It cannot be written: ${refusalOf(error)}.</small>`, ""]);
    }
  }
  if (rows.length === 0) return {};
  const body = table("Files to save", ["File", "Content", "#Size"], rows);
  return { section: { id: "files", title: "Files to save", body }, matrix };
}
