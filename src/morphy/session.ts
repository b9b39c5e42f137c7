// What Morphy's commands do. A command that fails leaves the session as it was.
import { consensusOf } from "../consensus/index.js";
import { describeSize, summarise } from "../formats/read/summary.js";
import { formatTreesAsNexus } from "../formats/write/trees.js";
import { parseCharacterList } from "../model/character-list.js";
import { DataError } from "../model/errors.js";
import { formatNewick } from "../model/newick.js";
import { counted } from "../model/wording.js";
import { DEFAULT_CRITERION } from "../parsimony/criterion.js";
import { scoreTrees } from "../parsimony/score/score-trees.js";
import type { SearchResult } from "../parsimony/search/job.js";
import { withBestTrees } from "../parsimony/search/outcome.js";
import { searchTrees } from "../parsimony/search/search-datasets.js";
import { type Dataset, matrixOf, recordsOf, treesOf, withRecords } from "../stream/dataset.js";
import type { TreeRecord } from "../stream/records/index.js";
import { withCharacterSettings } from "../stream/stale.js";
import { readMatrix, readTrees } from "./files.js";
import type { Host } from "./host.js";
import type { Statement } from "./script.js";
import {
  commandDescriptions,
  DEFAULT_SETTINGS,
  isSetting,
  type Settings,
  searchOptionsOf,
} from "./settings.js";

/** The trees in memory. */
interface Memory {
  trees: TreeRecord[];
  /** What the equally short trees had in common, where the search had no room for them all. */
  strictConsensus?: string;
  consensus?: TreeRecord;
  /** A search found them, and they are in no file yet. */
  unsaved?: boolean;
}

const STATUS_COLUMN = 17;

function describeSearch({ score, trees, hits, replicates, stopped }: SearchResult): string {
  const effort = `${counted(hits, "hit")} in ${counted(replicates, "replicate")}`;
  return `length ${score}, ${counted(trees.length, "tree")}, ${effort}${stopped ? "; interrupted, so incomplete" : ""}`;
}

export class MorphySession {
  hasQuit = false;
  private readonly settings: Settings = { ...DEFAULT_SETTINGS };
  private opened: { dataset: Dataset; file: string; reordered?: boolean } | undefined;
  private memory: Memory = { trees: [] };

  /** `seed` is that of the first search. Each later one takes the next number, and so tries other sequences. */
  constructor(
    private readonly host: Host,
    private seed: number,
  ) {}

  /** The trees that would be lost if the session ended now. */
  get unsavedTrees(): readonly TreeRecord[] {
    return this.memory.unsaved ? this.memory.trees : [];
  }

  async execute({ name, value }: Statement): Promise<void> {
    if (isSetting(name)) Object.assign(this.settings, { [name]: value });
    else if (name === "ordered" || name === "unordered") this.setOrdering(name, String(value));
    else await this[name](String(value));
  }

  protected cd(path: string): void {
    this.host.changeFolder(path);
  }

  protected async open(path: string): Promise<void> {
    const { host } = this;
    const { dataset, trees } = await readMatrix(await host.read(path), host.reporter);
    if (this.opened?.reordered)
      host.reporter.warn(
        `earlier ordered= and unordered= do not carry over: ${path} is ordered as it says itself`,
      );
    this.opened = { dataset, file: host.identify(path) };
    this.memory = { trees };
    host.reporter.notice(`${path}: ${describeSize(withRecords(dataset, trees))}`);
  }

  protected async gettrees(path: string): Promise<void> {
    const { host } = this;
    const taxa = this.taxa();
    this.memory = { trees: await readTrees(await host.read(path), taxa, host.reporter) };
    host.reporter.notice(`${path}: ${counted(this.memory.trees.length, "tree")}`);
  }

  protected async heuristic(): Promise<void> {
    const { host, settings, seed } = this;
    const { dataset } = this.matrix();
    const starts = settings.addseq === "none" ? this.trees("addseq=none has nothing to swap") : [];
    const result = await host.interruptibly((signal) =>
      searchTrees(
        withRecords(dataset, starts),
        { ...searchOptionsOf(settings), seed },
        { signal, threads: host.threads, reporter: host.reporter },
      ),
    );
    this.seed++;
    // A swap that is cut short has not reached all of its starting trees, which must not be lost for no gain.
    const found = result.score ?? Number.POSITIVE_INFINITY;
    if (
      result.stopped &&
      (result.trees.length === 0 || this.lengthsOf(starts).some((length) => length <= found))
    ) {
      host.print("interrupted with no shorter tree; the trees in memory are as they were\n");
      return;
    }
    const trees = treesOf(withBestTrees(dataset, result));
    this.memory = { trees, strictConsensus: result.strictConsensus, unsaved: true };
    host.print(`${describeSearch(result)} (seed ${seed})\n`);
    if (result.bufferFull)
      host.reporter.warn(`there are more equally short trees than treelimit=${settings.treelimit} keeps`);
  }

