// The reference page in Dayboard and in the toolkit.

import { setTimeout as pause } from "node:timers/promises";
import { brotliCompressSync } from "node:zlib";
import { chromium } from "@playwright/test";
import { openCard, signInAddress } from "../support/actions.js";
import { KASIA, MAYA } from "../support/company.js";
import { blockScriptFiles, graphCost, imagesLoaded, TARGETS, weighScripts } from "../support/reference/cost.js";
import { loadReferenceData, REFERENCE_MARKUP, REFERENCE_PATH } from "../support/reference/data.js";
import { contentShown, missingTexts, watchFor } from "../support/reference/watch.js";
import { bundleToolkit, hasSettled } from "../support/toolkit/page.js";
import { LATENCY_MS } from "./front.js";
import { atLeast, atMost, figure, medians, progress, repeat, table, verdict } from "./report.js";

const FLOOR_MS = 2 * LATENCY_MS;
const PATIENCE_MS = 90_000;
const MOST_REPEATS = 3;
/** Longer than the sandbox's `Retry-After`. */
const QUIET_MS = 2000;
// The toolkit uses the browser's zone, and Dayboard the mailbox's.
const CONTEXT = { viewport: { width: 1440, height: 900 }, locale: "en-GB", timezoneId: "Europe/Berlin", ignoreHTTPSErrors: true };

class Incomplete extends Error {}

async function serveToolkit(front, token) {
  const script = brotliCompressSync(await bundleToolkit({ minify: true }));
  const start = `<script src="/toolkit.js"></script><script>startToolkit(${JSON.stringify(token)}, { cache: true })</script>`;
  const html = { "content-type": "text/html; charset=utf-8" };
  front.files.set("/blank", { headers: html, body: "<!doctype html>" });
  front.files.set("/", { headers: html, body: `<!doctype html>${REFERENCE_MARKUP}${start}` });
  front.files.set("/toolkit.js", {
    headers: { "content-type": "text/javascript", "content-encoding": "br", "cache-control": "max-age=31536000, immutable" },
    body: script,
  });
  return script.length;
}

/** Calls `use` with a page of a new profile, which is signed in and connected but has cached nothing. */
async function inNewProfile({ browser, sandbox }, side, use) {
  const context = await browser.newContext(CONTEXT);
  context.setDefaultTimeout(PATIENCE_MS);
  const page = await context.newPage();
  await sandbox.clearLog();
  await page.goto(side.entrance);
  // A new profile keeps Chromium busy for a while, which is no cost of either page.
  await pause(QUIET_MS);
  return use(page).finally(() => context.close());
}

/** The sandbox's log, once the page is at rest and has stopped asking. */
async function settledLog(page, sandbox) {
  let before;
  for (const end = Date.now() + PATIENCE_MS; Date.now() < end; await pause(QUIET_MS)) {
    await imagesLoaded(page);
    const isIdle = await page.evaluate(hasSettled);
    const log = await sandbox.graphLog();
    if (isIdle && log.length === before && log.every((trip) => trip.answeredMs !== null)) return log;
    before = isIdle ? log.length : undefined;
  }
  throw new Error(`${page.url()} did not come to rest`);
}

/** Runs in the browser. Dayboard's photos are requests of their own; the toolkit's come with the names. */
function lastPhotoMs() {
  const images = performance.getEntriesByType("resource").filter(({ initiatorType }) => initiatorType === "img");
  return Math.max(0, ...images.map(({ responseEnd }) => responseEnd));
}

function coldAndWarm(bench, side) {
  const { sandbox, reference } = bench;
  return inNewProfile(bench, side, async (page) => {
    const load = async (state, navigate) => {
      await navigate();
      const times = await contentShown(page, reference.texts, PATIENCE_MS).catch(async (error) => {
        const { calls } = graphCost(await sandbox.graphLog());
        throw new Incomplete(`${error.message}\nOf ${calls.length} calls, Graph refused: ${listed(calls.filter(({ status }) => status >= 400))}`);
      });
      const protocol = await page.evaluate(() => performance.getEntriesByType("navigation")[0].nextHopProtocol);
      if (protocol !== "h2") throw new Error(`${side.name}'s page came over ${protocol}, not HTTP/2`);
      const { trips, calls, photos } = graphCost(await settledLog(page, sandbox));
      const photosMs = Math.max(times.shownMs, await page.evaluate(lastPhotoMs));
      await sandbox.clearLog();
      progress(`  ${side.name}, ${state}: ${figure(times.shownMs, "ms")}, ${trips} round trips, ${calls.length} calls`);
      const throttled = calls.filter(({ status }) => status === 429).length;
      return { figures: { ...times, photosMs, trips, calls: calls.length, throttled }, photos, refused: calls.filter(isRefused) };
    };
    await watchFor(page, reference.texts);
    const cold = await load("cold", () => page.goto(side.url, { waitUntil: "commit" }));
    if (cold.photos < reference.photos) throw new Error(`${side.name} got ${cold.photos} of ${reference.photos} photos`);
    return { cold, warm: await load("warm", () => page.reload({ waitUntil: "commit" })) };
  });
}

