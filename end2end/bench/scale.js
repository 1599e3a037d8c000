// How time and memory grow with ten times the events, members and templates.

import { median } from "../support/measure.js";
import { loadReferenceData, REFERENCE_MARKUP } from "../support/reference/data.js";
import { heapMb } from "./process.js";
import { atMost, figure, medians, progress, repeat, table } from "./report.js";
import { LIFTED_LIMITS, Visitor } from "./visitor.js";

const SCALE = 10;
const MOST_GROWTH = 12;
const COLD_LOADS = 5;
const SAMPLE_MS = 10;
/** So that the larger group's people are staff like the smaller's, and not guests. */
const STAFF = 600;
const TEMPLATES = 10;
const SELECTORS = ["person", "get person", "attendee", "agenda organizer", "attendee > person-card"];
const MARK = "bench-role";

function siteAt(scale) {
  const templates = Array.from({ length: TEMPLATES * scale }, (_, nth) => {
    const part = SELECTORS[nth % SELECTORS.length];
    const type = part.endsWith("card") ? "additional-details" : "line2";
    return [`templates/${nth}.html`, `<template data-type="${type}" data-part="${part}"><i class="${MARK}">{{ person.jobTitle }} ${nth}</i></template>`];
  });
  return {
    ...Object.fromEntries(templates),
    "pages/empty.html": "",
    // By default `mgt-get` stops at three pages of 100.
    "pages/reference.html": REFERENCE_MARKUP.replace('/members"', '/members" max-pages="0"'),
  };
}

/** The heap of a server that has shown only a page without data or templates. */
async function bareHeap(rig) {
  const server = await rig.startServer({ files: { "pages/empty.html": "" } });
  await (await Visitor.signIn(rig, [])).open("/p/empty");
  const mb = heapMb(server.pid);
  await server.kill();
  return mb;
}

async function measureOnce(rig, scale, seconds) {
  const { texts } = await loadReferenceData(rig, scale);
  const bareMb = await bareHeap(rig);
  const server = await rig.startServer({ files: siteAt(scale), settings: LIFTED_LIMITS });
  let peakMb = 0;
  const sampling = setInterval(() => (peakMb = Math.max(peakMb, heapMb(server.pid))), SAMPLE_MS);
  rig.atStop(() => clearInterval(sampling));

  const cold = await repeat(COLD_LOADS, async () => (await Visitor.signIn(rig, texts)).open());
  const applied = cold[0].html.split(MARK).length - 1;
  if (applied < 50 * scale) throw new Error(`the templates reached ${applied} of ${50 * scale} members`);
  const warm = await (await Visitor.signIn(rig, texts)).load(server, { connections: 1, seconds });
  clearInterval(sampling);
  await server.kill();
  return { texts: texts.length, coldMs: median(cold.map(({ wholeMs }) => wholeMs)), cpuMs: warm.cpuMs, mb: peakMb - bareMb };
}

export async function measure(rig, { runs, seconds }) {
  await rig.startSandbox({ flags: ["--staff", String(STAFF)] });
  const results = await repeat(runs, async (run) => {
    progress(`Scale, run ${run} of ${runs}`);
    return { base: await measureOnce(rig, 1, seconds), large: await measureOnce(rig, SCALE, seconds) };
  });
  const [base, large] = ["base", "large"].map((size) => medians(results.map((run) => run[size])));
  const row = (title, name, unit) => {
    const growth = large[name] / base[name];
    return [title, figure(base[name], unit), figure(large[name], unit), figure(growth), atMost(growth, MOST_GROWTH)];
  };
  return [
    table(
      ["", "Base", "Ten times", "Growth", "Target"],
      ["Events, members, templates", ...[1, SCALE].map((scale) => [12, 50, TEMPLATES].map((count) => count * scale).join(", "))],
      ["Texts found in the page", base.texts, large.texts],
      row("Cold page, Graph without latency", "coldMs", "ms"),
      row("CPU for a warm page", "cpuMs", "ms"),
      row("Peak heap, above a server with an empty page", "mb", "MB"),
    ),
  ];
}
