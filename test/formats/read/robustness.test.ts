import fc from "fast-check";
import { expect, test } from "vitest";
import { decodeText } from "../../../src/formats/read/decode.js";
import { DataError } from "../../../src/model/errors.js";
import { randomBelow, randomFor } from "../../../src/model/random.js";
import { FIXTURE_NAMES, fixture, nexus, read } from "./helpers.js";

const utf16 = (text) => Buffer.from(text, "utf16le");
const SAVINGS = {
  "a byte-order mark": (text) => `\ufeff${text}`,
  "UTF-16LE": (text) => utf16(`\ufeff${text}`),
  "UTF-16BE": (text) => utf16(`\ufeff${text}`).swap16(),
  "UTF-16 with no mark": utf16,
  "Windows-1252": (text) => Buffer.from(text, "latin1"),
  CR: (text) => text.replaceAll("\n", "\r"),
  "CRLF and Ctrl-Z": (text) => `${text.replaceAll("\n", "\r\n")}\x1a`,
  "mixed line ends": (text) => text.replace(/\n/g, (_, at) => ["\n", "\r", "\r\n"][at % 3]),
  "no last line end": (text) => text.trimEnd(),
};

test.for(FIXTURE_NAMES)("%s reads the same however it is saved", async (name) => {
  const { dataset } = await read(fixture(name));
  for (const [how, save] of Object.entries(SAVINGS))
    expect((await read(save(fixture(name)))).dataset, how).toEqual(dataset);
});

test("Windows-1252 is not Latin-1", () => {
  expect(decodeText(Buffer.from([0x91, 0x8a, 0xe9, 0x92, 0x96, 0x80]))).toBe("‘Šé’–€");
});

test("a stray byte does not spoil UTF-8, and a code page is named in a warning", async () => {
  expect(decodeText(Buffer.concat([Buffer.from("Müller é "), Buffer.from([0x92, 0xe9])]))).toBe(
    "Müller é ’é",
  );
  expect((await read(Buffer.from("(Müller,b);", "latin1"))).warnings).toContain("read as Windows-1252");
});

function mutate(text, random) {
  const at = randomBelow(random, text.length);
  const other = randomBelow(random, text.length);
  const marks = "()[]{}'\";:,=*/\\&-.?~@ \n\t019aZ\0é";
  const insertions = [
    marks[randomBelow(random, marks.length)],
    text.slice(other, other + 12),
    "99999999999",
    "",
  ];
  if (random() < 0.05) return text.slice(0, at);
  return (
    text.slice(0, at) +
    insertions[randomBelow(random, 4)] +
    text.slice(at + [0, 1, 1, 9][randomBelow(random, 4)])
  );
}

const MUTANTS = Number(process.env.MX_MUTANTS ?? 400);

// `read` checks the matrix that it returns, and those errors name no file.
test.for(FIXTURE_NAMES)("a mutant of %s gives a sound result or a located error", async (name) => {
  let refused = 0;
  for (let seed = 0; seed < MUTANTS; seed++) {
    const random = randomFor(seed, name);
    let text = fixture(name);
    for (let edits = 1 + randomBelow(random, 3); edits > 0; edits--) text = mutate(text, random);
    await read(text).catch((error) => {
      refused++;
      expect(error, `${error.stack}\n${text}`).toBeInstanceOf(DataError);
      expect(error.message, text).toMatch(/^f1(, line \d+| is | has no )/);
    });
  }
  expect(refused).toBeGreaterThan(0);
});

const CELLS = { 0: "0", 1: "1", 2: "2", B: "B", "?": "?", "-": "-", "(01)": "0&1", "{2 1}": "1/2" };
const row = (width) =>
  fc.array(fc.constantFrom(...Object.keys(CELLS)), { minLength: width, maxLength: width });
const matrices = fc
  .integer({ min: 3, max: 12 })
  .chain((width) => fc.array(row(width), { minLength: 3, maxLength: 6 }));

function filesOf(rows, width, between) {
  const body = rows.map((cells, index) => `Taxon${index} ${cells.join(between)}`).join("\n");
  return [
    nexus(rows.length, width, "", body),
    nexus(rows.length, width, "interleave", body),
    `xread ${width} ${rows.length}\n${body}\n;`,
    `${rows.length} ${width}\n${body}\n`,
    `taxon${",c".repeat(width)}\n${rows.map((cells, index) => `Taxon${index},${cells}`).join("\n")}`,
  ];
}

test("every format's quick path gives the cells that a plain look-up does", async () => {
  await fc.assert(
    fc.asyncProperty(matrices, fc.constantFrom("", " "), async (rows, between) => {
      for (const text of filesOf(rows, rows[0].length, between)) {
        expect((await read(text)).taxa.map(({ cells }) => cells)).toEqual(
          rows.map((cells) => cells.map((cell) => CELLS[cell])),
        );
      }
    }),
    { seed: 1, numRuns: 100 },
  );
});

test("a row of the wrong length is always refused, and is the one blamed", async () => {
  await fc.assert(
    fc.asyncProperty(
      matrices,
      fc.nat(),
      fc.nat(),
      fc.constantFrom("", " "),
      async (rows, pick, size, between) => {
        const width = rows[0].length;
        const odd = pick % rows.length;
        const length = 1 + (size % (width + 3));
        fc.pre(length !== width);
        const spoiled = rows.with(odd, [...rows[odd], "0", "1", "0"].slice(0, length));
        for (const text of filesOf(spoiled, width, between)) {
          await expect(read(text), text).rejects.toThrow(
            new RegExp(`"Taxon${odd}" has ${length} cells?, expected ${width}`),
          );
        }
      },
    ),
    { seed: 1, numRuns: 200 },
  );
});