/** After a throttled call the toolkit sometimes leaves a name out for good. Such a run does not count against it. */
async function untilComplete(bench, side) {
  try {
    return await coldAndWarm(bench, side);
  } catch (error) {
    if (!(error instanceof Incomplete) || bench.repeats++ === MOST_REPEATS) throw error;
    progress(`  Once more: ${error.message}`);
    return untilComplete(bench, side);
  }
}

/** Not found is the true answer for a missing photo, and throttled calls are sent again. */
const isRefused = ({ status }) => status >= 400 && status !== 404 && status !== 429;

function listed(calls) {
  const counts = new Map();
  for (const { url, status } of calls) {
    const kind = `${status} \`${url.replace(/\?.*/, "").replace(/users\/[^/]+/, "users/{id}")}\``;
    counts.set(kind, (counts.get(kind) ?? 0) + 1);
  }
  return [...counts].map(([kind, count]) => `${count} × ${kind}`).join(", ") || "none";
}

function weighDayboard(bench, side) {
  return inNewProfile(bench, side, async (page) => {
    const weigh = weighScripts(page);
    await page.goto(side.url);
    await openCard(page, page.getByRole("link", { name: KASIA.name }).last());
    return weigh();
  });
}

function needsScriptFiles(bench, side) {
  return inNewProfile(bench, side, async (page) => {
    await blockScriptFiles(page);
    await page.goto(side.url);
    return (await page.evaluate(missingTexts, bench.reference.texts)).length > 0;
  });
}

export async function measure(rig, { runs }) {
  await rig.startSandbox({ http2: true });
  await rig.startServer();
  const reference = await loadReferenceData(rig);
  const toolkitBytes = await serveToolkit(rig.front, reference.token);
  const browser = await chromium.launch(rig.browserOptions());
  rig.atStop(() => browser.close());

  const bench = { browser, sandbox: rig.sandbox, reference, repeats: 0 };
  const dayboard = { name: "Dayboard", entrance: rig.url + signInAddress(MAYA, "/healthz"), url: rig.url + REFERENCE_PATH };
  const toolkit = { name: "the toolkit", entrance: `${rig.front.url}/blank`, url: `${rig.front.url}/` };
  const bytes = await weighDayboard(bench, dayboard);
  const needs = { dayboard: await needsScriptFiles(bench, dayboard), toolkit: await needsScriptFiles(bench, toolkit) };
  const results = await repeat(runs, async (run) => {
    progress(`Run ${run} of ${runs}`);
    return { dayboard: await coldAndWarm(bench, dayboard), toolkit: await untilComplete(bench, toolkit) };
  });

  const [cold, warm] = ["cold", "warm"].map((state) => {
    const [theirs, ours] = ["toolkit", "dayboard"].map((side) => medians(results.map((run) => run[side][state].figures)));
    return { theirs, ours, sooner: theirs.shownMs / ours.shownMs };
  });
  const both = ({ theirs, ours }, name, unit) => [figure(theirs[name], unit), figure(ours[name], unit)];
  const sooner = ({ sooner }, least) => `${figure(sooner)} times sooner; ${atLeast(sooner, least)}`;
  const kb = (count) => figure(count / 1000, "KB");
  const needed = (side) => (needs[side] ? "yes" : "no");
  const weights = Object.entries(bytes).map(([name, count]) => `${name} ${kb(count)}`);
  return [
    `Chromium ${browser.version()}. Graph is ${LATENCY_MS} ms away over HTTP/2, and the pages are on loopback. Both must show ${reference.texts.length} texts.`,
    table(
      ["", "Toolkit", "Dayboard", "Target"],
      ["Until all text shows, cold", ...both(cold, "shownMs", "ms"), sooner(cold, 20)],
      ["Until all text shows, warm", ...both(warm, "shownMs", "ms"), sooner(warm, 50)],
      ["Until the last photo has arrived too, cold", "with the text", figure(cold.ours.photosMs, "ms")],
      [`Above the floor of ${FLOOR_MS} ms, cold`, ...[cold.theirs, cold.ours].map(({ shownMs }) => figure(shownMs - FLOOR_MS, "ms"))],
      ["Spent on watching the page, cold", ...both(cold, "spentMs", "ms")],
      ["Graph round trips, cold", ...both(cold, "trips"), atMost(cold.ours.trips, TARGETS.trips)],
      ["Graph calls, cold", ...both(cold, "calls"), atMost(cold.ours.calls, TARGETS.calls)],
      ["Of those, throttled", ...both(cold, "throttled")],
      ["Graph round trips, warm", ...both(warm, "trips")],
      ["Graph calls, warm", ...both(warm, "calls")],
      ["Script and wasm, brotli", kb(toolkitBytes), kb(bytes.total), atMost(bytes.total / 1000, TARGETS.scriptBytes / 1000, "KB")],
      ["Content needs a script file", needed("toolkit"), needed("dayboard"), verdict(!needs.dayboard, "no")],
    ),
    `Runs of the toolkit that never showed all, and were repeated: ${bench.repeats}.`,
    `Dayboard's script: ${weights.join(", ")}.`,
    `Calls that Graph refused in the first cold run, of the toolkit: ${listed(results[0].toolkit.cold.refused)}.`,
    `Of Dayboard: ${listed(results[0].dayboard.cold.refused)}.`,
  ];
}
