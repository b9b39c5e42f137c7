// The section with the tree that a reader can explore, and the one that lists its groups.
import { parseNewick } from "../../model/newick.js";
import { isTip } from "../../model/tree.js";
import { counted } from "../../model/wording.js";
import { latestRun, recordsOf, treesOf } from "../../stream/dataset.js";
import type { SynapomorphyRecord, TreeRecord } from "../../stream/records/index.js";
import {
  type Content,
  folded,
  type Html,
  html,
  jsonElement,
  note,
  type Section,
  table,
  taxonName,
} from "../html.js";
import { consensusName, treesCounted } from "../methods/trees.js";
import { refusalOf, type Study } from "../study.js";
import { capitalised, decimal, sentence } from "../wording.js";
import { type Branch, branchesOf } from "./branches.js";
import { figure } from "./figure.js";
import { characterLink } from "./matrix.js";
import { FIRST_CODE, type Painting, paintings } from "./paint.js";

const MOST_CELLS_PAINTED = 1_500_000;
const MOST_CHANGES_MARKED = 1500;
const MOST_BYTES_LISTED = 1_200_000;
const MOST_LETTERS_IN_MENU = 70;

export interface TreeSections {
  sections: Section[];
  /** The script can paint characters. */
  isPainted: boolean;
}

function captionOf({ dataset }: Study, tree: TreeRecord): string {
  const run = latestRun(dataset, "mx-consensus");
  if (tree.role === "consensus")
    return run?.result
      ? sentence(`${consensusName(run)} of the ${treesCounted(run.result.trees, run.options.role)}`)
      : "The consensus.";
  const count = treesOf(dataset, tree.role).length;
  return count === 1
    ? `The ${treesCounted(1, tree.role)}.`
    : `The first of the ${treesCounted(count, tree.role)}.`;
}

/** What qualifies a change, if anything does. */
function remarkOn({ homoplastic, trees, share }: SynapomorphyRecord): string {
  const some =
    share === undefined
      ? "in some trees"
      : `in ${Math.min(99, Math.max(1, Math.round(100 * share)))}% of trees`;
  return [homoplastic && "homoplastic", trees === "some" && some].filter(Boolean).join(", ");
}

function changeItem(change: SynapomorphyRecord, isPainted: boolean): Html {
  const { character, label, from, to, fromLabel, toLabel } = change;
  const state = (symbol: string, name?: string): string => (name ? `${name} (${symbol})` : symbol);
  const remark = remarkOn(change);
  return html`<li>${characterLink({ number: character }, isPainted)}${label && `. ${label}`}: ${state(from, fromLabel)} → ${state(to, toLabel)}${remark && html` <small>${remark}</small>`}</li>`;
}

function groupsSection(branches: readonly Branch[], isPainted: boolean): Section | undefined {
  const hasChanges = branches.some(({ changes }) => changes.length > 0);
  const groups = branches.filter(
    ({ node, values, changes }) => !isTip(node) && Object.keys(values).length + changes.length > 0,
  );
  if (groups.length === 0 && !hasChanges) return undefined;
  const measures = [...new Set(groups.flatMap(({ values }) => Object.keys(values)))];
  const link = ({ number, name }: Branch): Html =>
    html`<a href="#tree" data-choose="${number}">${taxonName(name)}</a>`;
  const common = ({ changes }: Branch): SynapomorphyRecord[] =>
    changes.filter(({ trees }) => trees === "all");
  const rows = groups.map((group) => [
    link(group),
    group.size,
    ...measures.map((measure) => group.values[measure] ?? "–"),
    ...(hasChanges ? [common(group).length] : []),
  ]);
  const headings = [
    "Group",
    "#Taxa",
    ...measures.map((measure) => `#${measure}`),
    ...(hasChanges ? ["#Synapomorphies"] : []),
  ];
  let room = MOST_BYTES_LISTED;
  const listing = (title: string, some: readonly Branch[]): Content => {
    const lists: Html[] = [];
    for (const branch of some.filter((branch) => common(branch).length > 0)) {
      const list = html`<h3>${link(branch)}</h3><ul>${common(branch).map((change) => changeItem(change, isPainted))}</ul>`;
      lists.push(list);
      room -= list.markup.length;
      if (room < 0)
        return note(
          html`${title} are too many to list here. Choose a branch on the tree, or use <code>mx-write --what synapomorphies</code>.`,
        );
    }
    return lists.length > 0 && folded(title, html`<div class="changes">${lists}</div>`);
  };
  const isAnyUnknown =
    measures.includes("Bremer support") && groups.some(({ values }) => !values["Bremer support"]);
  const body = html`<p>A group is named by two of its taxa: it is the smallest on the tree that holds both.
${hasChanges && "The changes counted and listed here are unambiguous, and are in all the trees."}
${isAnyUnknown && "Bremer support is of the strict consensus of all the taxa; a dash marks a group for which that gives no value."}</p>
${groups.length > 0 && table("Groups and their support", headings, rows)}
${
  hasChanges && [
    listing("Synapomorphies of each group", groups),
    listing(
      "Autapomorphies of each taxon",
      branches.filter(({ node }) => isTip(node)),
    ),
  ]
}`;
  return { id: "groups", title: "Groups", body };
}

