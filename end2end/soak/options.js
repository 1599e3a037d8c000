import { commandLine } from "../support/command-line.js";

const NUMBERS = {
  users: { usual: 1000, least: 2, most: 1997, about: "People who are signed in" },
  seconds: { usual: 600, least: 20, most: 86_400, about: "How long the load lasts, after the warm-up" },
  rate: { usual: 100, least: 1, most: 5000, about: "Requests a second" },
  drop: { usual: 10, least: 0, most: 90, about: "Per cent of requests whose connection is cut" },
  seed: { usual: 1, least: 1, most: 1_000_000, about: "Decides who asks for what" },
};

export const readOptions = commandLine(import.meta.url, { script: "scripts/soak", numbers: NUMBERS });
