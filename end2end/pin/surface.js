// Lists what a release offers, from its help, its descriptions of the API and its source.

import { readFileSync } from "node:fs";
import { join } from "node:path";

/** @param {string} text @param {RegExp} pattern @returns {string[]} The first group of each match. */
const all = (text, pattern) => [...text.matchAll(pattern)].map((match) => match[1]);
/** @param {string} text */
const quoted = (text) => all(text, /`([^`]+)`/g);

/** @param {import("./release.js").Release} release */
function* commands(release) {
  const listed = release.run(["--help"]).split("Commands:")[1].split("Options:")[0];
  for (const command of all(listed, /^ {2}([a-z-]+)/gm).filter((name) => name !== "help")) {
    const help = release.run([command, "--help"]);
    yield `command ${command}`;
    for (const flag of all(help, /^ {2,6}(?:-\w, )?(--[a-z-]+)/gm)) yield `flag ${command} ${flag}`;
    for (const flag of all(help, /^ {2}(-\w), /gm)) yield `flag ${command} ${flag}`;
    for (const value of all(help, /^ +- ([a-z-]+):/gm)) yield `argument ${command} ${value}`;
  }
}

/** @param {string} reference The page that a test keeps equal to the declarations. */
function* settings(reference) {
  for (const [, key, variable] of reference.matchAll(/^### ([a-z_]+)\n\n`([A-Z_]+)`/gm)) {
    yield* [`setting environment ${variable}`, `setting dayboard.toml ${key}`];
  }
}

/** @param {"api" | "connector"} kind @param {any} description */
function* operations(kind, description) {
  const resolve = (item) => item.$ref?.split("/").slice(1).reduce((owner, name) => owner[name], description) ?? item;
  for (const [path, methods] of Object.entries(description.paths)) {
    for (const [method, { operationId, parameters = [] }] of Object.entries(methods)) {
      const route = `${method.toUpperCase()} ${description.basePath ?? ""}${path}`;
      yield* [`route ${route}`, `${kind} ${operationId} ${route}`];
      for (const parameter of parameters.map(resolve)) yield `${kind} ${operationId} ${parameter.in} ${parameter.name}`;
    }
  }
}

/** @param {string} reference The page that a test keeps equal to the declarations. */
function* components(reference) {
  for (const section of reference.split("\n## ").slice(1)) {
    const [tag, ...lines] = section.split("\n");
    yield `tag ${tag}`;
    let kind;
    for (const line of lines) {
      kind = /^\| (Attribute|Part|Event) \|/.exec(line)?.[1].toLowerCase() ?? kind;
      for (const [, child, roles] of line.startsWith("Renders:") ? line.matchAll(/`([a-z-]+)` as ([^,]+)/g) : []) {
        for (const role of quoted(roles)) yield `role ${tag} ${child} ${role}`;
      }
      const [, name, second] = /^\| `([^`]+)` \| (.*?) \|/.exec(line) ?? [];
      if (!name) continue;
      yield `${kind} ${tag} ${name}`;
      const detail = { attribute: "choice", part: "variable" }[kind];
      if (detail && second.startsWith("`")) yield* quoted(second).map((word) => `${detail} ${tag} ${name} ${word}`);
    }
  }
}

/** @param {import("./release.js").Release} release @param {import("./release.js").Browser} browser @param {string} source */
export async function surface(release, browser, source) {
  const read = (path) => readFileSync(join(source, path), "utf8");
  const served = async (path) => JSON.parse((await browser.send(path)).text);
  return [
    ...commands(release),
    ...settings(read("docs/reference/settings.md")),
    ...operations("api", await served("/api/v1/openapi.json")),
    ...operations("connector", await served("/api/v1/connector/swagger.json")),
    ...components(read("docs/reference/components.md")),
    ...all(read("style/tokens.css"), /(--[a-z-]+):/g).map((name) => `css ${name}`),
  ];
}
