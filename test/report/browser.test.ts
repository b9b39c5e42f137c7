// Uses reports in Chromium, by mouse and keyboard. No page may log an error or ask for anything.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { categoryColour } from "../../src/plot/canvas/palette.js";
import { needProgram } from "../support/needs.js";
import { output, parseRecords, scratchFolder, toStream } from "../support/run.js";
import { HOSTILE, hostileMatrix, reportOf } from "./support.js";

const OFFLINE = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];
const PAIR = ["Somniopterus elegans", "Somniopterus velox"];
let [browser, stream, fish] = [];

beforeAll(async () => {
  stream = output(
    "mx-read examples/fish.nex | mx-search --seed 1 | mx-boot --seed 1 --replicates 10 --ratchet 0 | mx-consensus | mx-anc --common",
  );
  fish = await reportOf(stream);
}, 120_000);
afterAll(() => browser?.close(), 60_000);

async function open(context, { markup }, options = {}) {
  needProgram(context, "chromium", "chromium");
  browser ??= await chromium.launch({ executablePath: output("command -v chromium").trim(), args: OFFLINE });
  const file = join(scratchFolder(), "report.html");
  writeFileSync(file, markup);
  const [page, url, faults] = [await browser.newPage(options), pathToFileURL(file).href, []];
  page.on("console", (message) => faults.push(message.text()));
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("dialog", (dialog) => faults.push(dialog.message()) && dialog.dismiss());
  page.on(
    "request",
    (request) => request.url() === url || request.url().startsWith("data:") || faults.push(request.url()),
  );
  onTestFinished(async () => {
    await page.close();
    expect(faults).toEqual([]);
  });
  await page.goto(url);
  return page;
}

const tip = (page, name) => page.locator(".explorer [data-tip]", { hasText: name });
const heading = (page) => page.textContent("#panel h3");
const within = (page) =>
  page
    .locator(".within")
    .evaluateAll((labels) => labels.map(({ dataset }) => dataset.taxon.replaceAll("_", " ")).sort());

describe("a report in a browser", { timeout: 120_000 }, () => {
  it("shows a node's synapomorphies by name, and paints a character, by mouse", async (context) => {
    const page = await open(context, fish);
    const number = await tip(page, PAIR[0]).getAttribute("data-tip");
    const parent = await page.getAttribute(`[data-branch="${number}"]`, "data-parent");
    await page.click(`[data-node="${parent}"]`);
    expect(await within(page)).toEqual(PAIR);
    const changes = parseRecords(stream, "synapomorphy").filter(
      ({ taxa, trees }) => `${taxa.toSorted()}` === `${PAIR}` && trees === "all",
    );
    const items = page.locator("#panel ul").first().locator("li");
    expect(await items.locator("a").allTextContents()).toEqual(
      changes.map(({ character, label }) => `${character}. ${label}`),
    );
    const [{ character, to, toLabel }] = changes;
    expect(await items.first().textContent()).toContain(`→ ${toLabel} (${to})`);

    await items.first().locator("a").click();
    expect(await page.inputValue("#character")).toBe(String(character));
    expect(await page.textContent("#key")).toContain(toLabel);
    const stroke = () => page.locator(`[data-branch="${parent}"]`).evaluate(({ style }) => style.stroke);
    const channels = categoryColour(Number(to))
      .match(/\w\w/g)
      .map((pair) => Number.parseInt(pair, 16));
    expect(await stroke()).toBe(`rgb(${channels.join(", ")})`);
    const shown = await page.locator(".explorer [data-tip]").allTextContents();
    expect(shown.toSorted()).toEqual(
      parseRecords(stream, "taxon")
        .map(({ name, cells }) => `${name}  ${cells[character - 1]}`)
        .sort(),
    );
    await page.selectOption("#character", "");
    expect(await stroke()).toBe("");

    await page.click("#fit th button:text('Steps')");
    const steps = (await page.locator("#fit td:nth-last-child(4)").allTextContents()).map(Number);
    expect(steps).toEqual(steps.toSorted((a, b) => a - b));
  });

  it("does the same by keyboard", async (context) => {
    const page = await open(context, fish);
    const press = async (...keys) => {
      for (const key of keys) await page.keyboard.press(key);
    };
    await page.focus("nav a:last-child");
    await press("Tab");
    await page.keyboard.type("somnio");
    expect(await page.locator(".found").count()).toBe(2);
    await press("Enter");
    const first = await heading(page);
    await press("Enter");
    expect([first, await heading(page)].sort()).toEqual(PAIR);

    await press("Tab", "ArrowDown");
    expect(await page.textContent("#key b")).toMatch(/^1\. /);
    for (let tabs = 0; tabs < 30 && (await page.locator(".frame:focus").count()) === 0; tabs++)
      await press("Tab");
    await press("ArrowLeft");
    expect(await within(page)).toEqual(PAIR);
    await press("ArrowRight", "ArrowDown", "ArrowUp");
    expect(await heading(page)).toBe(first);
    await press("Home");
    expect(await within(page)).toHaveLength(20);
    await press("Escape");
    expect(await within(page)).toEqual([]);
  });

  it("can be read, and its files saved, with scripts off", async (context) => {
    const page = await open(context, fish, { javaScriptEnabled: false });
    expect(await page.isVisible("#find")).toBe(false);
    expect(await tip(page, PAIR[0]).isVisible()).toBe(true);
    await page.click("summary:text('Synapomorphies of each group')");
    expect(await page.locator(".changes li").first().isVisible()).toBe(true);
    const [download] = await Promise.all([
      page.waitForEvent("download"),
      page.click("a:text('fish-consensus.tre')"),
    ]);
    expect(download.suggestedFilename()).toBe("fish-consensus.tre");
    expect(readFileSync(await download.path(), "utf8")).toBe(fish.file("fish-consensus.tre"));
  });

  it("fits a phone, and hides nothing from print", async (context) => {
    const page = await open(context, fish, { viewport: { width: 360, height: 700 } });
    await tip(page, PAIR[0]).click();
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
    expect((await page.locator("#panel h3").boundingBox()).y).toBeLessThan(680);
    await page.setViewportSize({ width: 680, height: 1000 });
    await page.emulateMedia({ media: "print" });
    expect(await page.isVisible("nav")).toBe(false);
    const isCut = (box) => box.scrollHeight > box.clientHeight + 1 || box.scrollWidth > box.clientWidth + 1;
    for (const table of await page.locator(".table").all()) expect(await table.evaluate(isCut)).toBe(false);
    expect(
      await page
        .locator(".changes li")
        .first()
        .evaluate((item) => item.checkVisibility()),
    ).toBe(true);
  });

  it("keeps hostile names as text", async (context) => {
    const searched = output("mx-search | mx-anc --common | mx-dist | mx-ord | mx-cluster", {
      input: toStream(hostileMatrix()),
    });
    const page = await open(context, await reportOf(searched));
    expect(await page.title()).toBe(`</title>${HOSTILE}`);
    await page.selectOption("#character", "2");
    await page.fill("#find", "</script>");
    await page.press("#find", "Enter");
    expect(await heading(page)).toBe(HOSTILE);
    await tip(page, "O'Brien").click();
    await page.keyboard.press("ArrowLeft");
    expect(await page.textContent("#panel li")).toContain(`2. ${HOSTILE} 2<u>no (0) → </li><u>yes (1)`);
    expect(await page.locator("u, [onerror], b:text-is('\"x\"')").count()).toBe(0);
    expect(await page.locator("script").count()).toBe(2);
  });
});
