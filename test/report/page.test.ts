// What a report says, read with no script.
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { output, parseRecords, scratchFolder, shell, toStream } from "../support/run.js";
import { datasetsIn, reportOf, withRun } from "./support.js";

let [stream, fish, page] = [];
const without = (dataset, drop) => ({
  ...dataset,
  records: dataset.records.filter((record) => !drop(record)),
});
const ofType = (type) => fish.records.filter((record) => record.type === type);

beforeAll(async () => {
  stream = output(
    "mx-read examples/fish.nex | mx-search --seed 7 | mx-boot --seed 8 --ratchet 0 | mx-consensus | mx-anc --common",
  );
  [fish] = datasetsIn(stream);
  page = await reportOf(fish);
}, 120_000);

describe("sections", { timeout: 60_000 }, () => {
  it("has only those with something to show", async () => {
    expect(page.sections).toEqual(["tree", "groups", "matrix", "fit", "methods", "repeat", "files"]);
    const only = (...types) => reportOf(without(fish, ({ type }) => !types.includes(type)));
    expect((await only("taxon")).sections).toEqual(["matrix", "methods", "files"]);
    expect((await only("tree")).sections).toEqual(["tree", "groups", "files"]);
    expect((await only()).sections).toEqual([]);
  });

  it("draws rogues, ages, the morphospace, disparity and clusters, with their methods", async () => {
    const stages =
      "mx-rogue | mx-date --ages fish-ages.csv | mx-dist | mx-ord | mx-cluster | mx-disparity --groups fish-families.csv";
    const full = await reportOf(output(`cd examples; ${stages}`, { input: stream }));
    expect(full.sections).toEqual(
      expect.arrayContaining(["rogues", "time", "space", "disparity", "partitions"]),
    );
    for (const section of ["time", "space", "disparity", "partitions"])
      expect(full.all(`#${section} svg`)).not.toEqual([]);
    expect(full.text("main")).not.toMatch(/undefined\b(?! or)|NaN|\[object|could not|cannot be written/);
    const cited = full
      .text("#methods-text p")
      .match(/[A-Z][a-z]+(?: and [A-Z][a-z]+| et al\.)? \d{4}(?=[;)])/g);
    const brief = (text) => `${text.split(" ")[0]} ${text.match(/\d{4}/)[0]}`;
    expect(new Set(full.texts(".references li").map(brief))).toEqual(new Set(cited.map(brief)));
    expect(cited).toEqual(
      expect.arrayContaining(["Smith 2022", "Brusatte et al. 2008", "Gower 1966", "Anderson 2001"]),
    );
  });

  it("gives each taxon's completeness", () => {
    for (const { name, cells } of ofType("taxon")) {
      const count = (cell) => String(cells.filter((own) => own === cell).length);
      expect(
        page
          .rows("matrix")
          .find(([shown]) => shown === name)
          .slice(2, 4),
      ).toEqual([count("?"), count("-")]);
    }
  });

  it("lists every group's support, and every synapomorphy that all the trees share", () => {
    const listed = page
      .rows("groups")
      .flatMap(([, size, support]) => (support === "–" ? [] : `${size}: ${support}`));
    expect(listed).toEqual(ofType("group").map(({ taxa, support }) => `${taxa.length}: ${support}`));
    expect(page.texts(".changes li")).toHaveLength(
      ofType("synapomorphy").filter(({ trees }) => trees === "all").length,
    );
  });

  it("makes the consensus if no stage has", async () => {
    const searched = {
      ...fish,
      records: fish.records.slice(
        0,
        fish.records.findIndex(({ role }) => role === "consensus"),
      ),
    };
    expect((await reportOf(searched)).file("fish-consensus.tre")).toBe(page.file("fish-consensus.tre"));
  });

  it("describes the consensus that mx-anc --common made", async () => {
    const searched = without(
      fish,
      ({ role, type, tool }) => role === "consensus" || type === "group" || tool === "mx-consensus",
    );
    const listed = await reportOf(
      output("mx-anc --common", { input: toStream([searched.header, ...searched.records, { type: "end" }]) }),
    );
    expect(listed.text("#methods-text")).toContain(
      page.text("#methods-text").match(/The strict consensus.*?groups\./)[0],
    );
  });

  it("holds the files that mx-write writes", () => {
    expect(page.file("fish-consensus.tre")).toBe(output("mx-write --to newick", { input: stream }));
    expect(page.file("fish-synapomorphies.csv")).toBe(output("mx-write --to csv", { input: stream }));
  });
});

