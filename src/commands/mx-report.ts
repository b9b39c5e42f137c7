// mx-report: turns a stream into one HTML page.
import { extname } from "node:path";
import { defineCommand } from "../cli/command.js";
import { UsageError } from "../model/errors.js";

export default defineCommand({
  name: "mx-report",
  summary: "put a whole analysis on one HTML page, with its methods",
  description: [
    "Writes one self-contained page of all that a stream holds: its caveats, the tree with its support and synapomorphies, the matrix, the figures, the methods with their references, a script that repeats the analysis, and the trees and tables to save. The page fetches nothing, can be read with scripts off, and is fit to print.",
    "A section appears only where there is something to show. A stream of several datasets gives a table with a row for each, and --dataset gives the whole report of one. The same stream gives the same bytes.",
  ],
  sections: {
    "The tree": [
      "The tree is the consensus. Where there is none, and the stream has several best trees, replicates, Bremer values or rogues, it is made as mx-consensus would make it. Otherwise the first best, input, simulated or dated tree is shown.",
      "Choosing a branch shows its support, and its synapomorphies if mx-anc --common has listed them. From the keyboard, the arrow keys move over the tree and Escape clears. Choosing a character paints its most parsimonious states on the tree as drawn, polytomies and all; a continuous one is painted in eight classes.",
    ],
    Methods: [
      "The methods speak of the stages whose results are still in the stream, and cite only the papers behind those. The length, CI, RI and each character's fit are of the first best tree, under the search's criterion, with uninformative characters included.",
    ],
    "Repeating the analysis": [
      "The script has every stage with its seed, and each option that is neither a default nor inherited. Its arguments are the files that mx-read was given, whose names a stream does not keep. Constraints are written into it. Tables of ages or groups, and lists given as @FILE, are named and must be at hand.",
      "The page says what cannot be repeated exactly: a stage that a signal or a time limit ended, a merge that lacked shards, another version of mx. A filter such as jq between the stages leaves no record, so the script lacks it.",
    ],
    Limits: [
      "To keep the page small, a file of more than 1.2 MB, or beyond 2.4 MB in all, is left out, and the mx-write command for it is given. Characters are painted for up to 1,500,000 cells, and the fit of the first 5,000 is listed. A summary shows 2,000 datasets; its CSV has them all.",
    ],
  },
  options: {
    title: { kind: "text", value: "TEXT", describe: "The page's heading. Default: the dataset's name." },
    dataset: {
      kind: "text",
      value: "N|NAME",
      describe:
        "Report only this dataset, by its place in the stream or its name. Default: all, as a summary if there are several.",
    },
  },
  examples: [
    {
      command:
        "mx-read fish.nex | mx-search | mx-bremer | mx-boot | mx-consensus | mx-anc --common | mx-report -o fish.html",
      describe: "From a matrix to a page for co-authors and reviewers.",
    },
    {
      command:
        "mx-read fish.nex | mx-dist | mx-ord | mx-disparity --groups fish-families.csv | mx-report -o space.html",
      describe: "A morphospace, with the disparity of each family.",
    },
    {
      command:
        "mx-read fish.nex | mx-search --criterion implied --concavity 3,6,12 | mx-report -o weights.html",
      describe: "A table that compares three concavities.",
    },
  ],
  async run(context) {
    const { options, output, reporter } = context;
    if (output.isTerminal) throw new UsageError("a report is a page for a browser: add -o FILE.html");
    const extension = extname(output.path?.replace(/\.gz$/i, "") ?? "");
    if (!/^(\.html?)?$/i.test(extension))
      throw new UsageError(
        `cannot write a ${extension} file: name it .html (a browser can print the page to PDF)`,
      );
    const { makeReport } = await import("../report/index.js");
    output.write(await makeReport(context.datasets(), options, reporter));
  },
});
