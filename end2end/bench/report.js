import { median } from "../support/measure.js";

export const progress = (text) => console.error(text);

/** Calls `measure` so many times, one after another. */
export async function repeat(runs, measure) {
  const results = [];
  for (let run = 1; run <= runs; run++) results.push(await measure(run));
  return results;
}

/** The median of each number in the results. */
export function medians(results) {
  return Object.fromEntries(Object.keys(results[0]).map((name) => [name, median(results.map((result) => result[name]))]));
}

export function figure(value, unit = "") {
  const digits = Math.abs(value) >= 100 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 };
  return `${value.toLocaleString("en", digits)} ${unit}`.trim();
}

export const verdict = (isMet, target) => `${target}: ${isMet ? "met" : "**missed**"}`;
export const atMost = (value, most, unit) => verdict(value <= most, `at most ${figure(most, unit)}`);
export const atLeast = (value, least, unit) => verdict(value >= least, `at least ${figure(least, unit)}`);

export function table(head, ...rows) {
  const line = (cells) => `| ${head.map((_, column) => cells[column] ?? "").join(" | ")} |`;
  return [line(head), `|${"---|".repeat(head.length)}`, ...rows.map(line)].join("\n");
}
