// The sections that are mx-plot's figures with their tables: rogues, ages, morphospace, disparity and partitions.
import { holds } from "../../formats/write/subjects.js";
import { GroupFinder } from "../../model/group-finder.js";
import { parseNewick } from "../../model/newick.js";
import { counted } from "../../model/wording.js";
import { type Dataset, latestRun, recordsOf, treesOf, withoutRecords } from "../../stream/dataset.js";
import { poolDisparity } from "../../stream/pool-disparity.js";
import type { DisparityRecord, RoguePlace, RogueRecord } from "../../stream/records/index.js";
import { type Content, folded, html, note, type Section, table, taxonName } from "../html.js";
import { consensusName } from "../methods/trees.js";
import { refusalOf, type Study, withNewConsensus } from "../study.js";
import { decimal, index, numberRanges, percent, series, significant, taxonSeries } from "../wording.js";
import { spanName } from "./branches.js";
import { figure } from "./figure.js";

const MOST_PLACES_LISTED = 3;
const MOST_ROWS_IN_HEAT_MAP = 120;
/** More labels than this hide the points, and take seconds to place. */
const MOST_POINTS_LABELLED = 120;

/** Places are named as the groups of the reduced consensus are. */
function placeNamer(reduced: Dataset | undefined): (place: RoguePlace) => Content {
  const root = reduced && parseNewick(treesOf(reduced, "consensus")[0].newick);
  const finder = root && new GroupFinder(root);
  return ({ taxa, within }) => {
    const found = finder?.find(taxa);
    const name = found?.below ? spanName(found.node) : taxonSeries(taxa, MOST_PLACES_LISTED);
    return html`${within ? "at the node of" : "sister to"} ${taxonName(name)}`;
  };
}

function rogueRows(rogues: readonly RogueRecord[], reduced: Dataset | undefined): Content[][] {
  const nameOf = placeNamer(reduced);
  return rogues.map(({ name, gain, places = [] }) => {
    const listed = places
      .slice(0, MOST_PLACES_LISTED)
      .map((place) => html`<div>${percent(place.share)} ${nameOf(place)}</div>`);
    const more = places.length - listed.length;
    return [
      taxonName(name),
      decimal(gain, 1),
      [listed, more > 0 && html`<small>and ${counted(more, "other place")}</small>`],
    ];
  });
}

/** The dataset with the reduced consensus, or why there can be none. */
function withReducedConsensus(dataset: Dataset): Dataset | string {
  try {
    // Without its run record, a consensus that kept the rogues cannot pass on its settings.
    return withNewConsensus(
      withoutRecords(dataset, (record) => record.type === "run" && record.tool === "mx-consensus"),
    );
  } catch (error) {
    return refusalOf(error);
  }
}

export async function rogueSection({ dataset, tree }: Study): Promise<Section | undefined> {
  if (!holds(dataset, "rogues")) return undefined;
  const [rogues, run] = [recordsOf(dataset, "rogue"), latestRun(dataset, "mx-rogue")];
  const section = { id: "rogues", title: "Rogue taxa" };
  if (rogues.length === 0)
    return {
      ...section,
      body: html`<p>No taxon was found whose pruning makes the consensus more informative.</p>`,
    };
  const { groups, groupsAfter, bits, bitsAfter } = run?.result ?? {};
  const isShown =
    tree?.role === "consensus" && latestRun(dataset, "mx-consensus")?.result?.rogues !== undefined;
  const reduced = isShown ? dataset : withReducedConsensus(dataset);
  const drawn =
    typeof reduced === "string"
      ? note(`The reduced consensus could not be made: ${reduced}.`)
      : !isShown &&
        (await figure(reduced, {
          name: "reduced consensus",
          caption: "The consensus without the rogues, with the places that they take.",
          request: { what: "tree", role: "consensus", synapomorphies: "none" },
        }));
  const gain =
    run &&
    `Pruning ${counted(rogues.length, "taxon", "taxa")} takes the ${consensusName({ options: run.options })} from ${groups} to ${groupsAfter} groups, and from ${decimal(bits, 1)} to ${decimal(bitsAfter, 1)} bits.`;
  const rows = rogueRows(rogues, typeof reduced === "string" ? undefined : reduced);
  const body = html`<p>${gain} A rogue's cost is what the consensus loses if it alone is put back. ${isShown && "Letters on the tree above mark its places."}</p>
${table("Rogue taxa", ["Taxon", "#Cost (bits)", "Places, with their shares of the trees"], rows)}${drawn}`;
  return { ...section, body };
}

export async function timeSection({ dataset, tree }: Study): Promise<Section | undefined> {
  const [[dated], fit] = [treesOf(dataset, "dated"), recordsOf(dataset, "stratigraphy")];
  if (dated === undefined || (dated === tree && fit.length === 0)) return undefined;
  const caption = `The dated tree, with its root at ${decimal(dated.rootAge, 2)}.`;
  const drawn =
    dated !== tree &&
    (await figure(dataset, { name: "dated tree", caption, request: { what: "tree", role: "dated" } }));
  const rows = fit.map(({ measure, value, p }) => [measure, significant(value), significant(p)]);
  return {
    id: "time",
    title: "Ages",
    body: [
      drawn,
      fit.length > 0 && table("Fit to the fossil record", ["Fit to the fossil record", "#Value", "#p"], rows),
    ],
  };
}

