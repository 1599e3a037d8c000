// Prints the licences of everything that the program embeds. It needs cargo and node_modules.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";

/** @typedef {{ name: string, version: string, licence: string, authors: string[], source?: string, folder: string }} Package */

const ROOT = path.join(import.meta.dirname, "../..");
const WASM = "wasm32-unknown-unknown";
const NOTICE = /^(licen[cs]e|copying|copyright|notice|unlicense)([-_.].*)?$/i;
const CODE = /\.(rs|js|json|c|h)$/;
const OPENING = `Dayboard includes the software below, under the terms given for each. The source of each
package, including those under the Mozilla Public License, is published under its name and version.

It also includes Rust's standard library (MIT OR Apache-2.0, by the Rust Project Developers), and
SQLite and the IANA time zone database, which are in the public domain.`;

/** @param {string} command */
const cargo = (command) => execFileSync("cargo", [...command.split(" "), "--locked"], { cwd: ROOT, encoding: "utf8", maxBuffer: 2 ** 28 });
/** @param {string} file */
const readJson = (file) => JSON.parse(readFileSync(file, "utf8"));

/**
 * What is linked into one program, and so neither macros nor what only the build uses.
 * @param {string} selection cargo's flags for the program
 * @param {string} platform
 * @returns {Package[]}
 */
function crates(selection, platform) {
  const tree = cargo(`tree ${selection} --target ${platform} --edges normal,no-proc-macro --prefix none`);
  const linked = new Set(tree.split("\n").map((line) => line.split(" ", 2).join(" ")));
  const { packages } = JSON.parse(cargo(`metadata --format-version 1 --all-features --filter-platform ${platform}`));
  return packages
    .filter(({ name, version, source }) => source && linked.has(`${name} v${version}`))
    .map(({ name, version, license, authors, repository, manifest_path }) => (
      { name, version, licence: license, authors, source: repository, folder: path.dirname(manifest_path) }
    ));
}

/** @returns {Package[]} */
function npmPackages() {
  const { packages } = readJson(path.join(ROOT, "package-lock.json"));
  return Object.entries(packages)
    .filter(([place, { dev, optional }]) => place && !dev && !optional)
    .map(([place]) => {
      const folder = path.join(ROOT, place);
      const { name, version, license, author, repository } = readJson(path.join(folder, "package.json"));
      const authors = name.startsWith("@fluentui/") ? ["Microsoft Corporation"] : [author?.name ?? author ?? []].flat();
      return { name, version, licence: license, authors, source: repository?.url ?? repository, folder };
    });
}

/**
 * At any depth, since a crate such as QuickJS's holds a C library with a licence of its own.
 * @param {string} folder
 */
function noticesIn(folder) {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((file) => file.isFile() && NOTICE.test(file.name) && !CODE.test(file.name))
    .map((file) => path.join(file.parentPath, file.name));
  return files.sort().map((file) => readFileSync(file, "utf8").replaceAll("\r\n", "\n").trim());
}

const host = execFileSync("rustc", ["--print", "host-tuple"], { encoding: "utf8" }).trim();
const embedded = [...crates("--package dayboard", host), ...crates("--package dayboard-app --features hydrate", WASM), ...npmPackages()];

/** @type {Map<string, Set<string>>} Each text once, with the packages that carry it. */
const texts = new Map();
for (const { name, version, licence, authors, source, folder } of embedded) {
  const found = noticesIn(folder);
  const owners = authors.join(", ") || `the authors of ${name}`;
  if (found.length === 0) found.push(`Copyright ${owners}.\nPublished with no licence file, under the standard terms of ${licence}, as printed for other packages here.`);
  for (const text of found) {
    texts.set(text, (texts.get(text) ?? new Set()).add(`${name} ${version} (${licence}) ${source ?? ""}`.trim()));
  }
}
const sections = [...texts].map(([text, packages]) => `${[...packages].join("\n")}\n\n${text}`);
console.log([OPENING, ...sections].join(`\n\n${"=".repeat(80)}\n`));
