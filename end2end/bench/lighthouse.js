// Lighthouse on the signed-in home page.

import { chromium } from "@playwright/test";
import lighthouse, { desktopConfig } from "lighthouse";
import { signInAddress } from "../support/actions.js";
import { MAYA } from "../support/company.js";
import { freePort } from "../support/deployment.js";
import { LATENCY_MS } from "./front.js";
import { atLeast, figure, medians, progress, repeat, table, verdict } from "./report.js";

const LEAST_SCORES = { accessibility: 100, "best-practices": 100, performance: 95 };
const SHIFT_LIMIT = 0.02;
const DEVICES = { mobile: undefined, desktop: desktopConfig };
/** Lighthouse shows an audit as passed from this score. */
const PASS = 0.9;

async function audit(rig, page, port, config) {
  // The server's cache is then empty, so the cards stream in.
  await page.goto(rig.url + signInAddress(MAYA, "/healthz"));
  const flags = { port, hostname: "127.0.0.1", onlyCategories: Object.keys(LEAST_SCORES), enableErrorReporting: false, logLevel: "error" };
  const { lhr } = await lighthouse(`${rig.url}/`, flags, config);
  if (lhr.runtimeError) throw new Error(lhr.runtimeError.message);
  if (lhr.finalDisplayedUrl !== `${rig.url}/`) throw new Error(`Lighthouse ended at ${lhr.finalDisplayedUrl}`);
  const scores = Object.values(lhr.categories).map(({ id, score }) => {
    if (score === null) throw new Error(`Lighthouse could not score ${id}`);
    return [id, Math.round(score * 100)];
  });
  return {
    version: lhr.lighthouseVersion,
    figures: { ...Object.fromEntries(scores), shift: lhr.audits["cumulative-layout-shift"].numericValue },
    failed: Object.values(lhr.audits).filter(({ score }) => score !== null && score < PASS),
  };
}

function listFailures(device, results) {
  const failed = new Map(results.flatMap((result) => result.failed).map((audit) => [audit.id, audit]));
  const lines = [...failed.values()].map(({ id, title, displayValue, details }) => {
    const [first] = Array.isArray(details?.items) ? details.items : [];
    const place = first?.node?.selector ?? first?.url ?? first?.reason;
    return `\n- \`${id}\`: ${[title, displayValue, place && `first \`${place}\``].filter(Boolean).join("; ")}`;
  });
  return `Audits that failed in any ${device} run:${lines.join("") || " none."}`;
}

export async function measure(rig, { runs }) {
  await rig.startSandbox({ http2: true });
  await rig.startServer();
  const port = await freePort();
  const context = await chromium.launchPersistentContext(rig.folder(), {
    ...rig.browserOptions(`--remote-debugging-port=${port}`),
    // Lighthouse does its own emulation, and checks the back/forward cache.
    viewport: null,
    ignoreDefaultArgs: ["--disable-back-forward-cache"],
  });
  rig.atStop(() => context.close());

  const results = {};
  for (const [device, config] of Object.entries(DEVICES)) {
    results[device] = await repeat(runs, (run) => {
      progress(`Lighthouse, ${device}, run ${run} of ${runs}`);
      return audit(rig, context.pages()[0], port, config);
    });
  }
  const got = Object.values(results).map((all) => medians(all.map((result) => result.figures)));
  const ofBoth = (name) => got.map((figures) => figures[name]);
  return [
    `Lighthouse ${results.mobile[0].version}, with an empty cache and Graph ${LATENCY_MS} ms away.`,
    table(
      ["", "Mobile", "Desktop", "Target"],
      ...Object.entries(LEAST_SCORES).map(([id, least]) => [id, ...ofBoth(id), atLeast(Math.min(...ofBoth(id)), least)]),
      ["layout shift", ...ofBoth("shift").map((shift) => figure(shift)), verdict(Math.max(...ofBoth("shift")) < SHIFT_LIMIT, `under ${SHIFT_LIMIT}`)],
    ),
    ...Object.entries(results).map(([device, all]) => listFailures(device, all)),
  ];
}
