import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { expect, test } from "vitest";
import { readTableRows } from "../../../../src/formats/read/table/rows.js";
import { splitRows } from "../../../../src/formats/read/table/split.js";
import { workbook } from "./workbook.js";

const rowsOf = (content) => readTableRows({ name: "f", bytes: Buffer.from(content) });

test.for([
  "a,1\n\n,\nb c,2.5",
  "a;1\r\n\r\n;\r\nb c;2.5\r\n",
  "a\t1\r\r\rb c\t2.5",
  ' a   1\n\n\n"b c" 2.5 \n',
  'a , 1\n\n\n "b c" ,2.5',
])("%j", async (text) => {
  expect(await rowsOf(text)).toEqual([
    { line: 1, fields: ["a", "1"] },
    { line: 4, fields: ["b c", "2.5"] },
  ]);
});

test("decimal commas do not pass for delimiters", async () => {
  expect((await rowsOf("a;1,5\nb;2,5\n"))[0].fields).toEqual(["a", "1,5"]);
  expect(await rowsOf("sep=|\na|1,5\n")).toEqual([{ line: 2, fields: ["a", "1,5"] }]);
});

test("one guarding apostrophe is removed", async () => {
  const [{ fields }] = await rowsOf("'=A1,''+b,'-c,'@d,'\te,\"'\rf\",'g,-,-/1,-2\na,b,c,d,e,f,g,h,i,j");
  expect(fields).toEqual(["=A1", "'+b", "-c", "@d", "\te", "\rf", "'g", "-", "-/1", "-2"]);
});

test("a field that spans lines moves the line numbers on", async () => {
  expect(await rowsOf('"a\r\nb",1\r\n"Aus" sp.,2')).toEqual([
    { line: 1, fields: ["a\nb", "1"] },
    { line: 3, fields: ['"Aus" sp.', "2"] },
  ]);
});

test("a workbook's rows keep their numbers", async () => {
  expect(await rowsOf(workbook({ Only: [[], ["a", 1], [], ["b", null]] }))).toEqual([
    { line: 2, fields: ["a", "1"] },
    { line: 4, fields: ["b", ""] },
  ]);
});

test("the splitter agrees with csv-parse", () => {
  const quoted = fc
    .string({ unit: fc.constantFrom(...'a1 ,;"\n\té') })
    .map((text) => `"${text.replaceAll('"', '""')}"`);
  const bare = fc.string({ unit: fc.constantFrom(..."a1 é'") });
  const table = fc.array(fc.array(fc.oneof(quoted, bare), { minLength: 2, maxLength: 4 }), { minLength: 1 });
  fc.assert(
    fc.property(table, fc.constantFrom(",", ";"), (rows, delimiter) => {
      const text = rows.map((fields) => `${fields.join(delimiter)}\n`).join("");
      const expected = parse(text, { delimiter, trim: true, relax_column_count: true });
      expect(splitRows("f", text, delimiter).map(({ fields }) => fields)).toEqual(expected);
    }),
    { seed: 1, numRuns: 300 },
  );
});
