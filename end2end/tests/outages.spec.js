import { hydrated, link, loaded, region, signIn } from "../support/actions.js";
import { violationsInLightAndDark } from "../support/axe.js";
import { KASIA, MAYA } from "../support/company.js";
import { expect, test } from "../support/test.js";

const takeDown = (sandbox, pathContains) => sandbox.addFault({ pathContains, status: 503, retryAfter: 0 });

/** Lets a minute pass again and again, since a refresh may be under way when the first does. */
function eventually(page, check) {
  return expect(async () => {
    await page.clock.fastForward("01:01");
    await check({ timeout: 2000 });
  }).toPass();
}

test.beforeEach(({ page }) => page.clock.install());

test("a home card keeps its data under a note, moves nothing, and recovers alone", async ({ page, sandbox }) => {
  await signIn(page, MAYA);
  const inbox = region(page, "Inbox");
  const row = inbox.getByRole("listitem").first();
  const [text, place] = [await row.textContent(), await row.boundingBox()];

  await takeDown(sandbox, "/messages");
  await page.getByRole("button", { name: "Refresh Inbox" }).click();
  await expect(inbox.getByRole("note")).toContainText("Last updated a moment ago");
  await expect(inbox.getByRole("button", { name: "The last refresh failed" })).toHaveText("now");
  await expect(region(page, "Agenda").getByRole("note")).toHaveCount(0);
  await expect(row).toHaveText(text);
  expect(await row.boundingBox()).toEqual(place);
  expect(await violationsInLightAndDark(page)).toEqual([]);

  await sandbox.reset();
  await eventually(page, (soon) => expect(inbox.getByRole("note")).toHaveCount(0, soon));
  await expect(row).toHaveText(text);
});

test("a page that does not refresh asks again until its card is whole, and then stops", async ({ page, sandbox }) => {
  await takeDown(sandbox, "/me/people");
  await signIn(page, MAYA, "/people");
  await expect(page.getByRole("main")).toContainText("Could not load who you work with");

  await sandbox.reset();
  await eventually(page, (soon) => expect(page.getByRole("main")).toContainText(KASIA.name, soon));
  await expect(page.getByRole("main")).not.toContainText("Could not load");

  await page.evaluate(() => (window.fetch = () => (window.asked = true)));
  await page.clock.runFor("03:00");
  expect(await page.evaluate(() => window.asked)).toBeUndefined();
});

test("an open person card fills in what it lacked", async ({ page, sandbox }) => {
  await signIn(page, MAYA, "/people");
  await hydrated(page);
  await takeDown(sandbox, `/users/${KASIA.id}`);
  await page.locator(`main [data-card*="${KASIA.id}"]`).click();
  const card = page.getByRole("dialog");
  await expect(card).toContainText("Could not load");

  await sandbox.reset();
  await eventually(page, (soon) => expect(link(card, "View full profile")).toBeVisible(soon));
  await expect(card).not.toContainText("Could not load");
});

test("when the server cannot be reached, presence goes and the rest stays", async ({ page }) => {
  await signIn(page, MAYA);
  const people = region(page, "People you work with");
  const badges = people.locator(".db-presence:visible");
  await expect(badges).not.toHaveCount(0);

  await page.evaluate(() => {
    window.realFetch = window.fetch;
    window.fetch = () => Promise.reject(new TypeError("offline"));
  });
  await eventually(page, (soon) => expect(badges).toHaveCount(0, soon));
  await expect(people).toContainText(KASIA.name);

  await page.evaluate(() => (window.fetch = window.realFetch));
  await eventually(page, (soon) => expect(badges).not.toHaveCount(0, soon));
});

test.describe("on a site page", () => {
  test.use({ site: "outage" });

  test("last data is marked inside its component, and replaced", async ({ page, sandbox }) => {
    await signIn(page, MAYA, "/p/board");
    const [list, after] = [page.locator("mgt-get"), page.locator("#after")];
    const place = await after.boundingBox();

    await takeDown(sandbox, "/messages");
    await page.reload();
    await loaded(page);
    await expect(list.getByRole("note")).toContainText("Last updated");
    await expect(list.getByText("Last updated")).toBeInViewport();
    await expect(list.getByRole("paragraph")).toHaveCount(3);
    expect(await after.boundingBox()).toEqual(place);

    await sandbox.reset();
    await sandbox.addFault({ pathContains: "/messages", body: { value: [{ subject: "Back again" }] } });
    await eventually(page, (soon) => expect(list).toHaveText("Back again", soon));
    await expect(page.locator(".db-site-page > mgt-get + #after")).toBeVisible();
  });
});
