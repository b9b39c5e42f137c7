// The page's style sheet: for a laptop, then for a phone, then for paper.

export const STYLE = `
:root { --ink: #1c2126; --soft: #58616b; --rule: #d9dde2; --wash: #f4f6f8; --accent: #0b5d96; --chosen: #c2185b; color-scheme: light; }
* { box-sizing: border-box; }
html { scroll-padding-top: 3.2rem; -webkit-text-size-adjust: 100%; }
body { margin: 0; background: #fff; color: var(--ink); font: 15px/1.5 system-ui, "Segoe UI", Arial, sans-serif; overflow-wrap: break-word; }
header, main, footer, nav div { max-width: 70rem; margin: 0 auto; padding: 0 1.5rem; }
header { padding-top: 1.6rem; padding-bottom: .4rem; }
h1 { margin: 0; font-size: 1.9rem; line-height: 1.2; }
h2 { margin: 0 0 .7rem; font-size: 1.3rem; }
h3 { margin: 1rem 0 .3rem; font-size: 1rem; }
p { margin: .6rem 0; max-width: 52rem; }
a { color: var(--accent); text-underline-offset: .15em; }
:focus-visible { outline: 2px solid var(--accent); outline-offset: 2px; }
small, .note, .hint, figcaption, footer, .subtitle, output { color: var(--soft); font-size: .87rem; }
.subtitle { margin: .2rem 0 1rem; }
code, pre { font: .87rem/1.55 ui-monospace, Menlo, Consolas, monospace; }
pre { margin: .6rem 0; padding: .8rem 1rem; background: var(--wash); border-radius: 6px; white-space: pre-wrap; overflow-wrap: anywhere; }
html:not(.scripts) .scripted { display: none; }

.numbers { display: flex; flex-wrap: wrap; gap: .6rem 2rem; margin: 0 0 1rem; }
.numbers dt { color: var(--soft); font-size: .8rem; }
.numbers dd { margin: 0; font-size: 1.3rem; font-weight: 600; line-height: 1.2; }
.caveats, .limits { margin: .8rem 0; padding: .7rem 1rem; background: #fff7e6; border-left: 4px solid #c77700; }
.caveats h2, .limits h3 { margin: 0; font-size: 1rem; }
.caveats ul, .limits ul { margin: .2rem 0 0; padding-left: 1.2rem; }
.clear { color: #1b6b45; font-size: .87rem; }
nav { position: sticky; top: 0; z-index: 3; background: #fff; border-bottom: 1px solid var(--rule); }
nav div { display: flex; gap: 1.3rem; overflow-x: auto; }
nav a { padding: .6rem 0; white-space: nowrap; text-decoration: none; font-size: .9rem; outline-offset: -2px; }
nav a:hover { text-decoration: underline; }
section { padding: 1.5rem 0; border-bottom: 1px solid var(--rule); }
footer { padding-top: 1rem; padding-bottom: 2rem; }

.table { width: fit-content; max-width: 100%; margin: .8rem 0; overflow: auto; border-block: 1.5px solid var(--ink); }
.table.long { max-height: 31rem; margin-bottom: 0; }
.rows { margin-top: .2rem; }
table { border-collapse: separate; border-spacing: 0; font-size: .88rem; font-variant-numeric: tabular-nums; }
th, td { padding: .22rem .8rem; text-align: left; vertical-align: top; }
th { position: sticky; top: 0; background: #fff; border-bottom: 1px solid var(--ink); vertical-align: bottom; }
th button { all: unset; cursor: pointer; }
th button:focus-visible { outline: 2px solid var(--accent); }
th[aria-sort=ascending] button::after { content: " ↑"; }
th[aria-sort=descending] button::after { content: " ↓"; }
.n { text-align: right; }
td.n { white-space: nowrap; }
td small { display: block; }
tbody tr:nth-child(even) { background: var(--wash); }
.bar { float: left; display: flex; width: 11rem; height: .7rem; margin: .3rem .6rem 0 0; box-shadow: inset 0 0 0 1px var(--rule); }
td:has(.bar) { min-width: 16.5rem; }
.bar span { background: var(--accent); }
.bar span + span { background: #a9cbe4; }
details { margin: .6rem 0; }
summary { width: fit-content; color: var(--accent); cursor: pointer; }
.changes { columns: 26rem; font-size: .88rem; }
.changes h3 { margin: 0; padding-top: .7rem; font-size: inherit; break-after: avoid; }
.changes ul { margin: 0; padding: 0; list-style: none; }
.changes li, .references li { padding-left: 1.5em; text-indent: -1.5em; break-inside: avoid; }
.prose { max-width: 46rem; font: 1.05rem/1.6 Georgia, "Times New Roman", serif; }
.references { margin: 0; padding: 0; list-style: none; font-size: .92rem; }
.actions { display: flex; gap: 1rem; align-items: baseline; }
.actions button, #panel button.close, input, select { padding: .35rem .6rem; border: 1px solid #8b949e; border-radius: 5px; background: #fff; color: inherit; font: inherit; }
button { cursor: pointer; }
figcaption .save { white-space: nowrap; }

figure { min-width: 0; margin: .8rem 0; }
.frame { overflow-x: auto; }
.drawing { max-width: 100%; }
.drawing svg, .drawing img { display: block; width: 100%; height: auto; overflow: visible; }
.scripts .explorer { display: grid; grid-template-columns: fit-content(calc(100% - 22.5rem)) minmax(21rem, 1fr); column-gap: 1.5rem; }
.explorer figure { margin: 0; }
.explorer figcaption { contain: inline-size; }
.fields { display: grid; grid-template-columns: repeat(auto-fit, minmax(13rem, 1fr)); column-gap: 1rem; }
.explorer .frame { padding-right: 2.5rem; }
aside { position: sticky; top: 3.2rem; order: 1; align-self: start; display: flex; flex-direction: column; gap: .6rem; max-height: calc(100vh - 4rem); font-size: .9rem; }
label { display: block; font-weight: 600; }
input, select { display: block; width: 100%; height: 2.2rem; font-weight: 400; }
output { display: block; min-height: .5rem; }
#key { max-height: 30vh; overflow: auto; }
#key p { margin: .4rem 0; }
#key ul, #panel ul { margin: 0; padding: 0; list-style: none; }
#key ul { display: flex; flex-wrap: wrap; column-gap: 1.2rem; }
#key li span { display: inline-block; width: 1.5rem; margin-right: .4rem; border-top: 4px solid; vertical-align: middle; }
#panel { min-height: 0; padding: .7rem .9rem; overflow: auto; background: var(--wash); border-radius: 6px; }
#panel h3, #panel p { margin: 0; }
#panel h4 { margin: .7rem 0 .1rem; font-size: inherit; }
#panel dl { display: flex; flex-wrap: wrap; gap: .2rem 1.2rem; margin: .3rem 0 0; }
#panel dt { color: var(--soft); font-size: .8rem; }
#panel dd { margin: 0; font-weight: 600; }
#panel li { display: flex; flex-wrap: wrap; column-gap: .8rem; padding: .25rem 0; border-top: 1px solid var(--rule); }
#panel button.close { float: right; padding: 0 .5rem; }
.scripts .explorer :is([data-node], [data-tip], .target) { cursor: pointer; }
.target { stroke: transparent; stroke-width: 7; fill: none; }
.target:hover { stroke: #c2185b30; }
[data-node].chosen { fill: var(--chosen); stroke: #fff; r: 3.2px; }
.target.chosen { stroke: #c2185b40; }
[data-tip].within { fill: var(--chosen); }
[data-tip].found { fill: #000; stroke: #ffe14d; stroke-width: 5px; stroke-linejoin: round; paint-order: stroke; }

@media screen and (max-width: 760px) {
  header, main, footer, nav div { padding-inline: 1rem; }
  .numbers { gap: .5rem 1.4rem; }
  .numbers dd { font-size: 1.1rem; }
  .scripts .explorer { display: flex; flex-direction: column; }
  aside { display: contents; }
  input, select { font-size: 16px; }
  #panel { order: 1; }
  #panel:has(h3) { position: sticky; bottom: 0; z-index: 2; max-height: 42vh; box-shadow: 0 -2px 10px #0003; }
  .explorer .frame { padding-right: 1.2rem; }
  th, td { padding-inline: .45rem; }
  td:not(.n) { min-width: 7rem; }
  td:not(.n):last-child { min-width: 14rem; }
  .bar { width: 3rem; }
  td:has(.bar) { min-width: 7.6rem; }
}

@page { margin: 16mm; }
@media print {
  body { font-size: 10pt; print-color-adjust: exact; }
  header, main, footer { max-width: none; padding-inline: 0; }
  nav, .actions, figcaption .save, #files, #panel, .fields, .rows, aside:has(#key:empty) { display: none; }
  .scripts .explorer { display: block; }
  aside, th { position: static; }
  /* Chromium repeats no table heading that holds a button. */
  th button { display: contents; }
  section { padding: .8rem 0; border: 0; }
  h2, h3, summary, aside { break-after: avoid; }
  thead, tr, pre, .caveats, figure:not(:has(.tall)) { break-inside: avoid; }
  a, summary { color: inherit; text-decoration: none; }
  summary { font-weight: 600; list-style: none; }
  ::details-content { content-visibility: visible; }
  .table, .table.long, .frame, #key { max-height: none; overflow: visible; }
  table, .changes, pre, code, small, .note, figcaption, .references { font-size: 8.5pt; }
  th, td { padding: .1rem .5rem; }
  .prose { max-width: none; font-size: 10.5pt; }
  .changes { columns: 2; }
  .drawing { min-width: 0 !important; zoom: .8; }
  .numbers { column-gap: 1.2rem; }
  .numbers dd { font-size: 11pt; }
  .drawing:not(.tall) :is(svg, img) { max-height: 280mm; }
}
`;
