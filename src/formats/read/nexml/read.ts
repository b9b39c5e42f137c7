// Reads a NeXML file (Vos et al. 2012, Syst. Biol. 61: 675), as TreeBASE and Phenoscape give them.
import { DataError } from "../../../model/errors.js";
import { listed } from "../../../model/wording.js";
import { concatenate } from "../concatenate.js";
import type { FileContents, FileTree, ReadOptions } from "../contents.js";
import type { Scanner } from "../text/scanner.js";
import { Annotations } from "../trees/annotations.js";
import { childrenNamed, parseXml, type XmlElement } from "../xml.js";
import { readCharacters } from "./characters.js";
import { NexmlDocument } from "./document.js";
import { readTree } from "./trees.js";

/** The format has no place for ordering, weights or exclusion, so a writer that keeps them makes up its own. */
function warnOfSettings(document: NexmlDocument, block: XmlElement): void {
  const formats = childrenNamed(block, "format");
  const holders = [block, ...formats, ...formats.flatMap((format) => childrenNamed(format, "char"))];
  const properties = holders
    .flatMap((holder) => childrenNamed(holder, "meta"))
    .map(({ attributes }) => attributes.property ?? attributes.rel ?? "");
  const settings = new Set(
    properties.filter((property) => /order|weight|exclu|exset|typeset|wtset/i.test(property)),
  );
  if (settings.size > 0)
    document.warn(
      block,
      `these annotations are not applied: ${listed([...settings])}; use mx-select to order, weight or drop characters`,
    );
}

export async function readNexml(scanner: Scanner, options: ReadOptions): Promise<FileContents> {
  const root = await parseXml(scanner.file, scanner.text);
  if (root.name !== "nexml")
    throw new DataError(`${scanner.file}, line ${root.line}: expected <nexml>, found <${root.name}>`);
  const document = new NexmlDocument(scanner.file, root, scanner.reporter);
  const parts = childrenNamed(root, "characters").flatMap((block) => {
    const matrix = readCharacters(document, block);
    warnOfSettings(document, block);
    const source = `${document.where(block)}: the matrix`;
    return matrix ? { matrix, source, title: block.attributes.label || block.attributes.id, block } : [];
  });
  const matrix =
    parts.length > 0 ? concatenate(parts, scanner.reporter, document.taxaOf(parts[0].block)) : undefined;
  if (matrix !== undefined && options.trees === false) return { matrix, trees: [] };

  const trees: FileTree[] = [];
  const treeFaults: DataError[] = [];
  const annotations = new Annotations(scanner);
  for (const element of childrenNamed(root, "trees").flatMap(({ children }) => children)) {
    if (element.name === "network") document.warn(element, "networks are not read");
    if (element.name !== "tree") continue;
    const fault = scanner.attempt(() => trees.push(readTree(document, element, annotations)));
    if (fault !== undefined) treeFaults.push(fault);
  }
  annotations.report();
  return { matrix, trees, treeFaults };
}
