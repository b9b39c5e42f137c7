// Builds HTML in which all that is not marked as markup stays text.

export class Html {
  constructor(readonly markup: string) {}
}

/** Falsy values other than 0 give nothing, so that `condition && html` works. */
export type Content = Html | string | number | false | null | undefined | readonly Content[];

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

export function markupOf(content: Content): string {
  if (content instanceof Html) return content.markup;
  if (typeof content === "number") return String(content);
  if (Array.isArray(content)) return content.map(markupOf).join("");
  if (content === false || content === null || content === undefined) return "";
  return String(content).replace(/[&<>"]|[^\P{Cc}\n\t]/gu, (sign) => ENTITIES[sign] ?? "\ufffd");
}

/** Attribute values must stand in double quotes. */
export function html(parts: TemplateStringsArray, ...values: Content[]): Html {
  let markup = parts[0];
  for (let place = 0; place < values.length; place++) markup += markupOf(values[place]) + parts[place + 1];
  return new Html(markup);
}

/** Data for the page's script. With no "<" in it, nothing can close the element. */
export function jsonElement(id: string, data: unknown): Html {
  const text = new Html(JSON.stringify(data).replaceAll("<", "\\u003c"));
  return html`<script type="application/json" id="${id}">${text}</script>`;
}

export function dataUrl(text: string, type: string): string {
  return `data:${type};charset=utf-8;base64,${Buffer.from(text).toString("base64")}`;
}

export interface Section {
  id: string;
  title: string;
  body: Content;
}

const ROWS_WITHOUT_SCROLLING = 24;

/** A heading that starts with "#" is of a column of numbers. */
export function table(caption: string, headings: readonly string[], rows: readonly Content[][]): Html {
  const look = headings.map((heading) => new Html(heading.startsWith("#") ? ' class="n"' : ""));
  const head = headings.map(
    (heading, at) => html`<th scope="col"${look[at]}>${heading.replace(/^#/, "")}</th>`,
  );
  const body = rows.map(
    (row) => html`<tr>${row.map((cell, at) => html`<td${look[at]}>${cell}</td>`)}</tr>\n`,
  );
  const isLong = rows.length > ROWS_WITHOUT_SCROLLING;
  // Many systems show no scroll bar until it is used.
  const count = isLong && html`<p class="note rows">The table scrolls, and has ${rows.length} rows.</p>`;
  return html`<div class="table${isLong && " long"}" role="region" tabindex="0" aria-label="${caption}"><table>
<thead><tr>${head}</tr></thead><tbody>${body}</tbody></table></div>${count}`;
}

export function folded(summary: string, body: Content): Html {
  return html`<details><summary>${summary}</summary>${body}</details>`;
}

export function note(text: Content): Html {
  return html`<p class="note">${text}</p>`;
}

export function taxonName(name: string): Html {
  return html`<i>${name.replaceAll("_", " ")}</i>`;
}
