// Draws the geological periods along an axis of ages.
import type { Box } from "./canvas/box.js";
import { type Drawing, strokeAttributes } from "./canvas/drawing.js";
import { type TextStyle, textWidth } from "./canvas/text.js";

/** Its name and shorter forms, the age of its base in millions of years, and its colour. It ends where the one before begins. */
type Unit = readonly [names: string, base: number, colour: string];

// The International Chronostratigraphic Chart, version 2023/09, in the colours of the Geological Map of the World.
const PERIODS: readonly Unit[] = [
  ["Quaternary|Quat.|Q", 2.58, "#f9f97f"],
  ["Neogene|Neog.|Ng", 23.03, "#ffe619"],
  ["Paleogene|Paleog.|Pg", 66, "#fd9a52"],
  ["Cretaceous|Cret.|K", 145, "#7fc64e"],
  ["Jurassic|Jur.|J", 201.4, "#34b2c9"],
  ["Triassic|Trias.|Tr", 251.902, "#812b92"],
  ["Permian|Perm.|P", 298.9, "#f04028"],
  ["Carboniferous|Carb.|C", 358.9, "#67a599"],
  ["Devonian|Dev.|D", 419.2, "#cb8c37"],
  ["Silurian|Sil.|S", 443.8, "#b3e1b6"],
  ["Ordovician|Ord.|O", 485.4, "#009270"],
  ["Cambrian|Camb.|Cm", 538.8, "#7fa056"],
  ["Ediacaran|Edi.", 635, "#fed96a"],
  ["Cryogenian|Cry.", 720, "#fecc5c"],
  ["Tonian|Ton.", 1000, "#febf4e"],
  ["Mesoproterozoic|Mesoprot.", 1600, "#fdb462"],
  ["Paleoproterozoic|Paleoprot.", 2500, "#f74370"],
  ["Archean|Arch.", 4031, "#f0047f"],
];

const EPOCHS: readonly Unit[] = [
  ["Holocene|Hol.", 0.0117, "#feebd2"],
  ["Pleistocene|Pleist.|Ple", 2.58, "#ffefaf"],
  ["Pliocene|Plio.|Pli", 5.333, "#ffff99"],
  ["Miocene|Mio.", 23.03, "#ffff00"],
  ["Oligocene|Olig.|Ol", 33.9, "#fec07a"],
  ["Eocene|Eoc.|Eo", 56, "#fdb46c"],
  ["Paleocene|Pal.|Pa", 66, "#fda75f"],
  ["Late|L", 100.5, "#a6d84a"],
  ["Early|E", 145, "#8ccd57"],
  ["Late|L", 161.5, "#b3e3ee"],
  ["Middle|M", 174.7, "#80cfd8"],
  ["Early|E", 201.4, "#42aed0"],
  ["Late|L", 237, "#bd8cc3"],
  ["Middle|M", 247.2, "#b168b1"],
  ["Early|E", 251.902, "#983999"],
  ["Lopingian|Lop.", 259.51, "#fba794"],
  ["Guadalupian|Guad.", 273.01, "#fb745c"],
  ["Cisuralian|Cis.", 298.9, "#ef5845"],
  ["Pennsylvanian|Penn.", 323.2, "#99c2b5"],
  ["Mississippian|Miss.", 358.9, "#678f66"],
  ["Late|L", 382.7, "#f1e19d"],
  ["Middle|M", 393.3, "#f1c868"],
  ["Early|E", 419.2, "#e5ac4d"],
  ["Pridoli|Pr", 423, "#e6f5e1"],
  ["Ludlow|Lu", 427.4, "#bfe6cf"],
  ["Wenlock|We", 433.4, "#b3e1c2"],
  ["Llandovery|Ll", 443.8, "#99d7b3"],
  ["Late|L", 458.4, "#7fca93"],
  ["Middle|M", 470, "#4db47e"],
  ["Early|E", 485.4, "#1a9d6f"],
  ["Furongian|Fur.", 497, "#b3e095"],
  ["Miaolingian|Miao.", 509, "#a6cf86"],
  ["Series 2|2", 521, "#99c078"],
  ["Terreneuvian|Terr.", 538.8, "#8cb06c"],
];

// Over a longer time, most epochs are too narrow to name.
const LONGEST_WITH_EPOCHS = 260;
const STRIP_HEIGHT = 11;
const NAME: TextStyle = { size: 7, anchor: "middle" };

/** Ages in millions of years, and where each stands on the page. */
export interface AgeAxis {
  oldest: number;
  youngest: number;
  xOf(age: number): number;
}

function spansOf(units: readonly Unit[], { oldest, youngest, xOf }: AgeAxis) {
  return units.flatMap(([names, base, colour], index) => {
    const [from, to] = [Math.min(base, oldest), Math.max(units[index - 1]?.[1] ?? 0, youngest)];
    return from > to ? [{ names: names.split("|"), colour, index, left: xOf(from), right: xOf(to) }] : [];
  });
}

/** The finest first. */
function ranksOf({ oldest, youngest }: AgeAxis): (readonly Unit[])[] {
  const hasEpochs = oldest - youngest <= LONGEST_WITH_EPOCHS && youngest < EPOCHS[EPOCHS.length - 1][1];
  return hasEpochs ? [EPOCHS, PERIODS] : [PERIODS];
}

function isDark(colour: string): boolean {
  const [red, green, blue] = [1, 3, 5].map((at) => Number.parseInt(colour.slice(at, at + 2), 16));
  return 0.299 * red + 0.587 * green + 0.114 * blue < 120;
}

/** Shades every other unit of time, to lead the eye from the axis into the figure. */
export function drawTimeBands(
  drawing: Drawing,
  axis: AgeAxis,
  { top, bottom }: Pick<Box, "top" | "bottom">,
): void {
  for (const { index, left, right } of spansOf(ranksOf(axis)[0], axis)) {
    if (index % 2 === 1) drawing.rectangle({ left, top, right, bottom }, { fill: "#f1f1f1" });
  }
}

export function timeStripHeight(axis: AgeAxis): number {
  return ranksOf(axis).length * STRIP_HEIGHT;
}

/** The named units, in a row for each rank from `top` down. */
export function drawTimeStrip(drawing: Drawing, axis: AgeAxis, top: number): void {
  ranksOf(axis).forEach((units, row) => {
    const y = top + row * STRIP_HEIGHT;
    for (const { names, colour, left, right } of spansOf(units, axis)) {
      const look = { ...strokeAttributes({ colour: "#333", width: 0.3 }), fill: colour };
      drawing.rectangle({ left, top: y, right, bottom: y + STRIP_HEIGHT }, look);
      const name = names.find((form) => textWidth(form, NAME) + 2 <= right - left);
      const middle = { x: (left + right) / 2, y: y + STRIP_HEIGHT / 2 };
      if (name) drawing.text(name, middle, { ...NAME, colour: isDark(colour) ? "#fff" : undefined });
    }
  });
}
