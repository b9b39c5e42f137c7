// mx-read: turns files into a stream.
import { defineCommand } from "../cli/command.js";
import { INPUT_FORMATS } from "../formats/read/contents.js";
import { readFiles } from "../formats/read/datasets.js";
import { describeSize, summarise } from "../formats/read/summary.js";

export default defineCommand({
  name: "mx-read",
  summary: "read matrices, trees and distances into a stream",
  operands: "[FILE...]",
  description: [
    "Reads NEXUS, TNT, Hennig86, PHYLIP, FASTA, NeXML, Newick, CSV, TSV and xlsx files, and matrices of distances, and writes the stream that the other commands take. The format is recognised by content, gzip or not, in UTF-8, UTF-16, Windows-1252 or Mac Roman, with any line ends. With no FILE, or with -, it reads standard input.",
    "Each matrix becomes a dataset, named after its file. A file of trees joins the matrix before it, or the first matrix if it comes before them all; trees alone make a dataset with no matrix. An mx stream passes through, and the trees that follow it join each of its datasets.",
    "Where a file breaks its format's rules but its meaning is plain, it is read with a warning. Whatever would change an analysis and is not applied is named in a warning too. What is ambiguous is an error that gives the file, line and column.",
  ],
  sections: {
    NEXUS: [
      "DATA, TAXA, CHARACTERS, ASSUMPTIONS, SETS and TREES blocks are read, and from PAUP and MRBAYES blocks the commands that describe characters: ctype, weights, exclude, include, assume and charset, even where they stand outside a block. PAUP*'s sets uninf, constant, gapped and missambig are known. Other blocks are passed over. Several matrices in one file are joined side by side, and the TITLE of each becomes a character set.",
      "(01) is a polymorphism, 0&1, and {01} an uncertainty, 0/1. GAP=? MISSING=- is obeyed, with a warning: see --swap-gap-missing. A symbol that is both GAP and MISSING is missing. DNA, RNA and protein are unordered characters, and an ambiguity code is an uncertainty. A continuous cell with a range, (1.2 1.4) or ITEMS MIN and MAX, keeps its ends beside its mean.",
      "The TYPESET, WTSET and EXSET marked * are applied, and so is a lone TYPESET or WTSET with no *. Where one lists a character twice, the last wins. A broken set is an error only if it is in force. Irreversible types and CSTREE types become step matrices. Dollo characters are read as unordered, with a warning.",
    ],
    "TNT and Hennig86": [
      "xread, with &[num], &[cont], &[dna] and &[prot] blocks; ccode, cnames, xgroup, costs, smatrix, tread and ttags, and the labels and trees that WinClada puts after proc /;. For piwe and xpiwe, a warning gives the flags that do the same. The file numbers characters from 0, and the stream from 1. [01] is 0&1, and - is inapplicable. Characters are unordered unless ccode says otherwise. A range such as 1.2-1.4 keeps its ends.",
    ],
    "PHYLIP and FASTA": [
      "PHYLIP is relaxed or strict, sequential or interleaved. In FASTA a name is the whole line after >, and the rows must be aligned. Cells with digits among them are states, whose case counts; letters alone may be DNA or protein; decimals are continuous.",
    ],
    NeXML: [
      "Standard, restriction, continuous, DNA, RNA and protein characters, as cells or sequences, with their labels and sets; and trees. A cell that is left out is missing. Several matrices are joined side by side.",
    ],
    Tables: [
      "Names are in the first column and labels in the first row. Commas, semicolons, tabs or blanks separate the fields. Titles above the header and empty rows are passed over. A header may take up to four rows: a row of numbers numbers the characters, and headings above the labels that span columns become character sets.",
      "A cell is a symbol; 0&1 or (01); 0/1 or {01}; - for inapplicable; or ?, NA or nothing for missing. A column with decimals, marked by a point or a comma, is continuous, and may have ranges such as 1.2-1.4. A column of words gets a state for each word. A date, which a spreadsheet makes of 1/2, is an error. So is a cell such as 12 among single digits, until --digits or --continuous says what it is. In xlsx, a formula with an error such as #DIV/0! is missing, with a warning.",
    ],
    Distances: [
      "A square or triangular table with names, or PHYLIP's distance format. NA is incomparable. The two halves of a square must agree. A square whose rows and columns have the same names, with zeros on its diagonal, is recognised without --from.",
    ],
    Trees: [
      "Trees get the role input, and keep their names, branch lengths and inner labels. Tips take the matrix's spellings. A tip may be a name, a TRANSLATE key, a taxon's number (from 0 in TNT, else from 1), a name as mx-write respells it for MrBayes or TNT, or, if only one taxon fits, a name that TNT cut short or that has the same letters and digits. A tip that is not in the matrix, or that occurs twice, is an error, except in the matrix's own file, where the tree is passed over with a warning; a tree that lacks taxa gets a warning. Nodes with one child are dissolved. [&R] and [&U] are not kept: a tree stays rooted as it is written.",
      "Support values become inner labels: RAxML's [92], MrBayes's prob, BEAST's posterior, FigTree's label, NHX's B and TNT's ttags. Other annotations are named, and not kept.",
    ],
    Limits: [
      "100,000 taxa, 1,000,000 characters, 100,000,000 cells, and 62 states a character. A file, once gzip is undone, or an unpacked workbook, may have 500 MiB.",
    ],
  },
  options: {
    from: {
      kind: "choice",
      value: "FORMAT",
      choices: INPUT_FORMATS,
      describe:
        "Read the first file as FORMAT, and any other that is not plainly NEXUS, NeXML, TNT, Newick or a stream.",
    },
    summary: {
      kind: "flag",
      unrecorded: true,
      describe:
        "In place of the stream, print the size, the shares missing and inapplicable, and the ordered, weighted and uninformative characters.",
    },
    name: { kind: "text", value: "NAME", describe: "Name the dataset NAME, and not after its file." },
    concatenate: {
      kind: "flag",
      describe:
        "Join the matrices side by side into one dataset, with a character set for each file. A taxon is missing where a file lacks it.",
    },
    trees: {
      kind: "flag",
      default: true,
      describe: "Pass over the trees in a NEXUS, NeXML or TNT file that holds a matrix.",
    },
    assume: {
      kind: "repeatable",
      value: "NAME",
      describe: "NEXUS: apply the TYPESET, WTSET or EXSET of this name, in place of the one marked *.",
    },
    swapGapMissing: {
      kind: "flag",
      describe:
        "NEXUS: where FORMAT says GAP=? MISSING=-, read ? as missing and - as inapplicable, as is usual.",
    },
    encoding: {
      kind: "text",
      value: "NAME",
      describe:
        "The encoding of files that are not in UTF-8 or UTF-16, such as macroman, windows-1250 or shift_jis. Default: Windows-1252 or Mac Roman, judged from the text.",
    },
    datatype: {
      kind: "choice",
      choices: ["standard", "dna", "protein", "continuous"],
      describe: "PHYLIP and FASTA: what the cells are. Default: judged from the cells.",
    },
    transpose: { kind: "flag", describe: "Tables: the taxa are in columns and the characters in rows." },
    header: {
      kind: "choice",
      choices: ["yes", "no"],
      describe:
        "Tables: whether the first row (with --transpose, the first column) holds the characters' labels. Default: judged from the cells.",
    },
    continuous: {
      kind: "text",
      value: "LIST",
      describe:
        "Tables: these characters are measurements, even where they are whole numbers: 1,7,21-30 or all or their labels.",
    },
    digits: {
      kind: "choice",
      choices: ["polymorphism", "state"],
      describe: "Tables: read a cell such as 12 as states 1 and 2, or as state twelve (C).",
    },
    sheet: {
      kind: "text",
      value: "NAME",
      describe:
        "xlsx: the sheet to read, by name or by number from 1. Default: the first that holds a table.",
    },
  },
  examples: [
    { command: "mx-read --summary fish.nex", describe: "Check a matrix before analysing it." },
    {
      command: "mx-read fish.tnt fish.tre | mx-score",
      describe: "Join a matrix and its trees, and score them.",
    },
    {
      command: "mx-read --sheet Scores --transpose --continuous 1-4 fish.xlsx | mx-dist",
      describe: "Read a spreadsheet that has a column for each taxon, and four measurements.",
    },
    {
      command: "mx-read --concatenate skull.nex fins.csv | mx-search",
      describe: "Analyse two matrices together.",
    },
    {
      command: "mx-read --from distances mord.csv | mx-trim | mx-ord",
      describe: "Ordinate another program's distances.",
    },
  ],
  async run(context) {
    const { options, reporter } = context;
    let separator = "";
    for await (const dataset of readFiles(await context.files(), options, reporter)) {
      if (options.summary) {
        context.output.write(separator + summarise(dataset));
        separator = "\n";
      } else {
        context.emit(dataset);
        reporter.notice(`${dataset.header.name}: ${describeSize(dataset)}`);
      }
    }
  },
});
