import { expect, test } from "vitest";
import { silentReporter } from "../../src/model/reporter.js";
import { MorphySession, runMorphyScript } from "../../src/morphy/index.js";
import { lengthsIn, workspace } from "./support.js";

test("a swap that is interrupted before it gains anything leaves the trees in memory", async () => {
  const { read, write } = workspace();
  write("two.tre", "(A,(E,(C,(B,(D,F)))));\n(A,(B,(C,(D,(E,F)))));\n");
  let printed = "";
  const session = new MorphySession(
    {
      reporter: silentReporter,
      threads: 1,
      identify: (path) => path,
      read: async (name) => ({ name, bytes: Buffer.from(read(name)) }),
      print: (text) => {
        printed += text;
      },
      interruptibly: (search) => {
        const controller = new AbortController();
        setImmediate(() => controller.abort());
        return search(controller.signal);
      },
    },
    1,
  );
  const script = "open=small.nex gap=missing gettrees=two.tre addseq=none heur scoretrees";
  await runMorphyScript({ name: "script", bytes: Buffer.from(script) }, session);
  expect(printed).toContain("as they were");
  expect(lengthsIn(printed)).toEqual([6, 3]);
});
