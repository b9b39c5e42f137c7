// The least xlsx file that a reader accepts: a zip archive.
import { crc32, deflateRawSync } from "node:zlib";

function littleEndian(...fields) {
  return Buffer.concat(
    fields.map(([value, size]) =>
      Buffer.from(Array.from({ length: size }, (_, byte) => (value >>> (8 * byte)) & 255)),
    ),
  );
}

function zip(files) {
  const entries = [];
  const directory = [];
  let offset = 0;
  for (const [path, text] of Object.entries(files)) {
    const [name, plain] = [Buffer.from(path), Buffer.from(text)];
    const data = deflateRawSync(plain);
    const common = littleEndian(
      [20, 2],
      [0, 2],
      [8, 2],
      [0, 4],
      [crc32(plain), 4],
      [data.length, 4],
      [plain.length, 4],
      [name.length, 2],
      [0, 2],
    );
    entries.push(Buffer.concat([littleEndian([0x04034b50, 4]), common, name, data]));
    directory.push(
      littleEndian([0x02014b50, 4], [20, 2]),
      common,
      Buffer.alloc(10),
      littleEndian([offset, 4]),
      name,
    );
    offset += entries.at(-1).length;
  }
  const listing = Buffer.concat(directory);
  const end = littleEndian(
    [0x06054b50, 4],
    [0, 4],
    [entries.length, 2],
    [entries.length, 2],
    [listing.length, 4],
    [offset, 4],
    [0, 2],
  );
  return Buffer.concat([...entries, listing, end]);
}

function cellXml(value, reference) {
  if (value === null) return "";
  if (typeof value === "number") return `<c r="${reference}"><v>${value}</v></c>`;
  if (value.error) return `<c r="${reference}" t="e"><f>1/0</f><v>${value.error}</v></c>`;
  if (value.formula) return `<c r="${reference}"><f>${value.formula}</f><v></v></c>`;
  if (value.serial) return `<c r="${reference}" s="1"><v>${value.serial}</v></c>`;
  return `<c r="${reference}" t="inlineStr"><is><t>${value.replaceAll("&", "&amp;")}</t></is></c>`;
}

function sheetXml(rows) {
  const rowXml = (values, row) =>
    `<row r="${row + 1}">${values.map((value, column) => cellXml(value, `${"ABCDEFGH"[column]}${row + 1}`)).join("")}</row>`;
  return `<worksheet><sheetData>${rows.map(rowXml).join("")}</sheetData></worksheet>`;
}

/** From `{ sheetName: rows }`. A cell is text, a number, null, a date as `{ serial }`, `{ error }` or an uncalculated `{ formula }`. */
export function workbook(sheets) {
  const office = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
  const each = (xml) =>
    Object.keys(sheets)
      .map((name, index) => xml(name, index + 1))
      .join("");
  const relation = (id, kind, target) =>
    `<Relationship Id="${id}" Type="${office}/${kind}" Target="${target}"/>`;
  return zip({
    "xl/workbook.xml": `<workbook xmlns:r="${office}"><sheets>${each((name, id) => `<sheet name="${name}" sheetId="${id}" r:id="r${id}"/>`)}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${each((_, id) => relation(`r${id}`, "worksheet", `worksheets/sheet${id}.xml`))}${relation("s", "styles", "styles.xml")}</Relationships>`,
    "xl/styles.xml": '<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="16"/></cellXfs></styleSheet>',
    ...Object.fromEntries(
      Object.values(sheets).map((rows, index) => [`xl/worksheets/sheet${index + 1}.xml`, sheetXml(rows)]),
    ),
  });
}
