// What the parts of a NeXML file share: its taxa, and the wording of messages.
import { DataError } from "../../../model/errors.js";
import { nameKey } from "../../../model/names.js";
import type { Reporter } from "../../../model/reporter.js";
import { childrenNamed, type XmlElement } from "../xml.js";

export class NexmlDocument {
  private readonly names = new Map<string | undefined, string>();
  private readonly lists = new Map<string | undefined, string[]>();
  private readonly told = new Set<string>();

  constructor(
    readonly file: string,
    root: XmlElement,
    private readonly reporter: Reporter,
  ) {
    for (const otus of childrenNamed(root, "otus")) this.lists.set(otus.attributes.id, this.readTaxa(otus));
  }

  where(element: XmlElement): string {
    return `${this.file}, line ${element.line}`;
  }

  error(element: XmlElement, problem: string): DataError {
    return new DataError(`${this.where(element)}: ${problem}`);
  }

  /** Each problem is told once, where it first comes. */
  warn(element: XmlElement, problem: string): void {
    if (!this.told.has(problem)) this.reporter.warn(`${this.where(element)}: ${problem}`);
    this.told.add(problem);
  }

  /** The taxa that a <characters> or <trees> element speaks of. */
  taxaOf(block: XmlElement): readonly string[] {
    return this.lists.get(block.attributes.otus) ?? [];
  }

  /** The taxon of a <row> or a <node>. A node that is linked to none may go by its own label. */
  taxonOf(element: XmlElement, label?: string): string {
    const name = this.names.get(element.attributes.otu) ?? (label || undefined);
    if (name === undefined)
      throw this.error(element, `there is no <otu> with the id "${element.attributes.otu ?? ""}"`);
    return name;
  }

  private readTaxa(otus: XmlElement): string[] {
    const seen = new Set<string>();
    return childrenNamed(otus, "otu").map((otu) => {
      const { id, label } = otu.attributes;
      const name = label?.trim() || id;
      if (!name) throw this.error(otu, "this <otu> has no id");
      if (seen.has(nameKey(name)))
        throw this.error(otu, `taxon "${name}" occurs twice; rename or remove one`);
      seen.add(nameKey(name));
      this.names.set(id, name);
      return name;
    });
  }
}
