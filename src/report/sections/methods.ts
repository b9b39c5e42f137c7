// The sections with the methods, and with the script that repeats the analysis.
import { counted } from "../../model/wording.js";
import { type Content, type Html, html, note, type Section } from "../html.js";
import { methodsOf } from "../methods/methods.js";
import type { History } from "../repeat/history.js";
import { fileStem, type Repetition, repetitionOf } from "../repeat/script.js";
import type { Study } from "../study.js";
import { sentence, series } from "../wording.js";
import { saveLink } from "./files.js";

const MOST_SCRIPTS = 10;

function copyButton(id: string, label: string): Html {
  return html`<button type="button" class="scripted" data-copy="${id}">${label}</button>`;
}

export function methodsSection(study: Study, preface?: string): Section | undefined {
  const { paragraphs, references } = methodsOf(study);
  if (paragraphs.length === 0) return undefined;
  const text = [...paragraphs, references.join("\n")].join("\n\n");
  const body = html`${preface && note(preface)}<div id="methods-text" class="prose">${paragraphs.map((paragraph) => html`<p>${paragraph}</p>`)}
${references.length > 0 && html`<h3>References</h3><ul class="references">${references.map((reference) => html`<li>${reference}</li>`)}</ul>`}</div>
<p class="actions">${copyButton("methods-text", "Copy the methods")}${saveLink(`${fileStem(study.dataset.header.name)}-methods.txt`, `${text.trimEnd()}\n`, "Save as text")}</p>`;
  return { id: "methods", title: "Methods", body };
}

function usage(
  history: History,
  { takesFiles, sideFiles, output }: Repetition,
  file: string,
  matrixFile?: string,
): Html {
  const inputs = takesFiles && ` ${matrixFile ?? (history.hasInputTrees ? "FILE..." : "FILE")}`;
  const source = matrixFile
    ? html`, with the matrix from <a href="#files">this page</a>`
    : takesFiles && ", naming what mx-read was given: a stream does not keep the names of its files";
  const check =
    history.datasets === 1 &&
    history.id &&
    html` With the same data, its first line has the id <code>${history.id}</code>.`;
  return html`<p>Run <code>bash ${file}${inputs}</code>${source}.
${sideFiles.length > 0 && `It also reads ${series(sideFiles)}, which the stream does not hold. `}It writes <code>${output}</code>, for <code>mx-report</code>.${check}</p>`;
}

/** `matrixFile` is among the files to save, and will do as the script's input. */
export function repeatSection(histories: readonly History[], matrixFile?: string): Section | undefined {
  const blocks = histories.slice(0, MOST_SCRIPTS).flatMap((history, place): Content[] => {
    const repetition = repetitionOf(history);
    if (repetition === undefined) return [];
    const [id, file] = [`script-${place + 1}`, `${fileStem(history.name)}-repeat.sh`];
    const others = history.datasets > 1 && ` and ${history.datasets - 1} more`;
    return [
      html`${histories.length > 1 && html`<h3>${history.name}${others}</h3>`}<pre id="${id}" tabindex="0">${repetition.script}</pre>
${usage(history, repetition, file, matrixFile)}
${repetition.limits.length > 0 && html`<div class="limits"><h3>What cannot be repeated exactly</h3><ul>${repetition.limits.map((limit) => html`<li>${sentence(limit)}</li>`)}</ul></div>`}
<p class="actions">${copyButton(id, "Copy the script")}${saveLink(file, repetition.script, "Save the script")}</p>`,
    ];
  });
  if (blocks.length === 0) return undefined;
  const more = histories.length - MOST_SCRIPTS;
  return {
    id: "repeat",
    title: "To repeat the analysis",
    body: [
      blocks,
      more > 0 &&
        note(
          `The stream holds ${counted(more, "further pipeline")}; mx-report --dataset N gives that of one dataset.`,
        ),
    ],
  };
}
