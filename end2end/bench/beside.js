// This build and an earlier one, by turns against one sandbox.

import { setTimeout as pause } from "node:timers/promises";
import { chromium } from "@playwright/test";
import { loaded, signInAddress } from "../support/actions.js";
import { MAYA } from "../support/company.js";
import { launchOptions } from "../support/chromium.js";
import { BINARY } from "../support/demo.js";
import { residentMb } from "../support/measure.js";
import { blockScriptFiles, graphCost, weighScripts } from "../support/reference/cost.js";
import { loadReferenceData } from "../support/reference/data.js";
import { LATENCY_MS } from "./front.js";
import { figure, medians, progress, repeat, table } from "./report.js";
import { LIFTED_LIMITS, Visitor } from "./visitor.js";

const CONNECTIONS = 8;
const REST_MS = 1000;

/** Of a cold page, without its photos. */
async function roundTrips(rig, texts, path) {
  const visitor = await Visitor.signIn(rig, texts);
  await rig.sandbox.change({ latencyMs: LATENCY_MS });
  await rig.sandbox.clearLog();
  await visitor.open(path);
  await pause(REST_MS);
  await rig.sandbox.change({ latencyMs: 0 });
  return graphCost(await rig.sandbox.graphLog()).trips;
}

async function homeInBrowser(rig) {
  const browser = await chromium.launch(launchOptions());
  try {
    const textOf = async (page) => {
      await page.goto(rig.url + signInAddress(MAYA));
      await loaded(page);
      return page.getByRole("region").allTextContents().then((cards) => cards.join().replaceAll("now", ""));
    };
    const [whole, blocked] = [await browser.newPage(), await browser.newPage()];
    const weigh = weighScripts(whole);
    await blockScriptFiles(blocked);
    const [withScript, without] = [await textOf(whole), await textOf(blocked)];
    await whole.locator("html[data-hydrated]").waitFor();
    return { scriptKb: (await weigh()).total / 1000, shownWithoutScript: (100 * without.length) / withScript.length };
  } finally {
    await browser.close();
  }
}

async function measureOnce(rig, binary, texts, seconds) {
  const server = await rig.startServer({ binary, settings: LIFTED_LIMITS });
  const referenceTrips = await roundTrips(rig, texts);
  await pause(REST_MS);
  const usedMb = await residentMb(server.pid);
  const homeTrips = await roundTrips(rig, [], "/");
  const { cpuMs } = await (await Visitor.signIn(rig, texts)).load(server, { connections: CONNECTIONS, seconds });
  const home = await homeInBrowser(rig);
  await server.kill();
  return { referenceTrips, homeTrips, cpuMs, usedMb, ...home };
}

export async function measure(rig, { runs, seconds }) {
  const baseline = process.env.DAYBOARD_BASELINE;
  if (!baseline) throw new Error("set DAYBOARD_BASELINE to the binary of an earlier release");
  await rig.startSandbox();
  const { texts } = await loadReferenceData(rig);
  const results = await repeat(runs, async (run) => {
    const both = [await measureOnce(rig, baseline, texts, seconds), await measureOnce(rig, BINARY, texts, seconds)];
    progress(`Run ${run} of ${runs}: ${both.map(({ cpuMs }) => figure(cpuMs, "ms")).join(" and ")} of CPU`);
    return both;
  });
  const [before, now] = [0, 1].map((side) => medians(results.map((both) => both[side])));
  const row = (label, name, unit) => [label, figure(before[name], unit), figure(now[name], unit), figure(now[name] / before[name])];
  return [
    `The baseline is ${baseline}.`,
    table(
      ["", "Baseline", "This build", "Ratio"],
      row("Graph round trips for a cold reference page, photos aside", "referenceTrips"),
      row("The same for the home page", "homeTrips"),
      row("CPU for a warm reference page", "cpuMs", "ms"),
      row("Memory after a sign-in and a page", "usedMb", "MB"),
      row("Script and wasm on the home page, brotli", "scriptKb", "KB"),
      row("Its text that shows with script files blocked", "shownWithoutScript", "%"),
    ),
  ];
}
