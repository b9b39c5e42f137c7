// Other programs on the same matrices, where they are installed. Each writes its trees, and mx scores them.
import { measure, median, scratchFile, succeeds } from "./measure.mjs";

const RUNS = 3;

/** @param {string} name */
const hasPackage = (name) => succeeds(`Rscript -e 'library(${name})'`);

/**
 * The seconds exclude R's start-up and reading.
 * @param {string} setUp
 * @param {string} search
 * @returns {(seed: number) => number}
 */
function inR(setUp, search) {
  return (seed) => {
    scratchFile(
      "peer.R",
      `suppressMessages({ ${setUp} }); set.seed(${seed})
       seconds <- system.time(trees <- ${search})[["elapsed"]]
       ape::write.tree(trees, "peer.trees"); cat(seconds)`,
    );
    return Number(measure("Rscript peer.R").stdout.split("\n").at(-1));
  };
}

const READ_TABLE = `library(phangorn)
  cells <- as.matrix(read.delim("peer.tsv", row.names = 1, colClasses = "character", na.strings = NULL))
  tokens <- unique(c(cells))
  states <- setdiff(unique(unlist(strsplit(tokens, "[&/]"))), c("?", "-"))
  contrast <- t(sapply(strsplit(tokens, "[&/]"), function(own) 1 * (states %in% own | any(own %in% c("?", "-")))))
  dimnames(contrast) <- list(tokens, states)
  data <- phyDat(cells, type = "USER", contrast = contrast)`;

const morphy = ["morphy", "nui"].find((program) => succeeds(`command -v ${program}`));

const PEERS = [
  {
    name: "phangorn's pratchet",
    gap: "missing",
    installed: () => hasPackage("phangorn"),
    search: () => inR(READ_TABLE, "pratchet(data, trace = 0)"),
  },
  {
    name: "TreeSearch",
    gap: "inapplicable",
    installed: () => hasPackage("TreeSearch"),
    search: () =>
      inR(
        'data <- TreeTools::ReadAsPhyDat("peer.nex")',
        "TreeSearch::MaximizeParsimony(data, verbosity = 0)",
      ),
  },
  ...["missing", "inapplicable"].map((gap) => ({
    name: "Morphy",
    gap,
    installed: () => morphy !== undefined,
    search: () => () => {
      const commands = `open=peer.nex gap=${gap} addseq=random ratchet=yes heuristic save=peer.trees quit`;
      return measure(`rm -f peer.trees; printf '%s\\n' ${commands} | ${morphy} > /dev/null`).seconds;
    },
  })),
];

/** @type {typeof PEERS | undefined} */
let installed;

/** @param {string} gap */
function shortestFound(gap) {
  const { stdout } = measure(`mx-read peer.nex peer.trees | mx-score --gap ${gap} | grep '^{"type":"tree"'`);
  return Math.min(
    ...stdout
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line).score),
  );
}

/**
 * Each installed peer's median seconds, with its own defaults, and the lengths that it reached.
 * @param {string} stream
 * @param {string} gap
 */
export function timePeers(stream, gap) {
  if (installed === undefined) {
    const present = PEERS.filter((peer) => peer.installed());
    const absent = new Set(PEERS.filter((peer) => !present.includes(peer)).map(({ name }) => name));
    installed = present;
    if (absent.size > 0) console.log(`Not installed, so not timed: ${[...absent].join(", ")}`);
  }
  measure(
    `mx-write --to nexus --what matrix --safe-names ${stream} > peer.nex; mx-read peer.nex | mx-write --to tsv > peer.tsv`,
  );
  return installed
    .filter((peer) => peer.gap === gap)
    .map(({ name, search }) => {
      const runs = Array.from({ length: RUNS }, (_, seed) => ({
        seconds: search()(seed + 1),
        length: shortestFound(gap),
      }));
      return {
        name,
        seconds: median(runs.map(({ seconds }) => seconds)),
        lengths: runs.map(({ length }) => length),
      };
    });
}
