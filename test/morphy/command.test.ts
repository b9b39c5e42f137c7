import { existsSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { RATCHET_ITERATIONS } from "../../src/morphy/vocabulary.js";
import { output, parseRecords, shell } from "../support/run.js";
import { lengthsIn, nexus, start, workspace } from "./support.js";

const SMALL = "open=small.nex gettrees=ladder.tre\n";
const treesIn = (text) => [...text.matchAll(/TREE \S+ = (.*)/g)].map(([, newick]) => newick);

describe("scoring", () => {
  test("follows gap", () => {
    const { stdout } = workspace().run(`${SMALL}score gap=missing score gap=state score`);
    expect(lengthsIn(stdout)).toEqual([4, 3, 5]);
  });

  test("follows ordered and unordered, which add up", () => {
    const lists = ["ordered=1", "ordered=2 3", "unordered=1-2", "unordered=all", "ordered=tail 'status'"];
    const { stdout } = workspace().run(SMALL + lists.map((list) => `${list} score\n`).join(""));
    expect(lengthsIn(stdout)).toEqual([5, 7, 5, 4, 7]);
  });

  test("keeps settings for the next matrix, but not its ordering or trees", () => {
    const { run } = workspace();
    const { stdout, stderr } = run(`gap=missing ${SMALL}ordered=all\n${SMALL}score\nopen=small.nex score`);
    expect(lengthsIn(stdout)).toEqual([3]);
    expect(stderr).toMatch(/do not carry over.*line 5: no trees are in memory/s);
  });

  test("takes trees from the matrix's own file, from another matrix's, and from a stream", () => {
    const { folder, run } = workspace();
    output("mx-read small.nex ladder.tre -o s.ndjson", { cwd: folder });
    output("(cat small.nex; echo 'begin trees; tree x = (1,(2,(3,(4,(5,6))))); end;') > both.nex", {
      cwd: folder,
    });
    const { stdout } = run("open=both.nex score open=s.ndjson score get=both.nex score get=s.ndjson score");
    expect(lengthsIn(stdout)).toEqual([4, 4, 4, 4]);
  });
});

describe("searching", () => {
  test.each([
    ["", "--addseq asis --replicates 1 --ratchet 0"],
    [
      "addseq=random nreps=3 hold=4 branchswap=spr gap=state treelimit=2",
      "--replicates 3 --hold 4 --swap spr --gap state --max-trees 2 --ratchet 0",
    ],
    ["ratchet=yes ordered=1-9", `--addseq asis --replicates 1 --ratchet ${RATCHET_ITERATIONS} --ordered 1-9`],
  ])("with %j finds the trees of mx-search %s", (settings, flags) => {
    const { folder, run, read } = workspace();
    const { stdout } = run(`open=noisy.nex ${settings} heur save=out.tre`, "--seed 5");
    const stream = output(`mx-read noisy.nex | mx-search --seed 5 --collapse none ${flags}`, { cwd: folder });
    const expected = parseRecords(stream, "tree");
    expect(lengthsIn(stdout)).toEqual([expected[0].score]);
    expect(treesIn(read("out.tre"))).toEqual(expected.map(({ newick }) => newick));
  });

  test("runs the workflow of Morphy's guide, alike on any number of threads", () => {
    const { run, read, write } = workspace();
    write(
      "guide.txt",
      "open=noisy.nex\naddseq=random\nnreps=8\nratchet=yes\nheur\naddseq=none\nratchet=no\nheur\n",
    );
    const finish = "save=out.tre\ngettrees=out.tre\nscoretrees\nquit\nnever read";
    const one = run(finish, "--seed 3 --threads 1 guide.txt -");
    const saved = read("out.tre");
    expect(one.status).toBe(0);
    expect(one.stdout).toMatch(/in 8 replicates \(seed 3\)\n.*\(seed 4\)/);
    expect(new Set(lengthsIn(one.stdout)).size).toBe(1);
    expect(lengthsIn(one.stdout)).toHaveLength(2 + treesIn(saved).length);
    expect(run(finish, "--seed 3 --threads 2 guide.txt -").stdout).toBe(one.stdout);
    expect(read("out.tre")).toBe(saved);
  });

  test("with addseq=none swaps every tree in memory, whatever nreps is", () => {
    const { run, write } = workspace();
    write("poor.tre", "(A,(E,(C,(B,(D,F)))));\n(A,(F,(C,(B,(D,E)))));\n(A,D,(C,E),(B,F));\n");
    const { stdout } = run("open=small.nex gettrees=poor.tre gap=missing addseq=none nreps=2 heur");
    expect(stdout).toMatch(/^length 3, 1 tree, 3 hits in 3 replicates/);
  });

  test("gives a consensus that allows for the trees beyond treelimit, and saves it last", () => {
    const { run, read, write } = workspace();
    write("vague.nex", nexus({ A: "000", B: "000", C: "000", D: "111", E: "111", F: "111" }));
    const { stdout, stderr } = run("open=vague.nex heur treelimit=1 heur consensus save=out.tre");
    expect(stdout).toMatch(/^length 3, 9 trees.*\nlength 3, 1 tree,/);
    expect(stdout).toContain("strict consensus of 1 tree: 1 group\n(A,(B,C,(D,E,F)));\n");
    expect(stderr).toContain("treelimit=1");
    expect(read("out.tre")).toMatch(/TREE best_1 = .*\n {2}TREE consensus = \(A,\(B,C,\(D,E,F\)\)\);\nEND;/);
  });
});

describe("files", () => {
  test("are found after cd, in quotes and under ~", () => {
    const { folder, write, read } = workspace();
    mkdirSync(join(folder, "my data"));
    write("run.txt", "cd='my data'; open=../small.nex; gettrees=~/ladder.tre; save=\"a; b.tre\"");
    output("mx-morphy run.txt", { cwd: folder, env: { HOME: folder } });
    expect(treesIn(read("my data/a; b.tre"))).toEqual(["(A,(B,(C,(D,(E,F)))));"]);
  });

  test.each([
    ["with a byte-order mark and CRLF", (text) => `\ufeff${text.replaceAll("\n", "\r\n")}`],
    ["in UTF-16", (text) => Buffer.from(`\ufeff${text}`, "utf16le")],
  ])("may be scripts %s", (_, encode) => {
    expect(lengthsIn(workspace().run(encode(`${SMALL}score\n`)).stdout)).toEqual([4]);
  });

  test("take the text with -o", () => {
    const { run, read } = workspace();
    expect(run(`${SMALL}nreps=7 status help`, "-q --seed 9 -o log.txt")).toMatchObject({
      stdout: "",
      stderr: "",
    });
    expect(read("log.txt")).toMatch(
      /^taxa +6$.*^trees +1$.*^nreps +7$.*^next seed +9$.*^branchswap=tbr\|spr$/ms,
    );
  });
});

describe("an error in a script", () => {
  test.each([
    ["\nheur", /line 2: no matrix is open/],
    ["open=absent.nex", /line 1: cannot read .*absent.nex: no such file/],
    ["open=ladder.tre", /line 1: .*read with gettrees/],
    ["cd=small.nex", /line 1: small.nex is not a folder/],
    ["open=small.nex\n[two\nlines]\nordered=9", /line 4: ordered: there is no character 9/],
    ["open=small.nex\nordered=3-1", /line 2: ordered: the range "3-1" runs backwards\n/],
    ["open=small.nex addseq=none\nheur", /line 2: no trees are in memory/],
    ["open=small.nex gettrees=noisy.nex", /line 1: noisy.nex has no trees/],
    ["open=noisy.nex gettrees=ladder.tre", /line 1: .*not in the matrix/],
    [`${SMALL}save=./small.nex`, /line 2: .*holds the open matrix/],
    [`${SMALL}save=after.tre nonsense`, /line 2: unknown command "nonsense"/],
    [`${SMALL}[ never closed`, /line 2: the comment/],
    ["#NEXUS\nbegin data;", /not a script.*open=FILE/],
  ])("stops %j", (script, message) => {
    const { folder, run } = workspace();
    const { status, stderr } = run(`${script}\nsave=after.tre\n`);
    expect(stderr).toMatch(message);
    expect(status).toBe(1);
    expect(existsSync(join(folder, "after.tre"))).toBe(false);
  });

  test("includes having none", () => {
    expect(shell("mx-morphy")).toMatchObject({ status: 1, stderr: expect.stringContaining("is empty") });
  });

  test("does not cost the trees of a search", () => {
    const { status, stdout } = workspace().run("open=small.nex gap=missing heur\nsave=absent/out.tre");
    expect(status).toBe(1);
    expect(stdout).toMatch(/\n\(A,\(B,\(C,\(D,\(E,F\)\)\)\)\);\n$/);
  });
});

describe("a signal during a script's search", () => {
  async function interrupted(signal, ...flags) {
    const { folder, write, read } = workspace();
    write(
      "run.txt",
      "open=noisy.nex addseq=random nreps=1000000000 heur save=1.tre\nnreps=2 heur save=2.tre",
    );
    const { child, until, status } = start(
      "mx-morphy",
      ["-v", "--threads", "1", "run.txt", ...flags],
      folder,
    );
    await until(/replicate 1:/);
    child.kill(signal);
    await until(/saved/);
    expect(treesIn(read("1.tre")).length).toBeGreaterThan(0);
    return { status: await status, until, read, wentOn: existsSync(join(folder, "2.tre")) };
  }

  test("ends only that search if it is Ctrl-C", async () => {
    const outcome = await interrupted("SIGINT", "-o", "log.txt");
    expect(outcome.read("log.txt")).toMatch(/interrupted, so incomplete.*\n.*in 2 replicates \(seed/);
    expect(outcome).toMatchObject({ status: 130, wentOn: true });
  });

  test("lets it save, but not search again, if it is SIGTERM", async () => {
    const { until, ...outcome } = await interrupted("SIGTERM");
    expect(outcome).toMatchObject({ status: 143, wentOn: false });
    await until(/line 2: stopped by a signal/);
  });
});
