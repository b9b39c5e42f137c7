// mx-score: gives the length and fit of a stream's trees.
import { defineCommand } from "../cli/command.js";
import { scoreSummary, scoreTrees } from "../parsimony/score/score-trees.js";
import { recordsOf } from "../stream/dataset.js";
import { withCharacterSettings } from "../stream/stale.js";
import {
  CRITERIA_OPTIONS,
  concavitiesOf,
  recordedCriterion,
  underEachCriterion,
} from "./shared/criterion-options.js";
import { ORDERING_OPTIONS, WEIGHT_OPTION } from "./shared/options.js";

export default defineCommand({
  name: "mx-score",
  summary: "give the parsimony score and fit of each tree",
  description: [
    "Scores every tree in the stream against its dataset's matrix. Each tree gains a score and the consistency, " +
      "retention and rescaled consistency indices (ci, ri, rc), in place of any that it had.",
    "A polytomy is scored as it stands, as one ancestor with many descendants, so a consensus is often longer than " +
      "the trees that it sums up. A tree that carries a resolved form, as mx-search's collapsed trees do, is scored " +
      "in that form. A tree may omit taxa: it is then scored as if the matrix lacked them too. Branch lengths are " +
      "not used. Excluded characters are left out, and so are continuous ones without --continuous.",
  ],
  sections: {
    Criteria: [
      "equal: the sum of each character's length times its weight. This is the tree's length.",
      "implied: the sum of weight × h / (h + k), where h is a character's length above the least that it can have. " +
        "Lower is better, as with the other criteria.",
      "extended: implied weights in which a character with o scored and u unscored taxa has a k of its own: " +
        "--concavity K divided by 1 + P × u / o, or by M if that is less. Its cost is multiplied by " +
        '(1 + k) / (1 + K), so that every first extra step costs the same. Both "?" and "-" are unscored, unless ' +
        "the gap is a state.",
      "profile: the weighted sum of the bits of information that each character loses by its extra steps. All " +
        "characters count as unordered, and gaps and cells with several states as missing. For three or more " +
        "informative states the bits are counted exactly on few taxa, and estimated on many.",
    ],
    Gaps: [
      "inapplicable: a character's length is the changes within each region of the tree where it applies, plus one " +
        "step for each region after the first.",
      'missing: "-" is read as "?".',
      'state: "-" is one more state of an unordered character.',
      "Step matrices always read gaps as missing, and so do ordered characters under --gap state.",
    ],
    "Continuous characters": [
      "A change costs the difference between two values, and a range such as 1.2-1.4 takes whichever of its values " +
        "is cheapest. --continuous raw keeps the matrix's units. --continuous rescale divides each character by its " +
        "range in the whole matrix, so that it weighs as much as a binary one. Values count to nine digits of that " +
        "range. Gaps are missing. Profile parsimony cannot use them.",
    ],
    "Step matrices": [
      "Only an asymmetric step matrix feels the root. It is scored with the root between the outgroup and the other " +
        "taxa, in whichever state costs least, however the tree is written. In a tree that lacks the outgroup, the " +
        "first taxon present stands in.",
      "If every reconstruction on a tree needs a forbidden change, that tree gets no score and null indices, and a " +
        "warning names the characters. The other trees are scored as usual.",
    ],
    Indices: [
      "With s a character's length, m the least and g the greatest that it can have on the tree's taxa, " +
        "ci = m / s, ri = (g - s) / (g - m) and rc = ci × ri. For a tree, each of m, s and g is first multiplied by " +
        "the character's weight and summed; uninformative characters are included. The indices are of steps under " +
        "every criterion. One that would divide by zero is null.",
    ],
  },
  options: {
    perCharacter: {
      kind: "flag",
      describe:
        "Add each character's unweighted length (lengths) and indices (characterIndices), in matrix order, " +
        "with null where there is none.",
    },
    ...CRITERIA_OPTIONS,
    outgroup: {
      ...CRITERIA_OPTIONS.outgroup,
      describe:
        "Where asymmetric step matrices root the trees: of several taxa, by the first. Default: as in an earlier search or scoring, else the first taxon.",
    },
    ...ORDERING_OPTIONS,
    ...WEIGHT_OPTION,
  },
  examples: [
    {
      command: "mx-read fish.nex published.tre | mx-score --gap missing | mx-write --to csv",
      describe: "Tabulate the length and fit of published trees.",
    },
    {
      command: "mx-read fish.nex | mx-search | mx-score --per-character",
      describe: "Find which characters are homoplastic on the shortest trees.",
    },
    {
      command: "mx-read fish.nex published.tre | mx-score --criterion extended --concavity 3,6,12",
      describe: "Score under extended implied weights, with a dataset for each concavity.",
    },
  ],
  async run(context) {
    const { options, reporter } = context;
    // A bad list is refused before any input is read.
    concavitiesOf(options.concavity);
    for await (const given of context.datasets()) {
      for (const { dataset, criterion } of underEachCriterion(
        options,
        withCharacterSettings(given, options),
      )) {
        const scored = scoreTrees(dataset, criterion, { perCharacter: options.perCharacter, reporter });
        const names = recordsOf(dataset, "taxon").map(({ name }) => name);
        context.emit(scored, context.runRecord({ options: recordedCriterion(criterion, names) }));
        reporter.notice(`${dataset.header.name}: ${scoreSummary(scored)}`);
      }
    }
  },
});
