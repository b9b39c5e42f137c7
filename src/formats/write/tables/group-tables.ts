// Tabulates what is known of groups of taxa: support, rogues' places and synapomorphies.
import { GroupFinder } from "../../../model/group-finder.js";
import { parseNewick } from "../../../model/newick.js";
import { numberNodes } from "../../../model/tree.js";
import { type Dataset, latestRun, recordsOf, treesOf } from "../../../stream/dataset.js";
import type { RoguePlace } from "../../../stream/records/index.js";
import { type SupportedGroup, supportedGroups } from "../support.js";
import { eachRow, type Field, type Table, type TableSource } from "./table.js";

function taxonList(taxa: readonly string[]): string {
  return taxa.join("; ");
}

export function groupTable({ dataset, reporter }: TableSource): Table {
  const groups = supportedGroups(dataset, reporter);
  // The datasets of one stream must get the same columns, though some may have no group at all.
  const ran = (tool: string): boolean => latestRun(dataset, tool) !== undefined;
  const hasBremer = groups.some(({ bremer }) => bremer) || (groups.length === 0 && ran("mx-bremer"));
  const hasResampling =
    groups.some(({ resampled }) => resampled) ||
    (groups.length === 0 && ran("mx-boot") && ran("mx-consensus"));
  const fields = ({ resampled, bremer }: SupportedGroup): Field[] => [
    ...(hasResampling ? [resampled?.support, resampled?.frequency, resampled?.gc] : []),
    ...(hasBremer ? [bremer?.value, bremer?.relative, bremer && bremer.incomplete === true] : []),
  ];
  return {
    columns: [
      "group",
      "size",
      ...(hasResampling ? ["support", "frequency", "gc"] : []),
      ...(hasBremer ? ["bremer", "relative", "incomplete"] : []),
      "taxa",
    ],
    rows: eachRow(groups, (group, row) => [
      row + 1,
      group.taxa.length,
      ...fields(group),
      taxonList(group.taxa),
    ]),
  };
}

export function witnessTable({ dataset, reporter }: TableSource): Table {
  return {
    columns: ["group", "bremer", "relative", "taxa", "newick"],
    rows: supportedGroups(dataset, reporter).flatMap(({ bremer }, row) =>
      bremer?.witness
        ? [[row + 1, bremer.value, bremer.relative, taxonList(bremer.taxa), bremer.witness]]
        : [],
    ),
  };
}

const PLACE_COLUMNS = ["share", "joins", "taxa"];

function placeFields(place: RoguePlace | undefined): Field[] {
  return place
    ? [place.share, place.within ? "within" : "beside", taxonList(place.taxa)]
    : [null, null, null];
}

export function rogueTable({ dataset }: TableSource): Table {
  return {
    columns: ["rogue", "gain", "places", ...PLACE_COLUMNS],
    rows: eachRow(recordsOf(dataset, "rogue"), ({ name, gain, places }) => [
      name,
      gain,
      places?.length,
      ...placeFields(places?.[0]),
    ]),
  };
}

export function roguePlaceTable({ dataset }: TableSource): Table {
  return {
    columns: ["rogue", "gain", "place", ...PLACE_COLUMNS],
    rows: recordsOf(dataset, "rogue").flatMap(({ name, gain, places = [] }) =>
      places.map((place, rank) => [name, gain, rank + 1, ...placeFields(place)]),
    ),
  };
}

/** Gives a clade's node in the consensus, as ape numbers it. */
function consensusNumbers(dataset: Dataset): (taxa: readonly string[]) => number | undefined {
  const consensus = treesOf(dataset, "consensus").at(-1);
  if (consensus === undefined) return () => undefined;
  const root = parseNewick(consensus.newick);
  const [finder, numbers] = [new GroupFinder(root), numberNodes(root)];
  return (taxa) => {
    const found = taxa.every((name) => finder.tips.has(name)) ? finder.find(taxa) : undefined;
    return found?.below ? numbers.get(found.node) : undefined;
  };
}

export function synapomorphyTable({ dataset, reporter }: TableSource): Table {
  const listing = recordsOf(dataset, "run").findLast(
    ({ tool, options }) => tool === "mx-anc" && options.common,
  );
  if (listing?.result?.partial)
    reporter.warn(
      'the search did not give every shortest tree, so a change marked "all" may be lacking from others',
    );
  const numberOf = consensusNumbers(dataset);
  return {
    columns: "node size group character label from to from_label to_label trees share homoplastic".split(" "),
    rows: eachRow(recordsOf(dataset, "synapomorphy"), (change) => {
      const { taxa, character, label, from, to, fromLabel, toLabel, trees, share, homoplastic } = change;
      const group = [numberOf(taxa), taxa.length, taxonList(taxa)];
      return [...group, character, label, from, to, fromLabel, toLabel, trees, share, homoplastic];
    }),
  };
}
