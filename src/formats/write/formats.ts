// Says what each output format can hold.
import { extname } from "node:path";
import { UsageError } from "../../model/errors.js";
import { SUBJECTS, type Subject } from "./subjects.js";

interface FormatRules {
  subjects: readonly Subject[];
  extensions: readonly string[];
  /** One file can hold many datasets. */
  stacks?: boolean;
}

const RULES = {
  newick: {
    subjects: ["trees", "witnesses"],
    extensions: [".nwk", ".newick", ".tre", ".tree", ".trees"],
    stacks: true,
  },
  nexus: { subjects: ["matrix", "trees", "witnesses", "distances"], extensions: [".nex", ".nexus", ".nxs"] },
  tnt: { subjects: ["matrix", "trees", "witnesses"], extensions: [".tnt", ".ss"] },
  phylip: { subjects: ["matrix", "distances"], extensions: [".phy", ".phylip"] },
  csv: { subjects: SUBJECTS, extensions: [".csv"], stacks: true },
  tsv: { subjects: SUBJECTS, extensions: [".tsv", ".tab"], stacks: true },
  bits: { subjects: ["matrix"], extensions: [], stacks: true },
  mrbayes: { subjects: ["matrix"], extensions: [] },
  beast: { subjects: ["matrix"], extensions: [] },
  mcmctree: { subjects: ["matrix", "trees"], extensions: [] },
} satisfies Record<string, FormatRules>;

export type ExportFormat = keyof typeof RULES;
export const EXPORT_FORMATS = Object.keys(RULES) as ExportFormat[];

export function rulesOf(format: ExportFormat): FormatRules {
  return RULES[format];
}

/** The format that a file's extension stands for. */
export function formatOfPath(path: string | undefined): ExportFormat {
  const extension = extname(path ?? "").toLowerCase();
  const format = EXPORT_FORMATS.find((known) => rulesOf(known).extensions.includes(extension));
  if (format !== undefined) return format;
  if ([".pdf", ".svg", ".png", ".html"].includes(extension)) {
    const maker = extension === ".html" ? "mx-report" : "mx-plot";
    throw new UsageError(`a ${extension} file comes from ${maker}; for text under that name, give --to`);
  }
  const reason = path === undefined ? "" : `"${path}" does not say what format it is; `;
  throw new UsageError(`${reason}choose a format with --to ${EXPORT_FORMATS.join("|")}`);
}

export function checkSubject(format: ExportFormat, subject: Subject | undefined): void {
  const { subjects } = rulesOf(format);
  if (subject === undefined || subjects.includes(subject)) return;
  throw new UsageError(
    `--to ${format} cannot hold ${subject}, only ${subjects.join(" or ")}; use --to csv or tsv`,
  );
}
