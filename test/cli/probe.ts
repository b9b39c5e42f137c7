// A command that does little but use the shared layer, so that its manners can be tried in a real process.
import { setTimeout as sleep } from "node:timers/promises";
import { defineCommand } from "../../src/cli/command.js";
import { interruptibly } from "../../src/cli/signals.js";
import { SEED_OPTION, SHARD_OPTION, shardOf } from "../../src/commands/shared/options.js";
import { createDataset, withRecords } from "../../src/stream/dataset.js";

const ACTS = {
  async copy(context) {
    for await (const dataset of context.datasets()) {
      context.reporter.detail(`copying ${dataset.header.name}`);
      context.emit(dataset, context.runRecord({ shard: shardOf(context.options) }));
      context.reporter.notice("copied");
    }
  },
  async files(context) {
    for (const { bytes } of await context.files()) context.output.write(bytes);
  },
  /** Never lets the event loop turn. */
  async flood(context) {
    for (let count = 1; count <= context.options.maxCount; count++) {
      context.emit(createDataset(`${context.seed()}/${count}`, [{ type: "note", text: "x".repeat(1e5) }]));
    }
    context.reporter.notice("flooded");
    while (context.options.hang);
  },
  async search(context) {
    for await (const dataset of context.datasets()) {
      await interruptibly((signal) => {
        context.reporter.notice("searching");
        return sleep(60_000, undefined, { signal }).catch(() => {});
      });
      context.emit(
        withRecords(dataset, [{ type: "tree", role: "best", newick: "(a,b);", incomplete: true }]),
      );
    }
  },
  /** Takes input while it can be interrupted, and stops without having begun anything. */
  async idle(context) {
    await interruptibly(async (signal) => {
      await ACTS.copy(context);
      context.reporter.notice(`aborted: ${signal.aborted}`);
    });
  },
  /** Meets a signal with a calculation that never ends. */
  async linger({ reporter }) {
    await interruptibly((signal) => {
      reporter.notice("waiting");
      return sleep(60_000, undefined, { signal }).catch(() => {});
    });
    reporter.notice("calculating");
    for (;;);
  },
  async progress({ reporter }) {
    reporter.progress({ fraction: 0, text: "begun" });
    await sleep(150);
    reporter.progress({ fraction: 0.5, text: "best 624" });
    for (const _ of [1, 2]) reporter.warn("odd name \x1b[2J");
  },
  crash: async () => JSON.parse("{"),
  vanish: () => new Promise(() => {}),
};

export default defineCommand({
  name: "mx-probe",
  summary: "try the shared manners",
  description: ["Does as --act says.", ".PP isn't a request, nor is \\fB or 'this'; café → naïve."],
  sections: { "Odd section": ["See mx-other, and mx-probe itself.", "  mx-probe --act copy\n  .dot"] },
  options: {
    act: { kind: "choice", choices: Object.keys(ACTS), default: "copy", describe: "What to do [or: not]." },
    maxCount: { kind: "integer", min: 1, max: 1000, default: 1, describe: "How many. It's a $(limit)." },
    rate: { kind: "number", above: 0, describe: "Isn't `used`." },
    tag: { kind: "repeatable", value: "TEXT", describe: "A tag." },
    notes: { kind: "text", value: "FILE", describe: "A file." },
    hang: { kind: "flag", describe: "Spin at the end." },
    frames: { kind: "flag", default: true, describe: "Leave out frames." },
    ...SEED_OPTION,
    ...SHARD_OPTION,
  },
  examples: [{ command: "mx-other 'a b' | mx-probe --tag x\\y", describe: "Copy." }],
  run: (context) => ACTS[context.options.act](context),
});
