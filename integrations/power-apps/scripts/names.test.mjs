import assert from "node:assert/strict";
import { test } from "node:test";
import { disagreements, readProject } from "./names.mjs";

test("the project's names agree", async () => {
  assert.deepEqual(disagreements(await readProject()), []);
});

const library = ({ controls }) => controls.Library.resources[0].library[0];

const MISTAKES = [
  ["a new publisher prefix", ({ names }) => (names.publisherPrefix = "other"), /dependency of Dashboard .* must be other_Dayboard\.Library/],
  ["a renamed library control", ({ controls }) => (controls.Library.$.constructor = "Shared"), /libraryControl .*\.Shared/],
  ["a new version under the old global", (project) => (library(project).$.version = "9.1.0"), /libraryGlobal .*_9_1_0/],
  ["a stale packaged version", (project) => (library(project).packaged_library[0].$.version = "0.0.1"), /version is 0\.0\.1/],
  ["a missing dependency", ({ controls }) => delete controls.PersonCard.resources[0].dependency, /PersonCard is missing/],
  ["loading on demand without its action", ({ controls }) => delete controls.PersonCard["platform-action"], /afterPageLoad/],
  ["loading on demand without its feature", ({ controls }) => delete controls.PersonCard["feature-usage"], /Utility/],
];

for (const [mistake, make, complaint] of MISTAKES) {
  test(`${mistake} is noticed`, async () => {
    const project = await readProject();
    make(project);
    assert.match(disagreements(project).join("\n"), complaint);
  });
}
