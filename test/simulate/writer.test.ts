import fc from "fast-check";
import { expect, test } from "vitest";
import { SimulationWriter, simulatedDataset } from "../../src/simulate/index.js";
import { roomFor, unpackCells, writeCells } from "../../src/simulate/packed-cells.js";
import { withRecords } from "../../src/stream/dataset.js";
import { framedRecords } from "../../src/stream/write.js";
import { toStream } from "../support/run.js";
import { simulations } from "./helpers.js";

const RUN = { type: "run", tool: "mx-sim", version: "0", options: {} };

test("measurements are written as JSON.stringify writes them, and keep ten digits", () => {
  const nearPowers = fc
    .tuple(
      fc.integer({ min: -8, max: 6 }),
      fc.constantFrom(0, 1e-16, -1e-16, -1e-11, -4e-10, 1e-9),
      fc.constantFrom(1, -1),
    )
    .map(([power, nudge, sign]) => sign * Number(`1e${power}`) * (1 + nudge));
  const ordinary = fc
    .tuple(fc.integer(), fc.integer({ min: 0, max: 16 }))
    .map(([digits, power]) => digits / 7 / 10 ** power);
  const values = fc.array(fc.oneof(fc.double({ noDefaultInfinity: true }), nearPowers, ordinary), {
    minLength: 1,
  });
  const property = fc.property(values, (numbers) => {
    const packed = Float64Array.from(numbers);
    const bytes = Buffer.alloc(roomFor(packed));
    const text = bytes.toString("latin1", 0, writeCells(packed, bytes, 0));
    expect(text).toBe(JSON.stringify(unpackCells(packed)));
    for (const [at, cell] of JSON.parse(text).entries()) {
      if (Number.isNaN(numbers[at])) expect(cell).toBe("?");
      else expect(Math.abs(cell - numbers[at])).toBeLessThanOrEqual(5.1e-10 * Math.abs(numbers[at]));
    }
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

test("the direct writer gives the bytes, and the id, of the general one", async () => {
  const settings = fc.record({
    seed: fc.nat(),
    characters: fc.constantFrom(1, 7, 30, 6000),
    missingShare: fc.constantFrom(0, 0.3),
    ancestors: fc.boolean(),
    fossilTaxa: fc.boolean(),
  });
  const models = fc.constantFrom(
    { states: "62", history: true },
    { q: "ordered" },
    { model: "bm", noise: "1" },
    { model: "ou", sigma: 1e-5 },
  );
  const property = fc.asyncProperty(settings, models, async (chosen, model) => {
    const newick = `(('Père "David" 鹿':0.1,'a\\b':0.2):0.3,C:0.4);`;
    const made = await simulations({ ...chosen, ...model, newick, fossilRate: 2, replicates: 2 });
    const chunks = [];
    const writer = new SimulationWriter((bytes) => chunks.push(Buffer.from(bytes)));
    for (const simulation of made) writer.write(simulation, RUN);
    const general = made.map((one) =>
      toStream([...framedRecords(withRecords(simulatedDataset(one), [RUN]))]),
    );
    expect(Buffer.concat(chunks).toString() === general.join("")).toBe(true);
  });
  await fc.assert(property, { seed: 1, numRuns: 24 });
});
