// Writes simulations to a stream without making a record of each cell.
import { createHash } from "node:crypto";
import { FORMAT, type RunRecord } from "../stream/records/index.js";
import { END_RECORD, recordLine } from "../stream/write.js";
import { type PackedCells, roomFor, writeCells } from "./packed-cells.js";
import { isPacked, type Simulation } from "./simulation.js";

const CHUNK_BYTES = 1 << 16;

/** Takes bytes, and must be done with them on returning: the buffer is used again. */
export type ByteSink = (bytes: Uint8Array) => void;

/**
 * Writes the same bytes as the general writer would for `simulatedDataset(simulation)`, without making a string
 * or a boxed number of each cell. That is most of the time that a large simulation would otherwise take.
 */
export class SimulationWriter {
  private bytes = Buffer.allocUnsafe(2 * CHUNK_BYTES);
  private length = 0;
  private text = "";
  private sink: ByteSink;
  /** Measurements are slow to format, so the bytes that went into the id are kept for the output. */
  private readonly formatted = new Map<PackedCells, Buffer>();

  constructor(private readonly output: ByteSink) {
    this.sink = output;
  }

  write({ name, replicate, records }: Simulation, run: RunRecord): void {
    const id = this.idOf(records);
    this.addText(recordLine({ type: "dataset", format: FORMAT, id, name, replicate }));
    for (const record of records) {
      if (isPacked(record)) {
        const { packed, ...fields } = record;
        this.addRow(`${JSON.stringify(fields).slice(0, -1)},"cells":`, packed, "}\n");
      } else this.addText(recordLine(record));
    }
    this.addText(recordLine(run) + recordLine(END_RECORD));
    this.flush();
    this.formatted.clear();
  }

  /** What `datasetId` gives. */
  private idOf(records: Simulation["records"]): string {
    const hash = createHash("sha256");
    this.sink = (bytes) => hash.update(bytes);
    for (const record of records) {
      if (record.type === "character") {
        this.addText(
          `[${record.number},"${record.kind}",${record.ordered},${record.weight},false,null,null,null]`,
        );
      } else if (record.type === "taxon" && isPacked(record)) {
        this.addRow(`[${JSON.stringify(record.name)},`, record.packed, "]");
      }
    }
    this.flush();
    this.sink = this.output;
    return hash.digest("hex").slice(0, 16);
  }

  private addText(text: string): void {
    this.text += text;
    if (this.text.length >= CHUNK_BYTES) this.flush();
  }

  private addRow(before: string, cells: PackedCells, after: string): void {
    this.text += before;
    this.encodeText(roomFor(cells));
    const start = this.length;
    const known = this.formatted.get(cells);
    this.length = known ? start + known.copy(this.bytes, start) : writeCells(cells, this.bytes, start);
    if (this.sink !== this.output && cells instanceof Float64Array) {
      this.formatted.set(cells, Buffer.from(this.bytes.subarray(start, this.length)));
    }
    this.text = after;
    if (this.length >= CHUNK_BYTES) this.flush();
  }

  private encodeText(furtherRoom: number): void {
    // UTF-8 takes at most three bytes for each UTF-16 unit.
    const needed = this.length + 3 * this.text.length + furtherRoom;
    if (needed > this.bytes.length)
      this.bytes = Buffer.concat([this.bytes.subarray(0, this.length)], 2 * needed);
    this.length += this.bytes.write(this.text, this.length);
    this.text = "";
  }

  private flush(): void {
    this.encodeText(0);
    this.sink(this.bytes.subarray(0, this.length));
    this.length = 0;
  }
}
