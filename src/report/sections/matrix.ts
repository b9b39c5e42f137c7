// The sections on the matrix, and on how well each character fits the tree.
import type { Character, Matrix } from "../../model/matrix.js";
import { counted } from "../../model/wording.js";
import { treesOf } from "../../stream/dataset.js";
import { folded, type Html, html, type Section, table, taxonName } from "../html.js";
import { type Completeness, type Study, shareOfCells } from "../study.js";
import { decimal, index, percent, series } from "../wording.js";
import { figure } from "./figure.js";

const MOST_CELLS_DRAWN = 10_000;
const MOST_CHARACTERS_LISTED = 5000;

function kindOf({ kind, ordered, steps, excluded }: Character): string {
  if (excluded) return "excluded";
  return kind === "continuous" ? kind : steps ? "step matrix" : ordered ? "ordered" : "unordered";
}

function completenessRow({ name, missing, inapplicable, several }: Completeness, total: number) {
  const scored = total - missing - inapplicable;
  const bar = html`<span class="bar"><span style="width:${percent(scored / total)}"></span><span style="width:${percent(inapplicable / total)}"></span></span>`;
  return [taxonName(name), html`${bar}${percent(scored / total)}`, missing, inapplicable, several];
}

export async function matrixSection(study: Study): Promise<Section | undefined> {
  const { dataset, matrix, completeness } = study;
  if (matrix === undefined) return undefined;
  const { taxa, characters } = matrix;
  const kinds = new Map<string, number>();
  for (const kind of characters.map(kindOf)) kinds.set(kind, (kinds.get(kind) ?? 0) + 1);
  const [missing, inapplicable, several] = (["missing", "inapplicable", "several"] as const).map((kind) =>
    percent(shareOfCells(study, kind)),
  );
  const rows = completeness
    .toSorted((a, b) => b.missing + b.inapplicable - a.missing - a.inapplicable)
    .map((taxon) => completenessRow(taxon, Math.max(1, characters.length)));
  const cells =
    taxa.length * characters.length <= MOST_CELLS_DRAWN &&
    folded(
      "The cells",
      await figure(dataset, {
        name: "matrix",
        caption: "The matrix, coloured by state.",
        request: { what: "matrix" },
      }),
    );
  const body = html`<p>${counted(taxa.length, "taxon", "taxa")} and ${counted(characters.length, "character")}
(${series([...kinds].map(([kind, count]) => `${count} ${kind}`))}). Of the cells, ${missing} are missing, ${inapplicable} inapplicable,
and ${several} polymorphic or uncertain. The least complete taxa come first; the pale part of a bar is inapplicable.</p>
${table("Completeness of each taxon", ["Taxon", "#Scored", "#Missing", "#Inapplicable", "#Several states"], rows)}${cells}`;
  return { id: "matrix", title: "Matrix", body };
}

/** With scripts on, it paints the character on the tree. */
export function characterLink({ number }: Pick<Character, "number">, isPainted: boolean): Html | number {
  return isPainted ? html`<a href="#tree" data-character="${number}">${number}</a>` : number;
}

function statesOf({ stateLabels = {} }: Character): Html | false {
  const states = Object.entries(stateLabels).map(([symbol, label]) => `${symbol}: ${label}`);
  return states.length > 0 && html`<small>${states.join("; ")}</small>`;
}

export function fitSection(
  { dataset, fit, length }: Study,
  matrix: Matrix,
  isPainted: boolean,
): Section | undefined {
  if (fit?.lengths === undefined || fit.characterIndices === undefined) return undefined;
  const { lengths, characterIndices } = fit;
  const { characters } = matrix;
  const isLabelled = characters.some(({ label, stateLabels }) => label ?? stateLabels);
  const isWeighted = characters.some(({ weight }) => weight !== 1);
  const rows = characters
    .slice(0, MOST_CHARACTERS_LISTED)
    .map((character, position) => [
      characterLink(character, isPainted),
      ...(isLabelled ? [[character.label, statesOf(character)]] : []),
      kindOf(character),
      ...(isWeighted ? [character.weight] : []),
      decimal(lengths[position]),
      ...(["ci", "ri", "rc"] as const).map((kind) => index(characterIndices[kind][position])),
    ]);
  const headings = [
    "#No.",
    ...(isLabelled ? ["Character"] : []),
    "Type",
    ...(isWeighted ? ["#Weight"] : []),
    "#Steps",
    "#CI",
    "#RI",
    "#RC",
  ];
  const count = treesOf(dataset, fit.role).length;
  const homoplastic = characterIndices.ci.filter((ci) => ci !== null && ci < 1).length;
  const body = html`<p>On the ${count > 1 && `first of the ${count} `}${fit.role} tree${count > 1 && "s"}, of ${decimal(length)} steps
(CI ${index(fit.ci)}, RI ${index(fit.ri)}, RC ${index(fit.rc)}), there is homoplasy in ${counted(homoplastic, "character")}.
CI, RI and RC are the consistency, retention and rescaled consistency indices; a dash is undefined or not scored.
${rows.length < characters.length && `The first ${rows.length} characters are listed; mx-score --per-character gives them all.`}</p>
${table("Fit of each character", headings, rows)}`;
  return { id: "fit", title: "Character fit", body };
}
