// Reads XML into a tree of elements, for NeXML and the parts of a workbook.
import { DataError } from "../../model/errors.js";

/** Names of elements and attributes have lost their prefixes. */
export interface XmlElement {
  name: string;
  attributes: Record<string, string | undefined>;
  children: XmlElement[];
  text: string;
  line: number;
}

/** An element takes some 300 bytes, and Node's heap may be as small as 2 GB. */
const MOST_ELEMENTS = 5_000_000;

const withoutPrefix = (name: string): string => name.slice(name.indexOf(":") + 1);

export function childrenNamed(parent: XmlElement | undefined, name: string): XmlElement[] {
  return parent?.children.filter((child) => child.name === name) ?? [];
}

/** The root element. */
export async function parseXml(file: string, text: string): Promise<XmlElement> {
  const { SaxesParser } = await import("saxes");
  const parser = new SaxesParser();
  const open: XmlElement[] = [{ name: "", attributes: {}, children: [], text: "", line: 1 }];
  const addText = (piece: string): void => {
    const element = open[open.length - 1];
    if (element.children.length === 0 || piece.trim() !== "") element.text += piece;
  };
  let count = 0;
  parser.on("opentag", (tag) => {
    if (++count > MOST_ELEMENTS)
      throw new DataError(`${file} is too large: the limit is 5,000,000 XML elements; export it as NEXUS`);
    const attributes: XmlElement["attributes"] = {};
    for (const key in tag.attributes) attributes[withoutPrefix(key)] = tag.attributes[key];
    const element = { name: withoutPrefix(tag.name), attributes, children: [], text: "", line: parser.line };
    open[open.length - 1].children.push(element);
    open.push(element);
  });
  parser.on("closetag", () => open.pop());
  parser.on("text", addText);
  parser.on("cdata", addText);
  parser.on("error", ({ message }) => {
    const problem = message.replace(/^[\d:]+ |\.$/g, "");
    throw new DataError(
      `${file}, line ${parser.line}, column ${parser.column}: the XML is broken: ${problem}`,
    );
  });
  // Blanks may not stand before the declaration, but mean nothing there.
  parser.write(text.replace(/^(\s*)<\?xml\s[^>]*>/, "$1")).close();
  return open[0].children[0];
}