export async function spaceSection({ dataset }: Study): Promise<Section | undefined> {
  const [rows, ordination] = [recordsOf(dataset, "distance"), recordsOf(dataset, "ordination").at(-1)];
  const map =
    rows.length <= MOST_ROWS_IN_HEAT_MAP
      ? rows.length > 0 &&
        (await figure(dataset, {
          name: "heat map",
          caption: "The distance between each pair.",
          request: { what: "distances" },
        }))
      : note(
          html`The ${rows.length} rows of distances are too many to draw here; <code>mx-plot --what distances</code> draws them.`,
        );
  if (recordsOf(dataset, "coordinates").length === 0) {
    // Clusters say more than the distances that they came from.
    const isSpent = rows.length > MOST_ROWS_IN_HEAT_MAP && recordsOf(dataset, "cluster").length > 0;
    return map && !isSpent ? { id: "space", title: "Distances", body: map } : undefined;
  }
  const withTree = rows.some(({ node }) => node !== undefined);
  const labels = recordsOf(dataset, "coordinates").length > MOST_POINTS_LABELLED ? "none" : undefined;
  const caption = `${ordination?.method === "tsne" ? "t-SNE" : "Principal coordinates"} of the distances${withTree ? ", with the tree through the ancestors" : ""}.${labels ? " The points are too many to label here." : ""}`;
  const drawn = await figure(dataset, {
    name: "ordination",
    caption,
    request: { what: "ordination", withTree, labels },
  });
  const title = (rows[0]?.by ?? "taxon") === "taxon" ? "Morphospace" : "Ordination";
  return { id: "space", title, body: [drawn, map && folded("The distances", map)] };
}

/** `pool` has the records of each replicate, where the dataset is the first of several. */
export async function disparitySection(
  { dataset }: Study,
  pool: readonly DisparityRecord[][] = [],
): Promise<Section | undefined> {
  const isPooled = pool.length > 1;
  const records = isPooled ? poolDisparity(pool) : recordsOf(dataset, "disparity");
  if (records.length === 0) return undefined;
  const caption = isPooled ? `Disparity, pooled over ${pool.length} replicates.` : "Disparity.";
  const hasAges = records.some(({ age, grouped }) => age !== undefined && grouped);
  const rows = records.map(({ group, age, metric, size, value, median, lower, upper }) => [
    group,
    ...(hasAges ? [significant(age)] : []),
    metric.replaceAll("-", " "),
    size,
    ...[value, median, lower, upper].map(significant),
  ]);
  const headings = [
    "Subset",
    ...(hasAges ? ["#Age"] : []),
    "Metric",
    "#Points",
    "#Observed",
    "#Median",
    "#2.5%",
    "#97.5%",
  ];
  const tests = isPooled
    ? []
    : recordsOf(dataset, "permanova").map(({ groups, f, r2, p }) => [
        series(groups),
        significant(f),
        index(r2),
        significant(p),
      ]);
  const body = [
    await figure(dataset, { name: "disparity", caption, request: { what: "disparity", pool } }),
    table("Disparity", headings, rows),
    tests.length > 0 && table("PERMANOVA", ["Groups compared by PERMANOVA", "#F", "#R²", "#p"], tests),
    tests.length > 1 && note("The p-values of the pairs are not corrected for their number."),
  ];
  return { id: "disparity", title: "Disparity", body };
}

export async function partitionSection({ dataset }: Study): Promise<Section | undefined> {
  const records = recordsOf(dataset, "cluster");
  if (records.length === 0) return undefined;
  const by = recordsOf(dataset, "distance")[0]?.by ?? latestRun(dataset, "mx-dist")?.options.by;
  const clusters = [...new Set(records.map(({ cluster }) => cluster))].sort((a, b) => a - b);
  const rows = clusters.map((number) => {
    const members = records.filter(({ cluster }) => cluster === number);
    const names = members.map(({ name }) => name);
    const widths = members.flatMap(({ width }) => width ?? []);
    const mean = widths.length > 0 ? widths.reduce((a, b) => a + b) / widths.length : undefined;
    const medoid = members.find((member) => member.medoid)?.name;
    return [
      number,
      members.length,
      index(mean),
      medoid?.replaceAll("_", " "),
      by === "character" ? numberRanges(names.map(Number), Infinity) : taxonSeries(names, Infinity),
    ];
  });
  const widths = {
    name: "silhouette widths",
    caption: "How well each number of clusters fits.",
    request: { what: "silhouette" },
  } as const;
  const body = [
    table("Clusters", ["#Cluster", "#Size", "#Silhouette", "Medoid", "Members"], rows),
    recordsOf(dataset, "silhouette").length > 1 && (await figure(dataset, widths)),
    folded(
      "The clusters as a figure",
      await figure(dataset, {
        name: "clusters",
        caption: "Each cluster, with its medoid boxed.",
        request: { what: "clusters" },
      }),
    ),
  ];
  return { id: "partitions", title: by === "character" ? "Partitions" : "Clusters", body };
}
