// mx-select: keeps, drops and recodes taxa and characters.
import { defineCommand } from "../cli/command.js";
import { counted, listed } from "../model/wording.js";
import { parseStateCounts, type Selected, type Selection, selectFrom } from "../select/index.js";
import { joinedLists, listText } from "./shared/list-files.js";
import { ORDERING_OPTIONS, WEIGHT_OPTION } from "./shared/options.js";

const LIST = { kind: "repeatable", value: "LIST" } as const;
const FRACTION = { kind: "number", min: 0, max: 1, value: "FRACTION" } as const;
const SET_RULE = { kind: "choice", choices: ["keep", "missing"] } as const;

async function weightText(item: string): Promise<string> {
  const at = item.indexOf(":") + 1;
  return item.slice(0, at) + (await listText(item.slice(at)));
}

function summary({ taxa, characters, droppedTaxa, droppedCharacters }: Selected): string {
  const part = (kept: string, dropped: readonly (string | number)[]): string =>
    dropped.length === 0 ? kept : `${kept} (dropped ${listed(dropped, 5)})`;
  const taxonPart = part(counted(taxa, "taxon", "taxa"), droppedTaxa);
  return characters === 0
    ? taxonPart
    : `${taxonPart} and ${part(counted(characters, "character"), droppedCharacters)}`;
}

