// What cargo-deny does not see: the npm packages, and the notices. Run by `scripts/test licences`.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import path from "node:path";
import test from "node:test";

const ROOT = path.join(import.meta.dirname, "../..");
const read = (file) => readFileSync(path.join(ROOT, file), "utf8");

const ALLOWED = read("deny.toml").match(/^allow = \[(.*?)\]/ms)[1].match(/(?<=")[\w.-]+(?=")/g);
/** Dayboard embeds the first's packages, and the Power Apps controls the second's. */
const SHIPPED = ["package-lock.json", "integrations/power-apps/package-lock.json"].map((file) =>
  Object.entries(JSON.parse(read(file)).packages)
    .filter(([place, { dev }]) => place && !dev)
    .map(([place, { license }]) => ({ name: place.split("node_modules/").at(-1), license })),
);

test("every npm package that is shipped has a licence that deny.toml allows", () => {
  assert.notEqual(SHIPPED.flat().length, 0);
  assert.deepEqual(SHIPPED.flat().filter(({ license }) => !ALLOWED.includes(license)), []);
});

test("no npm package is shipped twice", () => {
  for (const packages of SHIPPED) {
    const names = packages.map(({ name }) => name);
    assert.deepEqual(names.filter((name, place) => names.indexOf(name) !== place), []);
  }
});

test("the notices cover each kind of thing that is embedded, and no tool", () => {
  const notices = execFileSync("node", ["scripts/lib/notices.js"], { cwd: ROOT, encoding: "utf8", maxBuffer: 2 ** 26 });
  const names = (name) => notices.includes(`\n${name} `);

  const embedded = ["axum", "wasm-bindgen", "libsqlite3-sys", "@codemirror/view", "@microsoft/teams-js", "@fluentui/svg-icons"];
  assert.deepEqual(embedded.filter((name) => !names(name)), []);
  assert.deepEqual(["proptest", "serde_derive", "eslint"].filter(names), []);
  // From the licence of QuickJS, which is inside a crate.
  assert.ok(notices.includes("Fabrice Bellard"));
});
