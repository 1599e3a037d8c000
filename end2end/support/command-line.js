import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";

/**
 * Returns a function that reads a script's whole-number options, and the `parts` that it is to run.
 * The script first runs `module` by itself, so that a mistake does not wait for the build.
 */
export function commandLine(module, { script, numbers, parts = {} }) {
  const names = Object.keys(parts);
  const line = (name, about) => `  ${name.padEnd(14)}${about}`;
  const usage = [
    `Usage: ${script} [OPTIONS]${names.length > 0 ? " [PART...]" : ""}\n`,
    ...Object.entries(parts).map(([name, about]) => line(name, about)),
    ...Object.entries(numbers).map(([name, { usual, about }]) => line(`--${name} N`, `${about} (${usual})`)),
    "\nDAYBOARD_BINARY names a binary to use in place of a release build.",
  ].join("\n");

  function read() {
    const options = Object.fromEntries(Object.keys(numbers).map((name) => [name, { type: "string" }]));
    const { values, positionals } = parseArgs({
      options: { ...options, help: { type: "boolean" } },
      allowPositionals: names.length > 0,
    });
    if (values.help) console.log(usage);
    const unknown = positionals.find((name) => !names.includes(name));
    if (unknown !== undefined) throw new Error(`There is no part named ${unknown}.`);
    const given = Object.entries(numbers).map(([name, { usual, least, most }]) => {
      const number = Number(values[name] ?? usual);
      if (Number.isInteger(number) && number >= least && number <= most) return [name, number];
      throw new Error(`--${name} takes a whole number from ${least} to ${most}, not ${values[name]}.`);
    });
    return { ...Object.fromEntries(given), parts: positionals.length > 0 ? positionals : names };
  }

  if (process.argv[1] === fileURLToPath(module)) {
    try {
      read();
    } catch (error) {
      console.error(`error: ${error.message}\n\n${usage}`);
      process.exitCode = 1;
    }
  }
  return read;
}
