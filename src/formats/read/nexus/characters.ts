// Reads a CHARACTERS or DATA block.
import { GAP, MISSING } from "../../../model/cells.js";
import { sizeProblem } from "../limits.js";
import type { Scanner } from "../text/scanner.js";
import { isAssumption, readStrayCommand } from "./assumptions.js";
import { CharacterBlock, type NexusFile } from "./character-block.js";
import { readCommaList } from "./character-list.js";
import { atCommandEnd, dimension, readCommands, readSettings } from "./commands.js";
import { type Format, readFormat, reversesGap } from "./format.js";
import { Labels } from "./labels.js";
import { readMatrix } from "./matrix.js";
import { linkedTaxa, readTaxonLabels, TaxonList } from "./taxa.js";

class CharactersReader {
  private readonly format: Format;
  private readonly labels: Labels;
  private title: string | undefined;
  private taxaTitle: string | undefined;
  private ownTaxa: TaxonList | undefined;
  private taxonCount: number | undefined;
  private characterCount: number | undefined;
  private eliminated: number[] = [];
  /** The places of commands that belong in ASSUMPTIONS, and must wait for the matrix. */
  private readonly assumptionsAt: number[] = [];
  private block: CharacterBlock | undefined;

  constructor(
    private readonly scanner: Scanner,
    private readonly file: NexusFile,
    private bringsTaxa: boolean,
  ) {
    this.format = { at: scanner.at, datatype: "standard" };
    this.labels = new Labels(scanner);
  }

  read(): void {
    const { scanner } = this;
    readCommands(
      scanner,
      {
        ...this.labels.commandReaders(),
        title: () => {
          this.title = scanner.word(";");
        },
        link: () => {
          this.taxaTitle = readSettings(scanner).get("taxa");
        },
        taxlabels: (at) => {
          this.ownTaxa = new TaxonList(readTaxonLabels(scanner, this.taxonCount, at));
        },
        dimensions: (at) => this.readDimensions(at),
        format: () => readFormat(scanner, this.format),
        eliminate: () => this.readEliminate(),
        options: (at) => {
          this.assumptionsAt.push(at);
          readSettings(scanner);
        },
        matrix: (at) => this.readMatrix(at),
      },
      (name, at) => {
        if (isAssumption(name)) this.assumptionsAt.push(at);
        else if (!/^(ids|blockid)$/.test(name))
          scanner.warn(`${name.toUpperCase()} is not understood, and is passed over`, at);
      },
    );
    this.finish();
    const end = scanner.at;
    for (const at of this.assumptionsAt) {
      scanner.at = at;
      readStrayCommand(scanner, this.file, this.block);
    }
    scanner.at = end;
  }

  private readDimensions(at: number): void {
    const settings = readSettings(this.scanner);
    this.bringsTaxa ||= settings.has("newtaxa");
    this.taxonCount = dimension(this.scanner, settings, "ntax", at) ?? this.taxonCount;
    this.characterCount = dimension(this.scanner, settings, "nchar", at) ?? this.characterCount;
    const taxa = this.taxonCount ?? this.file.taxonLists.at(-1)?.names.length ?? 1;
    const tooLarge = sizeProblem(taxa, this.characterCount ?? 1);
    if (tooLarge !== undefined) throw this.scanner.error(tooLarge, at);
  }

  private readEliminate(): void {
    this.eliminated = readCommaList(this.scanner, {
      count: this.characterCount ?? 0,
      named: () => undefined,
      problem: (message, at) => this.scanner.warn(message, at),
    });
  }

  private readMatrix(at: number): void {
    const { scanner, file, format, labels, characterCount } = this;
    if (characterCount === undefined) throw scanner.error("MATRIX needs DIMENSIONS NCHAR=… before it", at);
    if (this.block !== undefined)
      throw scanner.error("this block has a second MATRIX; give it a block of its own", at);
    const linked = linkedTaxa(file.taxonLists, this.taxaTitle);
    if (characterCount === 0) {
      this.readBareNames(at, this.ownTaxa ?? (this.bringsTaxa ? undefined : linked));
      return;
    }
    file.reversesGap ||= reversesGap(format);
    if (file.swapGapMissing && reversesGap(format))
      [format.gap, format.missing] = [format.missing ?? GAP, MISSING];
    const namesItsRows = !format.transpose && format.labels !== false;
    const taxa = this.ownTaxa ?? (this.bringsTaxa && namesItsRows ? undefined : linked);
    const taxonCount = this.taxonCount ?? taxa?.names.length;
    if (taxa !== undefined && (taxonCount ?? 0) > taxa.names.length)
      throw scanner.error(`NTAX is ${taxonCount}, but TAXLABELS lists ${taxa.names.length} names`, at);
    const matrix = readMatrix(scanner, { taxonCount, characterCount, format, labels, taxa });
    if (scanner.peek() === "") scanner.warn('the matrix lacks its closing ";"');
    const own = taxa ?? new TaxonList(matrix.taxa.map(({ name }) => name));
    // After a TAXA block of the same taxa, numbers still follow that block.
    const isNew = linked === undefined || own.names.some((name) => linked.named(name) === undefined);
    if (isNew) file.taxonLists.push(own);
    this.block = new CharacterBlock(scanner, matrix, { at, title: this.title, taxa: own }, file.userTypes);
  }

  /** Programs that save only taxa and trees write NCHAR=0, and a MATRIX of names or of nothing. */
  private readBareNames(at: number, known: TaxonList | undefined): void {
    const { scanner, file } = this;
    const names: string[] = [];
    while (!atCommandEnd(scanner)) names.push(scanner.requireWord(";", "a taxon's name"));
    if (names.length > (this.taxonCount ?? known?.names.length ?? names.length))
      throw scanner.error("NCHAR is 0, but the matrix has more than names in it; correct NCHAR", at);
    const taxa = known ?? new TaxonList(names);
    if (taxa.names.length > 0 && !file.taxonLists.includes(taxa)) file.taxonLists.push(taxa);
  }

  private finish(): void {
    const { block, file, labels } = this;
    if (this.characterCount === 0) {
      file.emptyTitles.push(this.title);
      this.scanner.notice("a block has no characters, and is passed over", this.format.at);
      return;
    }
    if (block === undefined) {
      const earlier = file.blocks.at(-1);
      const count = earlier?.matrix.characters.length;
      // Some files keep the labels of their DATA in a block of their own.
      const onlyLabels =
        labels.characters.size + labels.states.size > 0 && (this.characterCount ?? count) === count;
      if (earlier !== undefined && onlyLabels) labels.applyTo(earlier.matrix);
      else this.scanner.warn("a block of characters has no MATRIX, and is passed over", this.format.at);
      return;
    }
    labels.applyTo(block.matrix);
    for (const position of this.eliminated) block.matrix.characters[position].excluded = true;
    file.blocks.push(block);
  }
}

/** A CHARACTERS block, or with `bringsTaxa` a DATA block. */
export function readCharactersBlock(scanner: Scanner, file: NexusFile, bringsTaxa: boolean): void {
  new CharactersReader(scanner, file, bringsTaxa).read();
}
