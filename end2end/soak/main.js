// Run by scripts/soak. end2end/soak/README.md describes the method.

import { mkdtemp, rm } from "node:fs/promises";
import { availableParallelism, cpus, tmpdir } from "node:os";
import path from "node:path";
import { freePort, start, startSandbox } from "../support/deployment.js";
import { residentMb } from "../support/measure.js";
import { Load } from "./load.js";
import { judgeMemory } from "./memory.js";
import { readOptions } from "./options.js";
import { listStaff } from "./people.js";

const USUAL_STAFF = 285;
const STAFF_WITHOUT_MAILBOX = 2;
/** So that requests overlap, and a cut finds some of them waiting. */
const GRAPH_LATENCY_MS = 20;
const MOST_SKIPPED = 0.05;

const options = readOptions();
const stop = new AbortController();
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => stop.abort(new Error(`stopped by ${signal}`)));

/** The server's memory each second while `work` runs. */
async function sampling(server, work) {
  const samples = [];
  const sample = () => residentMb(server.pid).then((mb) => samples.push(mb), (error) => stop.abort(error));
  await sample();
  const timer = setInterval(sample, 1000);
  await work().finally(() => clearInterval(timer));
  return samples;
}

async function soak(url, sandbox, server) {
  const people = (await listStaff(sandbox.env)).slice(0, options.users);
  const load = new Load(url, people, stop.signal);
  console.error(`Signing in ${people.length} people, and filling the caches`);
  const warmUp = await sampling(server, () => load.warmUp());
  console.error(`Running for ${options.seconds} s`);
  await sandbox.control.change({ latencyMs: GRAPH_LATENCY_MS });
  const memory = judgeMemory(warmUp, await sampling(server, () => load.run(options)));

  const { whole, cut, skipped } = load.counts;
  const panics = server.output().match(/^.*panicked.*$/gm) ?? [];
  const failures = [...load.problems].map(([kind, { count, first }]) => `${kind} in ${count} replies, first in ${first}`);
  if (panics.length > 0) failures.push(`the server panicked: ${panics[0]}`);
  if (skipped > options.seconds * options.rate * MOST_SKIPPED) failures.push("the machine did not keep up; lower --rate");

  console.log(`Machine   ${availableParallelism()} cores, ${cpus()[0]?.model}
Load      ${people.length} people, ${options.seconds} s, ${options.rate} requests a second, seed ${options.seed}
Requests  ${whole} answered, ${cut} cut, ${skipped} skipped
Crossed   ${load.problems.get("crossed data")?.count ?? 0} replies (${load.inspector.outlookIds} Outlook ids followed)
Panics    ${panics.length}
Memory    ${memory.summary}`);
  return [...failures, ...memory.failures];
}

const folder = await mkdtemp(path.join(tmpdir(), "dayboard-soak-"));
let sandbox, server, failures;
try {
  const address = `127.0.0.1:${await freePort()}`;
  const staff = Math.max(USUAL_STAFF, options.users + STAFF_WITHOUT_MAILBOX);
  sandbox = await startSandbox(`http://${address}`, ["--staff", String(staff)]);
  server = await start(["serve"], { env: { ...sandbox.env, DAYBOARD_LISTEN: address }, cwd: folder }, /listening/);
  for (const [name, child] of Object.entries({ sandbox, server })) {
    child.exit.then(() => stop.abort(new Error(`the ${name} ended:\n${child.output().slice(-2000)}`)));
  }
  failures = await soak(`http://${address}`, sandbox, server);
} catch (error) {
  failures = [(stop.signal.reason ?? error).message];
} finally {
  await Promise.all([server?.kill(), sandbox?.kill()]);
  await rm(folder, { recursive: true });
}
console.log(failures.length > 0 ? failures.map((failure) => `FAILED    ${failure}`).join("\n") : "Passed");
process.exitCode = failures.length > 0 ? 1 : 0;
