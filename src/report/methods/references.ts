// The papers behind the methods, and a record of which of them a text has cited.

/** By the form in which the text cites them: authors, title, and where it appeared. */
const REFERENCES = {
  "Anderson 2001": [
    "Anderson MJ",
    "A new method for non-parametric multivariate analysis of variance",
    "Austral Ecology 26: 32–46",
  ],
  "Benton and Storrs 1994": [
    "Benton MJ, Storrs GW",
    "Testing the quality of the fossil record: paleontological knowledge is improving",
    "Geology 22: 111–114",
  ],
  "Brazeau et al. 2019": [
    "Brazeau MD, Guillerme T, Smith MR",
    "An algorithm for morphological phylogenetic analysis with inapplicable data",
    "Systematic Biology 68: 619–631",
  ],
  "Bremer 1994": ["Bremer K", "Branch support and tree stability", "Cladistics 10: 295–304"],
  "Brusatte et al. 2008": [
    "Brusatte SL, Benton MJ, Ruta M, Lloyd GT",
    "Superiority, competition, and opportunism in the evolutionary radiation of dinosaurs",
    "Science 321: 1485–1488",
  ],
  "Cailliez 1983": [
    "Cailliez F",
    "The analytical solution of the additive constant problem",
    "Psychometrika 48: 305–308",
  ],
  "Faith and Trueman 2001": [
    "Faith DP, Trueman JWH",
    "Towards an inclusive philosophy for phylogenetic inference",
    "Systematic Biology 50: 331–350",
  ],
  "Farris 1970": ["Farris JS", "Methods for computing Wagner trees", "Systematic Zoology 19: 83–92"],
  "Farris 1989": [
    "Farris JS",
    "The retention index and the rescaled consistency index",
    "Cladistics 5: 417–419",
  ],
  "Farris et al. 1996": [
    "Farris JS, Albert VA, Källersjö M, Lipscomb D, Kluge AG",
    "Parsimony jackknifing outperforms neighbor-joining",
    "Cladistics 12: 99–124",
  ],
  "Felsenstein 1985": [
    "Felsenstein J",
    "Confidence limits on phylogenies: an approach using the bootstrap",
    "Evolution 39: 783–791",
  ],
  "Fitch 1971": [
    "Fitch WM",
    "Toward defining the course of evolution: minimum change for a specific tree topology",
    "Systematic Zoology 20: 406–416",
  ],
  "Goloboff 1993": ["Goloboff PA", "Estimating character weights during tree search", "Cladistics 9: 83–91"],
  "Goloboff 1999": [
    "Goloboff PA",
    "Analyzing large data sets in reasonable times: solutions for composite optima",
    "Cladistics 15: 415–428",
  ],
  "Goloboff 2014": ["Goloboff PA", "Extended implied weighting", "Cladistics 30: 260–272"],
  "Goloboff et al. 2003": [
    "Goloboff PA, Farris JS, Källersjö M, Oxelman B, Ramírez MJ, Szumik CA",
    "Improvements to resampling measures of group support",
    "Cladistics 19: 324–332",
  ],
  "Goloboff et al. 2006": [
    "Goloboff PA, Mattoni CI, Quinteros AS",
    "Continuous characters analyzed as such",
    "Cladistics 22: 589–601",
  ],
  "Goloboff and Farris 2001": [
    "Goloboff PA, Farris JS",
    "Methods for quick consensus estimation",
    "Cladistics 17: S26–S34",
  ],
  "Gower 1966": [
    "Gower JC",
    "Some distance properties of latent root and vector methods used in multivariate analysis",
    "Biometrika 53: 325–338",
  ],
  "Gower 1971": [
    "Gower JC",
    "A general coefficient of similarity and some of its properties",
    "Biometrics 27: 857–871",
  ],
  "Guillerme and Cooper 2018": [
    "Guillerme T, Cooper N",
    "Time for a rethink: time sub-sampling methods in disparity-through-time analyses",
    "Palaeontology 61: 481–493",
  ],
  "Hendy and Penny 1982": [
    "Hendy MD, Penny D",
    "Branch and bound algorithms to determine minimal evolutionary trees",
    "Mathematical Biosciences 59: 277–290",
  ],
  "Hopkins and St John 2018": [
    "Hopkins MJ, St John K",
    "A new family of dissimilarity metrics for discrete character matrices that include inapplicable characters and its importance for disparity studies",
    "Proceedings of the Royal Society B 285: 20181784",
  ],
  "Huelsenbeck 1994": [
    "Huelsenbeck JP",
    "Comparing the stratigraphic record to estimates of phylogeny",
    "Paleobiology 20: 470–483",
  ],
  "Kaufman and Rousseeuw 1990": [
    "Kaufman L, Rousseeuw PJ",
    "Finding groups in data: an introduction to cluster analysis",
    "New York: Wiley",
  ],
  "Kluge and Farris 1969": [
    "Kluge AG, Farris JS",
    "Quantitative phyletics and the evolution of anurans",
    "Systematic Zoology 18: 1–32",
  ],
  "Lewis 2001": [
    "Lewis PO",
    "A likelihood approach to estimating phylogeny from discrete morphological character data",
    "Systematic Biology 50: 913–925",
  ],
  "Lingoes 1971": [
    "Lingoes JC",
    "Some boundary conditions for a monotone analysis of symmetric matrices",
    "Psychometrika 36: 195–203",
  ],
  "Lloyd 2016": [
    "Lloyd GT",
    "Estimating morphological diversity and tempo with discrete character-taxon matrices: implementation, challenges, progress, and future directions",
    "Biological Journal of the Linnean Society 118: 131–151",
  ],
  "Nixon 1999": [
    "Nixon KC",
    "The parsimony ratchet, a new method for rapid parsimony analysis",
    "Cladistics 15: 407–414",
  ],
  "Pol and Norell 2001": [
    "Pol D, Norell MA",
    "Comments on the Manhattan stratigraphic measure",
    "Cladistics 17: 285–289",
  ],
  "Robinson and Foulds 1981": [
    "Robinson DF, Foulds LR",
    "Comparison of phylogenetic trees",
    "Mathematical Biosciences 53: 131–147",
  ],
  "Sankoff 1975": [
    "Sankoff D",
    "Minimal mutation trees of sequences",
    "SIAM Journal on Applied Mathematics 28: 35–42",
  ],
  "Schluter et al. 1997": [
    "Schluter D, Price T, Mooers AØ, Ludwig D",
    "Likelihood of ancestor states in adaptive radiation",
    "Evolution 51: 1699–1711",
  ],
  "Smith 2022": [
    "Smith MR",
    "Using information theory to detect rogue taxa and improve consensus trees",
    "Systematic Biology 71: 1088–1094",
  ],
  "Swofford and Maddison 1987": [
    "Swofford DL, Maddison WP",
    "Reconstructing ancestral character states under Wagner parsimony",
    "Mathematical Biosciences 87: 199–229",
  ],
  "van der Maaten and Hinton 2008": [
    "van der Maaten L, Hinton G",
    "Visualizing data using t-SNE",
    "Journal of Machine Learning Research 9: 2579–2605",
  ],
  "Wills 1999": [
    "Wills MA",
    "Congruence between phylogeny and stratigraphy: randomization tests and the gap excess ratio",
    "Systematic Biology 48: 559–580",
  ],
  "Yang 1994": [
    "Yang Z",
    "Maximum likelihood phylogenetic estimation from DNA sequences with variable rates over sites: approximate methods",
    "Journal of Molecular Evolution 39: 306–314",
  ],
} as const;

export type Paper = keyof typeof REFERENCES;

/** Gives the text of a citation, and notes it for the list of references. */
export type Cite = (paper: Paper) => string;

export function bibliography(): { cite: Cite; references(): string[] } {
  const cited = new Set<Paper>();
  return {
    cite(paper) {
      cited.add(paper);
      return paper;
    },
    references: () =>
      [...cited]
        .sort((a, b) => (a.toLowerCase() < b.toLowerCase() ? -1 : 1))
        .map((paper) => {
          const [authors, title, source] = REFERENCES[paper];
          return `${authors}. ${paper.slice(-4)}. ${title}. ${source}.`;
        }),
  };
}
