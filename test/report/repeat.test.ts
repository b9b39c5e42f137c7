// Runs the script on a report's page, and expects the very stream that the report was made from.
import { cpSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { shellWord } from "../../src/report/repeat/flags.js";
import { output, parseRecords, ROOT, scratchFolder, toStream } from "../support/run.js";
import { datasetsIn, HOSTILE, hostileMatrix, reportOf, withRun } from "./support.js";

const LIGHT = "--replicates 2 --ratchet 0";

function examples() {
  const cwd = scratchFolder();
  for (const file of ["fish.nex", "fish.tre", "fish-ages.csv", "fish-families.csv"])
    cpSync(join(ROOT, "examples", file), join(cwd, file));
  return cwd;
}

/** Returns the page, once its script has given the same stream. */
async function repeats(pipeline, files, cwd = examples(), options = undefined) {
  const stream = output(pipeline, { cwd });
  const page = await reportOf(stream, options);
  const [name] = page.all("#repeat a[download]").map((link) => link.getAttribute("download"));
  expect(page.file(name)).toBe(page.text("#repeat pre"));
  expect(page.texts("#repeat .limits li")).toEqual([]);
  writeFileSync(join(cwd, name), page.file(name));
  output(`bash ${name} ${files}`, { cwd });
  const repeated = readFileSync(join(cwd, name.replace(/repeat\.sh$/, "repeated.ndjson")), "utf8");
  // A run record has the options as typed, and a repeat types some that were settled.
  const results = (text) =>
    parseRecords(text).map((record) =>
      record.type === "run" ? [record.tool, record.seed, record.result] : record,
    );
  expect(results(repeated)).toEqual(results(stream));
  return page;
}

describe("the script that repeats an analysis", { timeout: 120_000 }, () => {
  it("repeats seeds that were drawn, constraints and support, from the matrix on the page", async () => {
    const cwd = examples();
    writeFileSync(
      join(cwd, "pair.tre"),
      "((Fabulodus_minor,Vanosteus_gravis),Fabulodus_ferox,Fictichthys_priscus);",
    );
    const demands =
      "--constraint pair.tre --force 'Umbrolepis tenuis,Larvaspis nuda' --forbid Simulosoma_gracile,Simulosoma_altum";
    const stream = output(
      `mx-read fish.nex | mx-search ${LIGHT} --max-trees 20 --gap missing --weight 2:1-3 ${demands} | mx-bremer --effort quick |
        mx-boot --method jackknife --keep-share 0.7 --replicates 3 --ratchet 0 | mx-consensus --support gc | mx-anc --common`,
      { cwd },
    );
    const page = await reportOf(stream);
    expect(page.text("#repeat p code")).toContain("bash fish-repeat.sh fish-matrix.nex");
    const elsewhere = scratchFolder();
    for (const name of ["fish-repeat.sh", "fish-matrix.nex"])
      writeFileSync(join(elsewhere, name), page.file(name));
    const repeated = output("bash fish-repeat.sh fish-matrix.nex && cat fish-repeated.ndjson", {
      cwd: elsewhere,
    });
    const afterTheMatrix = (text) => text.slice(text.indexOf('{"type":"run"'));
    expect(afterTheMatrix(repeated)).toBe(afterTheMatrix(stream));
  });

  it("repeats a morphospace over dated replicates, and names its side files", async () => {
    const cwd = examples();
    writeFileSync(join(cwd, "drop me.txt"), "5\n7\n");
    const page = await repeats(
      `mx-read fish.nex fish.tre | mx-select --drop-characters '@drop me.txt' | mx-date --ages fish-ages.csv --replicates 2 --permutations 9 |
        mx-dist --metric ged --polymorphism random | mx-ord --correction lingoes |
        mx-disparity --groups fish-families.csv --bins 2 --from 260 --rarefy smallest --bootstraps 20 --permutations 9`,
      "fish.nex fish.tre",
      cwd,
    );
    expect(page.text("#repeat p")).toContain(
      "It also reads drop me.txt, fish-ages.csv and fish-families.csv",
    );
    expect(page.text("#disparity figcaption")).toContain("pooled over 2 replicates");
  });

  it("gives one script for simulated replicates under a list of concavities", async () => {
    const page = await repeats(
      "mx-sim --tips 7 --partitions 10,5 --states 2,3 --replicates 2 | mx-search --criterion implied --concavity 3,6 | mx-consensus | mx-dist --by tree | mx-dist --by character --no-translate",
      "",
    );
    expect(page.texts("#repeat pre")).toHaveLength(1);
    expect(page.rows("summary").map((row) => row[1])).toEqual([
      "sim-1_k3 (1)",
      "sim-1_k6 (1)",
      "sim-2_k3 (2)",
      "sim-2_k6 (2)",
    ]);
  });

  it("repeats merged shards", async () => {
    const shards = (stage) => `for i in 1 2; do ${stage} --seed 5 --shard $i/2; done | mx-consensus`;
    await repeats(
      `${shards(`mx-read fish.nex | mx-search ${LIGHT} --max-trees 5`)} > s.ndjson; ${shards("mx-boot s.ndjson --replicates 3 --ratchet 0")}`,
      "fish.nex",
    );
  });

  it("quotes names that a shell would run", async () => {
    const cwd = scratchFolder();
    const records = hostileMatrix();
    writeFileSync(join(cwd, "in.ndjson"), toStream(records));
    const [, second, third, , fifth] = records
      .filter(({ type }) => type === "taxon")
      .map(({ name }) => shellWord(name));
    await repeats(
      `mx-read in.ndjson | mx-select --drop-taxa=${fifth} | mx-search --exact --outgroup ${third} --force ${second},${shellWord(HOSTILE)}`,
      "in.ndjson",
      cwd,
    );
    expect(existsSync(join(cwd, "made"))).toBe(false);
  });

  it("keeps any text as one word", () => {
    const words = ["", "a b", "it's", "$HOME `id` \\n", "one\ntwo\r\t'\\", "é\u0085", "*", "~", "#", "{a,b}"];
    expect(
      output(`printf '%s\\0' ${words.map(shellWord).join(" ")}`)
        .split("\0")
        .slice(0, -1),
    ).toEqual(words);
  });

  it("says what it cannot repeat, and runs no stage that is not one of mx", async () => {
    const [searched] = datasetsIn(output(`mx-read examples/fish.nex | mx-search ${LIGHT} --max-trees 2`));
    const dataset = withRun(searched, "mx-search", {
      version: "9.9",
      options: { "novelty; id": 1 },
      result: { stopped: "time" },
    });
    dataset.records.push({ type: "run", tool: "touch made", version: "9.9", options: {} });
    const page = await reportOf(dataset);
    expect(page.text("#repeat pre")).not.toMatch(/touch|novelty/);
    expect(page.texts("#repeat .limits li")).toEqual([
      expect.stringContaining("mx-search was ended by a signal or a time limit"),
      expect.stringContaining("was run by mx 9.9"),
      expect.stringContaining("has no --novelty"),
      expect.stringContaining('"touch made" is no command'),
    ]);
  });
});
