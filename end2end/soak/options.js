import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";

const NUMBERS = {
  users: { usual: 1000, least: 2, most: 1997, about: "People who are signed in" },
  seconds: { usual: 600, least: 20, most: 86_400, about: "How long the load lasts, after the warm-up" },
  rate: { usual: 100, least: 1, most: 5000, about: "Requests a second" },
  drop: { usual: 10, least: 0, most: 90, about: "Per cent of requests whose connection is cut" },
  seed: { usual: 1, least: 1, most: 1_000_000, about: "Decides who asks for what" },
};

const USAGE = [
  "Usage: scripts/soak [OPTIONS]\n",
  ...Object.entries(NUMBERS).map(([name, { usual, about }]) => `  ${`--${name} N`.padEnd(14)}${about} (${usual})`),
  "\nDAYBOARD_BINARY names a binary to use in place of a release build.",
].join("\n");

export function readOptions() {
  const options = Object.fromEntries(Object.keys(NUMBERS).map((name) => [name, { type: "string" }]));
  const { values } = parseArgs({ options: { ...options, help: { type: "boolean" } } });
  if (values.help) console.log(USAGE);
  const numbers = Object.entries(NUMBERS).map(([name, { usual, least, most }]) => {
    const number = Number(values[name] ?? usual);
    if (Number.isInteger(number) && number >= least && number <= most) return [name, number];
    throw new Error(`--${name} takes a whole number from ${least} to ${most}, not ${values[name]}.`);
  });
  return Object.fromEntries(numbers);
}

// The script runs this file first, so that a mistake does not wait for the build.
if (process.argv[1] === fileURLToPath(import.meta.url)) {
  try {
    readOptions();
  } catch (error) {
    console.error(`error: ${error.message}\n\n${USAGE}`);
    process.exitCode = 1;
  }
}
