// Reads a NeXML <tree>, which is a list of nodes and a list of edges.
import { isTip, preorder, type TreeNode } from "../../../model/tree.js";
import type { FileTree } from "../contents.js";
import { parseDecimal } from "../text/scanner.js";
import type { Annotations } from "../trees/annotations.js";
import { childrenNamed, type XmlElement } from "../xml.js";
import type { NexmlDocument } from "./document.js";

function propertiesOf(element: XmlElement): [key: string, value: string][] {
  return childrenNamed(element, "meta").flatMap(({ attributes: { property, content }, text }) =>
    property ? [[property.replace(/^.*:/, ""), content ?? text.trim()] as [string, string]] : [],
  );
}

export function readTree(document: NexmlDocument, tree: XmlElement, annotations: Annotations): FileTree {
  const elements = childrenNamed(tree, "node");
  const nodes = new Map(
    elements.map(({ attributes }): [string | undefined, TreeNode] => [attributes.id, { children: [] }]),
  );
  const edges = new Map<TreeNode, XmlElement>();
  const nodeAt = (edge: XmlElement, end: "source" | "target"): TreeNode => {
    const node = nodes.get(edge.attributes[end]);
    if (node === undefined) throw document.error(edge, `the ${end} of this edge is not a node of the tree`);
    return node;
  };
  for (const edge of tree.children.filter(({ name }) => name === "edge" || name === "rootedge")) {
    const node = nodeAt(edge, "target");
    const { length, source } = edge.attributes;
    node.length = parseDecimal(length ?? "");
    if (length && length !== "NaN" && node.length === undefined)
      throw document.error(edge, `expected a branch length, found "${length}"`);
    if (source === undefined) continue;
    if (edges.has(node)) throw document.error(edge, "two edges lead to one node, so this is not a tree");
    edges.set(node, edge);
    nodeAt(edge, "source").children.push(node);
  }
  const root = [...nodes.values()].find((node) => !edges.has(node));
  if (root === undefined || preorder(root).length < elements.length)
    throw document.error(tree, "the edges do not join the nodes into one tree");
  for (const element of elements) {
    const node = nodes.get(element.attributes.id) as TreeNode;
    const { otu, label } = element.attributes;
    if (isTip(node)) node.name = document.taxonOf(element, label);
    else {
      node.name = label || (otu && document.taxonOf(element));
      const edge = edges.get(node);
      annotations.label(node, [...propertiesOf(element), ...(edge ? propertiesOf(edge) : [])]);
    }
  }
  const { label, id } = tree.attributes;
  return { name: label || id, root, where: () => document.where(tree), firstNumber: 1, translated: true };
}
