import { describe, expect, test } from "vitest";
import { ScriptReader } from "../../src/morphy/script.js";

function read(script) {
  const reader = new ScriptReader();
  const statements = script.split("\n").flatMap((line) => reader.read(line));
  return statements.map(({ name, value }) => (value === undefined ? name : `${name}=${value}`));
}

describe("a script's syntax", () => {
  test.each([
    ["HEUR", ["heuristic"]],
    ["AddSeq = Rand; NREPS=100;;", ["addseq=random", "nreps=100"]],
    ["gap=miss\tbr=spr ra=y q", ["gap=missing", "branchswap=spr", "ratchet=yes", "quit"]],
    ["#!/usr/bin/env mx-morphy\nheur # it's quit", ["heuristic"]],
    ["heur [not; [yet]\n# quit] status", ["heuristic", "status"]],
    ['open="a b;c=[d]#.nex" heur', ["open=a b;c=[d]#.nex", "heuristic"]],
    ["open='O''Leary 2013.nex';", ["open=O'Leary 2013.nex"]],
    ["open=O'Leary#2.nex", ["open=O'Leary#2.nex"]],
    ["open=“my file.nex”", ["open=my file.nex"]],
    ["cd=/my dir", ["cd=/my dir"]],
    ["cd=/my  status files/a tree open=x.nex", ["cd=/my  status files/a tree", "open=x.nex"]],
    ["cd=/my dir heur q # done", ["cd=/my dir", "heuristic", "quit"]],
    ["cd=/my dir; status", ["cd=/my dir", "status"]],
    ["cd=/data [not a path] status", ["cd=/data", "status"]],
    [
      "open=Smith et al. 2010.nex heur save=my trees",
      ["open=Smith et al. 2010.nex", "heuristic", "save=my trees"],
    ],
    ["save=quit", ["save=quit"]],
    ["ordered=1 7 21 heur", ["ordered=1 7 21", "heuristic"]],
    ["ordered=1 - 5, 9-. fins unord=all", ["ordered=1 - 5, 9-. fins", "unordered=all"]],
    ["ordered=1, status status", ["ordered=1, status", "status"]],
    ["ordered=1 'fin rays'", ["ordered=1 ,fin rays,"]],
  ])("reads %j", (script, expected) => {
    expect(read(script)).toEqual(expected);
  });

  test.each([
    ["he", /ambiguous: it could be heuristic or help/],
    ["huristic", /did you mean "heuristic"/],
    ["constructor", /unknown command/],
    ["nreps", /needs a value: nreps=N/],
    ["nreps 100", /needs a value/],
    ["nreps=0", /whole number from 1/],
    ["nreps=1,000", /whole number from 1/],
    ["hold=1.5", /whole number from 1/],
    ["branchswap=nni", /one of tbr, spr/],
    ["heuristic=yes", /takes no value/],
    ['save=""', /needs a value/],
    ["save=;", /needs a value/],
    ["save= nreps=3", /expected a value/],
    ["save=trees.nex qiut", /did you mean "quit"/],
    ["save=trees.nex nonsense", /needs quotes/],
    ["save=trees[1].nex", /needs quotes/],
    ['save="my trees".nex', /whole value in the quotes/],
    ['open="fish.nex', /not closed/],
    ["=3", /expected a command/],
  ])("refuses %j", (script, message) => {
    expect(() => read(script)).toThrow(message);
  });
});
