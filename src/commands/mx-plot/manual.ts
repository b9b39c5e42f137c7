// The text of mx-plot's help and man page.

export const MANUAL = {
  summary: "draw a tree, a matrix, distances, clusters, an ordination or disparity",
  description: [
    "Draws the latest result in the stream, or the one that --what names, as SVG, PDF or PNG. On a terminal, with no -o, it draws a tree as text.",
    "A figure's size follows its data, and its page is cut to fit its labels. The colours are safe for colour-blind readers, and marker shapes or symbols repeat what they say. No browser and no system font is needed.",
    "One run draws one figure. Where the stream holds several datasets, or several trees of the latest role, it draws the first and says so; --dataset, --role and --tree choose another.",
  ],
  sections: {
    Figures: [
      "tree: a cladogram, or a phylogram with a scale bar. Taxon names are italic, apart from qualifiers such as sp. and cf., and underscores become spaces. The labels of inner nodes, which on a consensus tree are its support values, stand by their nodes, with numbers rounded to three digits.",
      "tree, with --character N: each branch has the colour of the node that it leads to. Markers give the states of the tips, of the root, and of each node that differs from its parent. A grey branch has more than one state, or is missing; a dotted one is inapplicable. The states are those that mx-anc or mx-sim left in the stream, on the tree that they belong to. For any other tree, or with --gap, --continuous or --outgroup, they are the most parsimonious states on the tree as drawn.",
      "tree, with --character N after mx-anc --method likelihood: each node that has an estimate is a pie of the states' probabilities.",
      "tree, after mx-bremer: each node has its resampling support and its Bremer support, as 87/3, with a key. After mx-bremer, mx-rogue or mx-anc --common, the tree drawn is the consensus, made here if no stage has made it.",
      "tree, after mx-anc --common: each unambiguous change is a dot on its branch, open if homoplastic, with the character above and the new state below. More than ten on a branch hang in rows beneath it.",
      "tree, after mx-rogue: a letter on the reduced consensus marks each place that a rogue takes, with the percentage of trees below. It is round on a branch, and square where the rogue joins a polytomy or lies in a folded clade.",
      "tree, after mx-date: the tree stands over an axis of ages with the geological periods, and their epochs for up to 260 million years (International Chronostratigraphic Chart 2023/09). A thick bar is a taxon's range.",
      "tree, with --fold, --clade or --groups: a folded clade is a triangle with its name and size, and in a phylogram reaches as far as its furthest tip. A bar names the tips beside it, and nested clades get further bars. A group that is not a clade is folded or barred in pieces, with a warning.",
      "distances: a heat map, with incomparable pairs white and crossed. After mx-cluster, the rows are grouped by cluster.",
      "matrix: the cells, coloured by state. Missing cells are white, inapplicable ones are dark with a dash, and a cell with several states is striped. Each cell shows its symbol, & or /. A continuous character runs from dark at its least value to light at its greatest.",
      "silhouette: the average silhouette width against the number of clusters, with the chosen number marked.",
      "clusters: each cluster's characters by number, or its taxa by name, with its medoid boxed. This is the latest result after mx-cluster.",
      "ordination: PCoA or t-SNE, with a panel for each pair of three axes, all at one scale. Markers follow the groups, each within its convex hull, or else the clusters, if the stream has any. With --with-tree, ancestors from mx-dist --nodes stand where they were ordinated; otherwise they are placed by squared-change parsimony. PCoA axes give their shares of the variance. The panels grow until the labels fit. Points that hide each other share a label; in a dense crowd, so do near neighbours, which thin lines then join. A warning names any point that is left without one.",
      "disparity: a panel for each metric. Time bins or slices give a curve of the observed values within their 95% band, one for each group, broken where a subset is too small. Groups alone give a marker and a bar each. After rarefaction the curve or marker is the median. Replicate datasets are pooled, unless --dataset N picks one.",
      "history: one character from mx-sim --history, by default the first. A branch changes colour where the character changes, at a marker of the new state. A continuous character, which needs no --history, colours each branch by the value at its end. Fossils are ringed and named. A tree in time gets an axis of ages.",
    ],
    Fonts: [
      "Text is measured in Arimo, which comes with mx and covers the Latin, Greek, Cyrillic and Hebrew scripts. An SVG keeps its text as text; where Arimo is not installed it opens in Arial, Liberation Sans or Helvetica, whose letters are as wide. A PDF is one page of vectors and real text, with its fonts embedded; the same figure gives the same bytes. A PNG records its resolution, so it is placed at the right size.",
    ],
    Limits: [
      "A heat map or a matrix may have up to 1,000,000 cells. A matrix of more than 200,000 cells shows no symbols. A heat map of more than 400 rows names one row in five. An ordination of more than 600 points has no labels. A text drawing may be up to 2,000 columns wide.",
      "A PNG may have up to 100 million pixels, and 32,000 on a side. Without --dpi, the resolution drops as far as 100 dpi to keep within that, which is enough for a tree of 2,000 tips. A PDF longer than 5,080 mm is scaled down to that. SVG has no such limit.",
    ],
  },
  examples: [
    {
      command: "mx-read fish.nex | mx-search | mx-plot",
      describe: "Look at a shortest tree in the terminal.",
    },
    {
      command: "mx-read fish.nex | mx-search | mx-boot | mx-consensus | mx-plot --min-support 50 -o fish.svg",
      describe: "The consensus tree, with bootstrap values of 50 and more.",
    },
    {
      command: "mx-read fish.nex | mx-search | mx-bremer | mx-boot | mx-consensus | mx-plot -o fish.pdf",
      describe: "The consensus with both kinds of support, as a journal wants it.",
    },
    {
      command: "mx-read fish.nex fish.tre | mx-plot --groups fish-families.csv --fold all -o families.pdf",
      describe: "A tree with each family folded into a triangle.",
    },
    {
      command: "mx-read fish.nex | mx-search | mx-date --ages fish-ages.csv | mx-plot -o dated.pdf",
      describe: "A dated tree over the geological periods.",
    },
    {
      command:
        "mx-read fish.nex fish.tre | mx-dist | mx-trim | mx-ord | mx-plot --groups fish-families.csv --with-tree --axes 1,2 -o space.pdf",
      describe: "A morphospace with the families' hulls, and the tree through it.",
    },
    {
      command: "mx-read fish.nex | mx-search | mx-plot --character 7 --width 85 --dpi 600 -o seven.png",
      describe: "Character 7 on the tree, as wide as a journal's column.",
    },
    {
      command: "mx-read fish.nex | mx-dist | mx-trim | mx-cluster | mx-ord | mx-plot --axes 1,2 -o space.svg",
      describe: "A morphospace, with markers by cluster.",
    },
    {
      command: "mx-read fish.nex | mx-dist --by character | mx-cluster | mx-plot --what silhouette -o k.svg",
      describe: "How well each number of character partitions fits.",
    },
    {
      command: "mx-sim --tips 20 --characters 10 --history --seed 1 | mx-plot --character 3 -o history.svg",
      describe: "Where a simulated character changed.",
    },
  ],
};
