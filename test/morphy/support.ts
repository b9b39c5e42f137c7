import { spawn } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { randomBelow, randomFor } from "../../src/model/random.js";
import { ENVIRONMENT, scratchFolder, shell } from "../support/run.js";

export function nexus(rows) {
  const entries = Object.entries(rows);
  return [
    "#NEXUS",
    `begin data; dimensions ntax=${entries.length} nchar=${entries[0][1].length};`,
    'format symbols="012" gap=- missing=?; matrix',
    ...entries.map(([name, row]) => `${name} ${row}`),
    "; end;",
    "begin sets; charset tail = 1-2; charset status = 3; end;\n",
  ].join("\n");
}

/** Random states, so that swapping and the ratchet have something to find. */
function noisyRows(taxa, characters) {
  const random = randomFor(1, "noisy");
  const row = () => Array.from({ length: characters }, () => "0101012-?"[randomBelow(random, 9)]).join("");
  return Object.fromEntries(Array.from({ length: taxa }, (_, taxon) => [`t${taxon + 1}`, row()]));
}

/**
 * On ladder.tre, the characters of small.nex have these lengths:
 * inapplicable 1 1 1 1 = 4; missing 1 1 1 0 = 3; state 1 1 1 2 = 5. Ordering adds a step to each of the first three.
 */
export function workspace() {
  const folder = scratchFolder();
  const write = (name, text) => writeFileSync(join(folder, name), text);
  write("small.nex", nexus({ A: "0001", B: "000-", C: "200-", D: "220-", E: "2221", F: "2221" }));
  write("ladder.tre", "(A,(B,(C,(D,(E,F)))));\n");
  write("noisy.nex", nexus(noisyRows(24, 30)));
  return {
    folder,
    write,
    read: (name) => readFileSync(join(folder, name), "utf8"),
    run: (script, flags = "--seed 1") => shell(`mx-morphy ${flags}`, { input: script, cwd: folder }),
  };
}

export function lengthsIn(text) {
  return [...text.matchAll(/length ([\d.]+)/g)].map(([, length]) => Number(length));
}

/** A running process, whose two outputs are read as one. */
export function start(program, args, cwd) {
  const child = spawn(program, args, { cwd, env: { ...ENVIRONMENT, TERM: "xterm", SHELL: "/bin/sh" } });
  onTestFinished(() => void child.kill("SIGKILL"));
  let unread = "";
  let changed = () => {};
  let ended = false;
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding("utf8").on("data", (text) => {
      unread += text;
      changed();
    });
  }
  const status = new Promise((resolve) => {
    child.on("close", (code) => {
      ended = true;
      changed();
      resolve(code);
    });
  });
  /** Waits for the pattern, and gives the output up to its end. */
  async function until(pattern) {
    for (;;) {
      const match = pattern.exec(unread);
      if (match) {
        const seen = unread.slice(0, match.index + match[0].length);
        unread = unread.slice(seen.length);
        return seen;
      }
      if (ended) throw new Error(`ended without ${pattern}:\n${unread}`);
      await new Promise((resolve) => {
        changed = resolve;
      });
    }
  }
  return { child, status, until, type: (text) => child.stdin.write(text) };
}
