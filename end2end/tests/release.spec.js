import { readdirSync, readFileSync } from "node:fs";

import { signIn } from "../support/actions.js";
import { MAYA } from "../support/company.js";
import { expect, test } from "../support/test.js";

const FIXTURES = new URL("../../server/tests/fixtures/", import.meta.url);
const NEVER_OFFERED = ["script window TemplateHelper.nothing", "script mgt-picker selectedPeople", "script mgt-get focus"];

const pinned = readdirSync(FIXTURES)
  .filter((name) => name.startsWith("release-"))
  .flatMap((name) => readFileSync(new URL(`${name}/surface.txt`, FIXTURES), "utf8").split("\n"))
  .filter((entry) => /^script (window|mgt-|day-)/.test(entry));

function missing(entries) {
  return entries.filter((entry) => {
    const [, owner, path] = entry.split(" ");
    if (owner === "window") return path.split(".").reduce((object, name) => object?.[name], window) === undefined;
    const element = document.querySelector(`main ${owner}`);
    return !(path in element) || (path in HTMLElement.prototype && element[path] === HTMLElement.prototype[path]);
  });
}

test.use({ site: "script-api" });

test("the window and the components have every released property and method", async ({ page }) => {
  await signIn(page, MAYA, "/p/all");

  expect(pinned).not.toEqual([]);
  await expect.poll(() => page.evaluate(missing, [...pinned, ...NEVER_OFFERED])).toEqual(NEVER_OFFERED);
});