export default defineCommand({
  name: "mx-select",
  summary: "keep, drop, order, weight and recode taxa and characters, and reroot trees",
  description: [
    "Changes the matrix of each dataset. Characters keep their original numbers, and trees are pruned with their taxa. Results that the change makes false, such as scores and distances, are dropped.",
    "Whatever the order of the options, the steps are: ordering and weights; the lists of taxa and characters; --polymorphism and --uncertainty; --max-missing; the tests of characters, on the taxa that remain; --translate; --outgroup. For another order, pipe one mx-select into the next.",
    "A dataset with no matrix takes --taxa and --drop-taxa, which prune its trees and the rows and columns of its distances, and --outgroup.",
  ],
  sections: {
    LISTS: [
      'A list of characters is 1,7,21-30 or "1 7 21" or 5-. (to the last) or 1-.\\3 (every third) or all or a CHARSET\'s name. Numbers are always those of the original file.',
      "A list of taxa has commas between the names. A space and an underscore are the same, and a name with a comma in it goes in quotes. A name that the dataset lacks is an error. Taxa stay in the order of the matrix.",
      "Any list may be @FILE. The file holds a name, or a list, on each line; empty lines and lines that start with # are skipped.",
    ],
    REROOTING: [
      "--outgroup roots each tree on the branch between the outgroup and the other taxa. The distances between tips stay the same, and each support value stays with its branch. A single taxon keeps its whole branch; the branch between two groups is halved, and both halves show its support. A label with letters in it is a clade's name, and is dropped, with a warning, if the new root breaks that clade.",
      "Where the outgroup is not a group, there is a warning, and the root goes by the largest part that holds outgroup taxa alone, or into the polytomy where such parts meet. A tree that lacks some of the outgroup is rooted on the rest of it.",
      "Dated and simulated trees keep their roots, with a warning, since their ages and histories start there. Inferred ancestors and synapomorphies are dropped if their trees get a new root. A later mx-consensus uses the same outgroup.",
    ],
    "WHAT IS KEPT": [
      "Scores, distances, ordinations, silhouettes and the ancestors that mx-anc inferred, with their branch lengths, are dropped by any change that bears on them. Dropping taxa also drops support values, those read from a file included, and groups, rogues and the fit to the fossil record. Clades keep their names, and the nodes of a dated tree their ages. Bremer support and synapomorphies go with any change to the matrix. Trees keep their roles, though a best tree need not be the best for the new matrix.",
      "Clusters of characters outlast the dropping of other characters, so the partitions can still be written. Character sets, the weights of replicates and a simulation's nodes, changes, fossils and branch rates follow the characters and branches that remain; nodes are numbered afresh. The run record lists droppedTaxa and droppedCharacters.",
    ],
  },
  options: {
    taxa: { ...LIST, describe: "Keep only these taxa: names between commas, or @FILE." },
    dropTaxa: { ...LIST, describe: "Drop these taxa." },
    characters: { ...LIST, describe: "Keep only these characters: 1,7,21-30, a CHARSET's name, or @FILE." },
    dropCharacters: { ...LIST, describe: "Drop these characters." },
    ...ORDERING_OPTIONS,
    ...WEIGHT_OPTION,
    maxMissing: {
      ...FRACTION,
      describe: 'Drop taxa that have "?" for more than this share of the characters, excluded ones aside.',
    },
    maxMissingCharacters: {
      ...FRACTION,
      describe: 'Drop characters that have "?" for more than this share of the taxa.',
    },
    variable: { kind: "flag", describe: 'Keep only characters that vary, "?" and "-" aside.' },
    informative: { kind: "flag", describe: "Keep only characters whose length can differ between trees." },
    gap: {
      kind: "choice",
      choices: ["inapplicable", "missing"],
      describe:
        'With missing, "-" counts as "?" for --max-missing, --max-missing-characters and --informative. The cells do not change. Default: inapplicable.',
    },
    states: {
      kind: "text",
      value: "N",
      describe: "Keep only discrete characters that show exactly N states; also 2,3 or 4-. (four or more).",
    },
    polymorphism: { ...SET_RULE, describe: 'With missing, turn cells such as 0&1 into "?".' },
    uncertainty: { ...SET_RULE, describe: 'With missing, turn cells such as 0/1 into "?".' },
    translate: {
      kind: "flag",
      describe:
        "Rename each character's states 1, 2, 3 … in order of first appearance down the taxa. Labels, step matrices and the order of ordered states follow.",
    },
    outgroup: {
      kind: "text",
      value: "TAXA",
      describe:
        "Root the trees on this taxon, or on several: A,B or @FILE. Lengths and support values are kept.",
    },
  },
  examples: [
    {
      command: "mx-read fish.nex | mx-select --drop-taxa 'Amia calva,Salmo' --ordered 1,7 | mx-search",
      describe: "Search without two taxa, with two characters ordered.",
    },
    {
      command: "mx-read fish.nex | mx-select --max-missing 0.6 --informative | mx-write -o core.nex",
      describe: "Drop the worst-known taxa, then the characters that this leaves uninformative.",
    },
    {
      command: "mx-read trees.tre | mx-select --taxa @living.txt | mx-write --to newick",
      describe: "Prune trees to the taxa listed in a file.",
    },
    {
      command: "mx-read trees.tre | mx-select --outgroup Amia_calva,Salmo | mx-write --to newick",
      describe: "Reroot trees, with their lengths and support values.",
    },
  ],
  async run(context) {
    const { options } = context;
    if (
      options.maxMissing === undefined &&
      options.maxMissingCharacters === undefined &&
      !options.informative
    ) {
      context.refuse(["gap"], "without --max-missing, --max-missing-characters or --informative");
    }
    if (options.states !== undefined) parseStateCounts(options.states);
    const selection: Selection = {
      ...options,
      taxa: await joinedLists(options.taxa),
      dropTaxa: await joinedLists(options.dropTaxa),
      characters: await joinedLists(options.characters),
      dropCharacters: await joinedLists(options.dropCharacters),
      ordered: await joinedLists(options.ordered),
      unordered: await joinedLists(options.unordered),
      outgroup: await joinedLists(options.outgroup),
      weight: await Promise.all(options.weight.map(weightText)),
    };
    const totals = { datasets: 0, taxa: 0, characters: 0, last: "" };
    for await (const dataset of context.datasets()) {
      const selected = selectFrom(dataset, selection, context.reporter);
      const { droppedTaxa, droppedCharacters, outgroup } = selected;
      context.emit(
        selected.dataset,
        context.runRecord({ result: { droppedTaxa, droppedCharacters }, options: { outgroup } }),
      );
      totals.datasets++;
      totals.taxa += droppedTaxa.length;
      totals.characters += droppedCharacters.length;
      totals.last = summary(selected);
    }
    const dropped = `${counted(totals.taxa, "taxon", "taxa")} and ${counted(totals.characters, "character")}`;
    context.reporter.notice(
      totals.datasets === 1 ? `kept ${totals.last}` : `dropped ${dropped} from ${totals.datasets} datasets`,
    );
  },
});