function controls({ matrix }: Study, isPainted: boolean): Html {
  const options = matrix?.characters.map(({ number, label = "" }) => {
    const text =
      label.length > MOST_LETTERS_IN_MENU ? `${[...label].slice(0, MOST_LETTERS_IN_MENU).join("")}…` : label;
    return html`<option value="${number}">${number}${text && `. ${text}`}</option>`;
  });
  return html`<div><div class="fields">
<div><label>Find a taxon<input id="find" type="search" autocomplete="off" spellcheck="false"></label><output id="found" for="find"></output></div>
${isPainted && html`<label>Paint a character<select id="character" autocomplete="off"><option value="">None</option>${options}</select></label>`}
</div><div id="key" aria-live="polite"></div></div>`;
}

function paintOrExcuse(
  { matrix, criterion }: Study,
  branches: readonly Branch[],
): Painting[] | string | undefined {
  if (matrix === undefined) return undefined;
  if (matrix.taxa.length * matrix.characters.length > MOST_CELLS_PAINTED)
    return "the matrix is too large; mx-plot --character N paints one";
  const root = branches.find(({ parent }) => parent === undefined) as Branch;
  try {
    return paintings(matrix, root.node, criterion.gap);
  } catch (error) {
    return refusalOf(error);
  }
}

/** What page/explorer.ts reads. */
function scriptData(
  { dataset, matrix, fit }: Study,
  branches: readonly Branch[],
  painted: readonly Painting[] | undefined,
): object {
  const changed = new Set(branches.flatMap(({ changes }) => changes.map(({ character }) => character)));
  const characters = matrix?.characters.flatMap(({ number, label, stateLabels }, position) => {
    const steps = fit?.lengths?.[position];
    const fitted =
      typeof steps === "number"
        ? `${counted(Number(decimal(steps)), "step")} on the first ${fit?.role} tree`
        : undefined;
    return painted || changed.has(number)
      ? [[number, { label, stateLabels, fitted, ...painted?.[position] }]]
      : [];
  });
  return {
    firstCode: FIRST_CODE,
    hasChanges: recordsOf(dataset, "synapomorphy").length > 0,
    characters: Object.fromEntries(characters ?? []),
    branches: branches.map(({ parent, name, size, values, changes }) => ({
      parent,
      name,
      size,
      values,
      changes: changes.map((change) => [
        change.character,
        change.from,
        change.to,
        Number(change.trees === "all"),
        remarkOn(change),
      ]),
    })),
  };
}

export async function treeSections(study: Study): Promise<TreeSections> {
  const { dataset, tree } = study;
  if (tree === undefined) return { sections: [], isPainted: false };
  const { branches, lost } = branchesOf(study, tree, parseNewick(tree.newick));
  const painted = paintOrExcuse(study, branches);
  const isPainted = Array.isArray(painted);
  const request = { what: "tree", role: tree.role, tree: 1 } as const;
  const labelling =
    tree.role === "consensus" &&
    recordsOf(dataset, "bremer").length === 0 &&
    branches.flatMap(({ node, values }) => (isTip(node) ? [] : Object.keys(values)))[0];
  const caption = [captionOf(study, tree), labelling && ` At nodes: ${labelling}.`];
  const drawn = await figure(dataset, {
    name: "tree",
    caption,
    request: { ...request, synapomorphies: "none", dataAttributes: true },
  });
  const common = recordsOf(dataset, "synapomorphy").filter(({ trees }) => trees === "all").length;
  const marked =
    common > 0 &&
    common <= MOST_CHANGES_MARKED &&
    folded(
      "The tree with its synapomorphies marked",
      await figure(dataset, {
        name: "tree with synapomorphies",
        caption: "The unambiguous changes that all the trees share.",
        request: { ...request, synapomorphies: "common", rogues: false },
      }),
    );
  const body = html`<div class="explorer"><aside class="scripted" aria-label="Explore the tree">${controls(study, isPainted)}
<div id="panel" aria-live="polite"><p class="hint">Choose a branch to see its support and its changes.
From the keyboard, tab to the tree and use the arrow keys; Escape clears.</p></div></aside>${drawn}</div>
${typeof painted === "string" && note(`Characters cannot be painted on this tree: ${painted}.`)}
${lost > 0 && note(`This tree lacks the groups of ${counted(lost, "synapomorphy", "synapomorphies")}; run mx-anc --common last.`)}
${marked}${jsonElement("tree-data", scriptData(study, branches, isPainted ? painted : undefined))}`;
  const section = { id: "tree", title: capitalised(tree.role === "consensus" ? "consensus" : "tree"), body };
  return { sections: [section, groupsSection(branches, isPainted) ?? []].flat(), isPainted };
}
