// Run by scripts/bench. end2end/bench/README.md describes the method.

import { availableParallelism, cpus, loadavg, totalmem } from "node:os";
import { setTimeout as pause } from "node:timers/promises";
import { BINARY } from "../support/demo.js";
import { readOptions } from "./options.js";
import { Rig } from "./rig.js";

const MOST_MINUTES_A_RUN = 10;

const options = readOptions();
const interrupted = new Promise((_, reject) => {
  for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => reject(new Error(`stopped by ${signal}`)));
});

async function giveUp(minutes) {
  await pause(minutes * 60_000, null, { ref: false });
  throw new Error(`not done after ${minutes} minutes`);
}

console.log(`# Benchmark

- Machine: ${availableParallelism()} cores, ${cpus()[0]?.model}, ${(totalmem() / 2 ** 30).toFixed(0)} GiB; load ${loadavg()[0].toFixed(1)} at the start
- Binary: ${BINARY}
- Runs: ${options.runs}, of which each figure is the median`);

let hasFailed = false;
const hasBaseline = Boolean(process.env.DAYBOARD_BASELINE) || process.argv.includes("beside");
for (const part of options.parts.filter((name) => name !== "beside" || hasBaseline)) {
  const rig = new Rig();
  try {
    const { measure } = await import(`./${part}.js`);
    const report = await Promise.race([interrupted, giveUp(options.runs * MOST_MINUTES_A_RUN), measure(rig, options)]);
    console.log(`\n## ${part}\n\n${report.join("\n\n")}`);
  } catch (error) {
    console.error(`\nerror: ${part}: ${error.message}`);
    hasFailed = true;
    break;
  } finally {
    await rig.stop();
  }
}
// A part that was cut short may still have timers.
process.exit(hasFailed ? 1 : 0);
