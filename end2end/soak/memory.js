import { median } from "../support/measure.js";

const MOST_MB = 300;
const GROWTH = { share: 0.05, mb: 5 };

/** Flat means that the last quarter's median is within GROWTH of the second's. The first may settle. */
export function judgeMemory(warmUp, load) {
  const edge = (quarter) => Math.floor((load.length * quarter) / 4);
  const quarters = [0, 1, 2, 3].map((quarter) => median(load.slice(edge(quarter), edge(quarter + 1))));
  const peak = [...warmUp, ...load].reduce((a, b) => Math.max(a, b));
  const allowed = quarters[1] * (1 + GROWTH.share) + GROWTH.mb;
  const failures = [];
  if (peak > MOST_MB) failures.push(`memory reached ${peak.toFixed(0)} MB, over ${MOST_MB} MB`);
  if (!(quarters[3] <= allowed)) failures.push(`memory is not flat: it ended above ${allowed.toFixed(0)} MB`);
  const summary = `${quarters.map((mb) => mb?.toFixed(0)).join(", ")} MB by quarter (medians); peak ${peak.toFixed(0)} MB`;
  return { summary, failures };
}
