// Puts a report's parts into one page.
import { createHash } from "node:crypto";
import { VERSION } from "../../stream/records/index.js";
import { type Content, Html, html, type Section } from "../html.js";
import { CONVENIENCES } from "./conveniences.js";
import { EXPLORER } from "./explorer.js";
import { STYLE } from "./style.js";

export interface PageParts {
  title: string;
  subtitle: string;
  /** What stands above the sections. */
  head: Content;
  sections: readonly (Section | undefined)[];
}

const SCRIPT = `"use strict";${CONVENIENCES}${EXPLORER}`;

export function pageOf({ title, subtitle, head, sections }: PageParts): string {
  const present = sections.filter((section) => section !== undefined);
  // The browser itself then sees to it that nothing is fetched, and that no other script runs.
  const hash = createHash("sha256").update(SCRIPT).digest("base64");
  const policy = `default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-${hash}'`;
  return html`<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="generator" content="mx ${VERSION}">
<title>${title}</title><link rel="icon" href="data:,">
<style>${new Html(STYLE)}</style></head><body>
<header><h1>${title}</h1><p class="subtitle">${subtitle}</p>${head}</header>
<nav aria-label="Sections"><div>${present.map(({ id, title }) => html`<a href="#${id}">${title}</a>`)}</div></nav>
<main>${present.map(({ id, title, body }) => html`<section id="${id}"><h2>${title}</h2>\n${body}</section>\n`)}</main>
<footer>Made by mx-report ${VERSION}. This file is complete in itself, and fetches nothing.</footer>
<script>${new Html(SCRIPT)}</script></body></html>
`.markup;
}
