// What the reference page costs the server.

import { setTimeout as pause } from "node:timers/promises";
import { get } from "../support/http.js";
import { residentMb } from "../support/measure.js";
import { loadReferenceData } from "../support/reference/data.js";
import { atMost, figure, medians, progress, repeat, table, verdict } from "./report.js";
import { LIFTED_LIMITS, Visitor } from "./visitor.js";

/** Enough to keep the cores busy, and so few that the pages left unfinished hardly count. */
const FEW_CONNECTIONS = 8;
const MANY_CONNECTIONS = 200;
const SLOW_GRAPH_MS = 2000;
const REST_MS = 1000;

async function memoryAtRest(server) {
  await pause(REST_MS);
  return residentMb(server.pid);
}

async function startTimed(rig) {
  const start = await rig.prepareServer({ settings: LIFTED_LIMITS });
  const started = performance.now();
  const server = await start();
  const { status } = await get(`${rig.url}/readyz`);
  if (status !== 200) throw new Error(`/readyz answered ${status}`);
  return { server, startMs: performance.now() - started };
}

async function coldOnSlowGraph(rig, texts) {
  const visitor = await Visitor.signIn(rig, texts);
  await rig.sandbox.change({ latencyMs: SLOW_GRAPH_MS });
  // A card waits only so long for presence, but every text arrives.
  const { firstByteMs, wholeMs } = await visitor.open();
  await rig.sandbox.change({ latencyMs: 0 });
  if (wholeMs < SLOW_GRAPH_MS) throw new Error("the cold page did not wait for Graph");
  return firstByteMs;
}

async function measureOnce(rig, texts, seconds) {
  const { server, startMs } = await startTimed(rig);
  const startedMb = await memoryAtRest(server);
  const visitor = await Visitor.signIn(rig, texts);
  await visitor.open();
  const usedMb = await memoryAtRest(server);
  const { perSecond, cpuMs, bytes } = await visitor.load(server, { connections: FEW_CONNECTIONS, seconds });
  const firstByteMs = await coldOnSlowGraph(rig, texts);
  const crowd = { connections: MANY_CONNECTIONS, seconds, isOverload: true };
  const { p99Ms, unserved } = await (await Visitor.signIn(rig, texts)).load(server, crowd);
  const loadedMb = await memoryAtRest(server);
  await server.kill();
  return { startMs, startedMb, usedMb, loadedMb, perSecond, cpuMs, bytes, p99Ms, unserved, firstByteMs };
}

export async function measure(rig, { runs, seconds }) {
  await rig.startSandbox();
  const { texts } = await loadReferenceData(rig);
  const results = await repeat(runs, (run) => {
    progress(`Server, run ${run} of ${runs}`);
    return measureOnce(rig, texts, seconds);
  });
  const got = medians(results);
  const unserved = results.reduce((sum, result) => sum + result.unserved, 0);
  return [
    `Each load lasts ${seconds} s, from autocannon on the same machine. Off: ${Object.keys(LIFTED_LIMITS).join(", ")}.`,
    table(
      ["", "Measured", "Target"],
      [`Warm pages a second, ${FEW_CONNECTIONS} connections`, figure(got.perSecond)],
      ["CPU for each", figure(got.cpuMs, "ms"), atMost(got.cpuMs, 5, "ms")],
      ["Size of each, as sent", figure(got.bytes / 1000, "KB")],
      [`p99 at ${MANY_CONNECTIONS} connections`, figure(got.p99Ms, "ms")],
      ["Of those requests, refused or failed in all runs", unserved, verdict(unserved === 0, "none")],
      ["Idle memory after start", figure(got.startedMb, "MB"), atMost(got.startedMb, 40, "MB")],
      ["Idle memory after a sign-in and a page", figure(got.usedMb, "MB"), atMost(got.usedMb, 40, "MB")],
      ["Memory a second after the loads", figure(got.loadedMb, "MB")],
      [`First byte, cold, with Graph ${SLOW_GRAPH_MS / 1000} s away`, figure(got.firstByteMs, "ms")],
      ["First start, until `/readyz` answers", figure(got.startMs, "ms")],
    ),
  ];
}
