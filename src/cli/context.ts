// Gives a running command its options, input, output and run record.
import { UsageError } from "../model/errors.js";
import type { Reporter } from "../model/reporter.js";
import type { Dataset } from "../stream/dataset.js";
import type { ReadStreamOptions } from "../stream/read.js";
import { FORMAT, type RunRecord, VERSION } from "../stream/records/index.js";
import { END_RECORD, framedRecords, recordLine } from "../stream/write.js";
import type { ParsedArguments } from "./arguments.js";
import { allOptions, type COMMON_OPTIONS, type Definition } from "./definition.js";
import { type InputFile, inputDatasets, readInputFiles } from "./input.js";
import { flagName, type OptionSpecs, type OptionValues } from "./options.js";
import { Output } from "./output.js";
import { hasBestSoFar } from "./signals.js";

type Key<Specs> = keyof Specs & string;

/** What a running command has to work with. */
export class Context<Specs extends OptionSpecs = OptionSpecs> {
  readonly options: OptionValues<Specs> & OptionValues<typeof COMMON_OPTIONS>;
  readonly operands: readonly string[];
  readonly output: Output;
  private readonly outputs: Output[];
  private drawnSeed: number | undefined;
  private inDataset = false;
  /** Undefined for a command that writes no records. */
  private wroteIncomplete: boolean | undefined;

  constructor(
    private readonly command: Definition,
    private readonly parsed: ParsedArguments,
    readonly reporter: Reporter,
  ) {
    this.options = parsed.options as typeof this.options;
    this.operands = parsed.operands;
    this.output = new Output(this.options.output);
    this.outputs = [this.output];
  }

  /** Whether the user typed the option, as against its default applying. */
  given(key: Key<Specs>): boolean {
    return this.parsed.given.has(key);
  }

  /** An option that would have no effect is an error. `when` ends the sentence "--x does not apply …". */
  refuse(keys: readonly Key<Specs>[], when: string): void {
    const key = keys.find((candidate) => this.given(candidate));
    if (key !== undefined) throw new UsageError(`--${flagName(key)} does not apply ${when}`);
  }

  /** --seed, or one drawn on first use. Once asked for, it goes into the `run` record. */
  seed(): number {
    this.drawnSeed ??=
      (this.parsed.options.seed as number | undefined) ?? Math.floor(Math.random() * 2 ** 31);
    return this.drawnSeed;
  }

  datasets(options?: ReadStreamOptions): AsyncGenerator<Dataset> {
    return inputDatasets(this.operands, options);
  }

  /** The operands, or standard input, as whole files. */
  files(): Promise<InputFile[]> {
    return readInputFiles(this.operands);
  }

  /** A further output file, put in place with the rest when the command succeeds. */
  outputFile(path: string): Output {
    const output = new Output(path);
    this.outputs.push(output);
    return output;
  }

  /** `settled.options` replaces what was typed: give it the values in force, and undefined for those that do not apply. */
  runRecord(settled: Partial<Pick<RunRecord, "options" | "shard" | "result">> = {}): RunRecord {
    const recorded = Object.entries(allOptions(this.command))
      .filter(([key, spec]) => !spec.unrecorded && (spec.kind !== "repeatable" || this.given(key)))
      .map(([key]) => [key, this.parsed.options[key]]);
    const options = { ...Object.fromEntries(recorded), ...settled.options };
    return {
      type: "run",
      tool: this.command.name,
      version: VERSION,
      seed: this.drawnSeed,
      ...settled,
      options,
    };
  }

  writeRecord(record: object): void {
    const { type, incomplete } = record as { type?: string; incomplete?: boolean };
    this.wroteIncomplete ||= incomplete === true;
    if (type === "dataset" || type === "end") this.inDataset = type === "dataset";
    this.output.write(recordLine(record));
  }

  /** Writes a whole dataset, with this command's `run` record last. */
  emit(dataset: Dataset, run: RunRecord = this.runRecord()): void {
    for (const record of framedRecords({ ...dataset, records: dataset.records.concat(run) }))
      this.writeRecord(record);
    if (this.output.path === undefined) this.output.flush();
  }

  /**
   * After a signal, whether to put the output in place. Only an interrupted analysis's best so far is kept:
   * anything else would look whole and might not be.
   */
  get isWorthKeeping(): boolean {
    return this.wroteIncomplete === undefined ? hasBestSoFar() : this.wroteIncomplete && !this.inDataset;
  }

  /** Whole datasets that have gone down a pipe would pass for all there are, so one is left open after them. */
  abandon(): void {
    if (this.output.isStaged || this.output.isTerminal) return;
    if (this.inDataset) this.output.flush();
    if (!this.output.lastSent(recordLine(END_RECORD))) return;
    this.output.flush();
    this.writeRecord({ type: "dataset", format: FORMAT, name: `unfinished by ${this.command.name}` });
    this.output.flush();
  }

  commit(): void {
    for (const output of this.outputs) output.close();
    for (const output of this.outputs) output.commit();
  }
}
