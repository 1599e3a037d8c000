// The benchmark's targets that do not depend on the machine.

import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";
import { openCard, signInAddress } from "../support/actions.js";
import { KASIA, MAYA } from "../support/company.js";
import { blockScriptFiles, graphCost, imagesLoaded, TARGETS, weighScripts } from "../support/reference/cost.js";
import { loadReferenceData, REFERENCE_PATH, writeSite } from "../support/reference/data.js";
import { missingTexts } from "../support/reference/watch.js";
import { test as base, expect } from "../support/test.js";

const test = base.extend({
  site: async ({}, use) => {
    const folder = await mkdtemp(path.join(tmpdir(), "dayboard-test-"));
    await writeSite(folder);
    await use(folder);
    await rm(folder, { recursive: true });
  },

  /** Maya is signed in, and nothing is cached. */
  reference: async ({ page, demo }, use) => {
    const reference = await loadReferenceData(demo);
    await demo.sandbox.change({ latencyMs: 100 });
    await demo.sandbox.clearLog();
    await page.request.get(signInAddress(MAYA, "/healthz"));
    await use(reference);
  },
});

test.use({ ownDemo: true });

const expectContent = (page, { texts }) => expect.poll(() => page.evaluate(missingTexts, texts)).toEqual([]);

async function expectPhotosToo(page, reference) {
  await expectContent(page, reference);
  await imagesLoaded(page);
}

test("a cold load with its photos keeps to its round trips and calls", async ({ page, sandbox, reference }) => {
  // Otherwise the order in which cards arrive would decide how full the batches of photos are.
  await page.route("**/photos/**", (route) => page.waitForLoadState("domcontentloaded").then(() => route.continue()));
  await page.goto(REFERENCE_PATH);
  await expectPhotosToo(page, reference);
  const cold = graphCost(await sandbox.graphLog());

  expect(cold.photos).toBeGreaterThanOrEqual(reference.photos);
  expect(cold.trips).toBeLessThanOrEqual(TARGETS.trips);
  expect(cold.calls.length).toBeLessThanOrEqual(TARGETS.calls);
});

for (const late of ["/calendarView", "/members"]) {
  test(`a reload makes no Graph call, though ${late} came last at first`, async ({ page, sandbox, reference }) => {
    await sandbox.addFault({ pathContains: late, delayMs: 1500 });
    await page.goto(REFERENCE_PATH);
    await expectPhotosToo(page, reference);
    await sandbox.clearLog();
    await page.reload();
    await expectPhotosToo(page, reference);

    expect(graphCost(await sandbox.graphLog()).calls.map(({ url }) => url.slice(0, 60))).toEqual([]);
  });
}

test("script and wasm stay small, with a person's card open", async ({ page, reference }) => {
  const weigh = weighScripts(page);
  await page.goto(REFERENCE_PATH);
  await expectContent(page, reference);
  await openCard(page, page.getByRole("link", { name: KASIA.name }).last());
  const bytes = await weigh();

  expect(Object.keys(bytes)).toContain("dayboard.wasm");
  expect(bytes.total, JSON.stringify(bytes)).toBeLessThanOrEqual(TARGETS.scriptBytes);
});

test("the content shows though no script file arrives", async ({ page, reference, complaints }) => {
  const blocked = await blockScriptFiles(page);
  await page.goto(REFERENCE_PATH);

  await expectContent(page, reference);
  await expect.poll(() => blocked.join()).toContain("dayboard.js");
  await page.close();
  complaints.take(/ERR_FAILED|dynamically imported module/);
});