describe("methods", { timeout: 60_000 }, () => {
  const methodsWith = async (tool, changes) =>
    (await reportOf(withRun(fish, tool, changes))).text("#methods-text");

  it("has the real numbers", () => {
    const [scored] = parseRecords(output("mx-score --per-character", { input: stream }), "tree");
    const trees = ofType("tree").filter(({ role }) => role === "best").length;
    const text = page.text("#methods-text");
    for (const part of [
      `${trees} most parsimonious trees of 133 steps`,
      `consistency index of ${scored.ci.toFixed(3)}`,
      `retention index of ${scored.ri.toFixed(3)}`,
      "(seed 7)",
      "100 bootstrap replicates",
      "(seed 8)",
      "mx 0.1.0",
    ])
      expect(text).toContain(part);
    expect(page.rows("fit").map((row) => Number(row.at(-4)))).toEqual(scored.lengths);
  });

  it("cites only what was used", async () => {
    expect(page.text("#methods-text")).not.toMatch(/Bremer|jackknif|implied/i);
    const plain = await methodsWith("mx-search", { options: { ratchet: 0, gap: "missing" } });
    expect(plain).toContain("treated as missing");
    expect(plain).not.toMatch(/Nixon|Goloboff|Brazeau/);
    const ratchet = await methodsWith("mx-search", { options: { ratchet: 5 } });
    expect(ratchet).toContain("ratchet (5 iterations; Nixon 1999)");
    expect(ratchet).not.toContain("Goloboff");
    const exact = await methodsWith("mx-search", { options: { exact: true }, result: { proved: true } });
    expect(exact).toMatch(/branch and bound \(Hendy and Penny 1982\), which proves/);
    expect(exact).not.toContain("Nixon");
    const jackknife = await methodsWith("mx-boot", {
      options: { method: "jackknife", criterion: "implied", concavity: 3 },
    });
    expect(jackknife).toMatch(/100 jackknife replicates.*under parsimony with implied weights \(k = 3/);
    expect(jackknife).not.toContain("Felsenstein");
  });

  it("names the root that the tree has now", async () => {
    const rerooted = await reportOf(output("mx-select --outgroup Fabulodus_minor", { input: stream }));
    expect(page.text("#methods-text")).toContain("rooted on Fictichthys priscus,");
    expect(rerooted.text("#methods-text")).toContain("rooted on Fabulodus minor,");
  });

  it("gives no indices for a matrix that was changed after the search", async () => {
    const changed = await reportOf(output("mx-select --drop-characters 1-9,12", { input: stream }));
    expect(changed.text("#methods-text")).toContain("We removed 10 characters (1–9 and 12) after the search");
    expect(changed.text("#methods-text")).not.toContain("consistency index");
    expect(changed.text("#caveats")).toMatch(
      /changed after the search.*10 characters \(1–9 and 12\) were left out/,
    );
  });
});

describe("caveats", () => {
  const withFirst = (type, fields) => {
    const first = ofType(type)[0];
    return {
      ...fish,
      records: fish.records.map((record) => (record === first ? { ...record, ...fields } : record)),
    };
  };

  it("says when there is none", () => expect(page.text("header #caveats")).toBe("No caveat was recorded."));

  it.each([
    ["hit only once", () => withRun(fish, "mx-search", { result: { hits: 1 } })],
    ["buffer was full", () => withRun(fish, "mx-search", { result: { bufferFull: true } })],
    ["not challenged", () => withRun(fish, "mx-search", { result: { challenged: false } })],
    ["time limit", () => withRun(fish, "mx-search", { result: { stopped: "time" } })],
    ["only shard 1/2", () => withRun(fish, "mx-search", { shard: { index: 1, count: 2 } })],
    ["was interrupted", () => withFirst("tree", { incomplete: true })],
    ["only some of the shortest trees", () => withRun(fish, "mx-anc", { result: { partial: true } })],
    [
      "1 character (1) was left out, being marked as excluded",
      () => withFirst("character", { excluded: true }),
    ],
    ["1 character (1) was left out, having weight 0", () => withFirst("character", { weight: 0 })],
    ["counted in 99 replicates", () => without(fish, ({ replicate }) => replicate === 1)],
  ])("puts at the top: %s", async (wording, dataset) => {
    expect((await reportOf(dataset())).text("header #caveats")).toContain(wording);
  });
});

describe("many datasets", { timeout: 60_000 }, () => {
  const many = () =>
    ["a", "b", "c"].map((name, hits) => ({
      ...withRun(fish, "mx-search", { result: { hits: hits + 1 } }),
      header: { ...fish.header, name },
    }));

  it("gives a table, and says which have a caveat", async () => {
    const summary = await reportOf(many());
    expect(summary.sections).toEqual(["summary", "methods", "repeat"]);
    expect(summary.rows("summary").map((row) => [row[1], row[5], row.at(-1)])).toEqual([
      ["a", "133", "1"],
      ["b", "133", "0"],
      ["c", "133", "0"],
    ]);
    expect(summary.text("#caveats li")).toMatch(/^Dataset 1: the best score was hit only once/);
    expect(summary.file("summary.csv").trim().split("\n")).toHaveLength(4);
  });

  it("reports one in full", async () => {
    expect((await reportOf(many(), { dataset: "2" })).text("h1")).toBe("b");
    expect((await reportOf(many(), { dataset: "c" })).sections).toEqual(page.sections);
    await expect(reportOf(many(), { dataset: "4" })).rejects.toThrow("the stream has 3 datasets");
  });
});

describe("mx-report", { timeout: 60_000 }, () => {
  it("writes the library's page, under its title", async () => {
    expect(output("mx-report --title 'Some fish'", { input: stream })).toBe(
      (await reportOf(fish, { title: "Some fish" })).markup,
    );
  });

  it("refuses another format, and a stream that is cut short", () => {
    const folder = scratchFolder();
    expect(shell(`mx-report -o ${join(folder, "fish.pdf")}`)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("name it .html"),
    });
    expect(shell("mx-report", { input: stream.replace('{"type":"end"}\n', "") })).toMatchObject({
      status: 1,
      stdout: "",
    });
  });
});