  protected scoretrees(): void {
    const trees = this.trees("there is nothing to score");
    const lines = this.lengthsOf(trees).map((length, at) => {
      const { name } = trees[at];
      const shown = Number.isFinite(length) ? length : "infinite";
      return `tree ${at + 1}${name === undefined ? "" : ` (${name})`}: length ${shown}\n`;
    });
    this.host.print(lines.join(""));
  }

  protected async consensus(): Promise<void> {
    const { host, memory } = this;
    const trees = this.trees("there is no consensus to make").map(({ newick }) => newick);
    const { tree, groupCount } = consensusOf(trees.concat(memory.strictConsensus ?? []), {
      taxa: this.taxa(),
    });
    const newick = formatNewick(tree);
    memory.consensus = { type: "tree", role: "consensus", name: "consensus", newick };
    host.print(
      `strict consensus of ${counted(trees.length, "tree")}: ${counted(groupCount, "group")}\n${newick}\n`,
    );
    if (host.isTerminal) host.print((await import("../plot/tree/text-tree.js")).treeAsText(tree));
  }

  protected save(path: string): void {
    const { host, memory } = this;
    const trees = this.trees("there is nothing to save");
    if (host.identify(path) === this.matrix().file)
      throw new DataError(`${path} holds the open matrix; save the trees under another name`);
    host.write(path, formatTreesAsNexus(trees.concat(memory.consensus ?? [])));
    memory.unsaved = false;
    const consensus = memory.consensus ? ", then the consensus," : "";
    host.reporter.notice(`saved ${counted(trees.length, "tree")}${consensus} to ${path}`);
  }

  protected status(): void {
    const { host, opened, memory, settings, seed } = this;
    const rows = Object.entries({ folder: host.folder, ...settings, "next seed": seed });
    const line = ([heading, value]: [string, unknown]): string =>
      `${heading.padEnd(STATUS_COLUMN)} ${value}\n`;
    const data = opened
      ? summarise(withRecords(opened.dataset, memory.trees))
      : line(["dataset", "none open"]);
    host.print(data + rows.map(line).join(""));
  }

  protected help(): void {
    const lines = commandDescriptions().map(([usage, meaning]) => `${usage}\n    ${meaning}\n`);
    this.host.print(
      `${lines.join("")}Any unambiguous start of a name will do, in any case. More: man mx-morphy\n`,
    );
  }

  protected quit(): void {
    this.hasQuit = true;
  }

  private setOrdering(name: "ordered" | "unordered", list: string): void {
    const opened = this.matrix();
    // Parsed here first, so that a fault is reported under the command's name and not a flag's.
    parseCharacterList(list, matrixOf(opened.dataset), name);
    opened.dataset = withCharacterSettings(opened.dataset, { [name]: list });
    opened.reordered = true;
  }

  private lengthsOf(trees: readonly TreeRecord[]): number[] {
    if (trees.length === 0) return [];
    const criterion = { ...DEFAULT_CRITERION, gap: this.settings.gap };
    const scored = scoreTrees(withRecords(this.matrix().dataset, trees), criterion, {
      reporter: this.host.reporter,
    });
    return treesOf(scored).map(({ score }) => score ?? Number.POSITIVE_INFINITY);
  }

  private matrix(): NonNullable<MorphySession["opened"]> {
    if (this.opened === undefined) throw new DataError("no matrix is open; use open=FILE first");
    return this.opened;
  }

  private taxa(): string[] {
    return recordsOf(this.matrix().dataset, "taxon").map(({ name }) => name);
  }

  private trees(consequence: string): TreeRecord[] {
    this.matrix();
    if (this.memory.trees.length > 0) return this.memory.trees;
    throw new DataError(
      `no trees are in memory, so ${consequence}; use gettrees=FILE, or heuristic with addseq=asis or random`,
    );
  }
}
