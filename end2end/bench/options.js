import { commandLine } from "../support/command-line.js";

export const readOptions = commandLine(import.meta.url, {
  script: "scripts/bench",
  parts: {
    toolkit: "The reference page in Dayboard and in the toolkit: time, Graph calls and script",
    server: "Pages a second, CPU, p99, memory, time to first byte and start-up",
    scale: "Time and memory with ten times the events, members and templates",
    beside: "Round trips, CPU, memory and script, by turns with the binary that DAYBOARD_BASELINE names",
    lighthouse: "Lighthouse on the home page, mobile and desktop",
  },
  numbers: {
    runs: { usual: 5, least: 1, most: 25, about: "Each figure is the median of so many runs" },
    // Mail and calendars stay cached for a minute.
    seconds: { usual: 10, least: 1, most: 30, about: "How long each load on the server lasts" },
  },
});
