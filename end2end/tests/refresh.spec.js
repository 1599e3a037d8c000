import { hydrated, link, openCard, region, signIn } from "../support/actions.js";
import { KASIA, MAYA } from "../support/company.js";
import { heard } from "../support/heard.js";
import { expect, test } from "../support/test.js";

const JUST_OVER_A_MINUTE = 66_000;

const message = (id, subject = `Subject ${id}`) => ({
  id,
  subject,
  isRead: true,
  receivedDateTime: "2031-03-24T09:00:00Z",
  from: { emailAddress: { name: KASIA.name, address: KASIA.mail } },
});
const messages = (ids) => [...ids].map((id) => message(id));
const refreshButton = (page, card) => page.getByRole("button", { name: `Refresh ${card}` });

async function fillInbox(sandbox, value) {
  await sandbox.reset();
  await sandbox.addFault({ pathContains: "/messages", body: { value } });
}

/** The browser's clock does not age the server's cache, so this renews that from the side. */
async function deliver(page, sandbox, value) {
  await fillInbox(sandbox, value);
  await page.request.get("/", { headers: { "dayboard-refresh": "now" } });
}

function setHidden(page, hidden) {
  return page.evaluate((value) => {
    Object.defineProperty(document, "hidden", { value, configurable: true });
    document.dispatchEvent(new Event("visibilitychange"));
  }, hidden);
}

/** Noted in the page, so that a refresh is known of as soon as it begins. */
const refreshes = (page) => page.evaluate(() => window.refreshes);

test.beforeEach(async ({ page, sandbox }) => {
  await page.clock.install();
  await page.addInitScript(() => {
    const send = window.fetch;
    window.refreshes = [];
    window.fetch = (address, options) => {
      const kind = new Headers(options?.headers ?? address.headers).get("dayboard-refresh");
      if (kind) window.refreshes.push(kind);
      return send(address, options);
    };
  });
  await fillInbox(sandbox, messages("abcdefghij"));
  await signIn(page, MAYA);
});

test("new mail arrives, and the focus and the scroll position stay", async ({ page, sandbox }) => {
  const inbox = region(page, "Inbox");
  const focused = inbox.getByRole("link", { name: "Subject e" });
  const agenda = region(page, "Agenda").locator(".db-card-body");
  await focused.focus();
  await agenda.evaluate((element) => (element.scrollTop = 80));
  await page.evaluate(() => document.activeElement.addEventListener("blur", () => (window.blurred = true)));

  await deliver(page, sandbox, messages("zeabcdfghi"));
  await page.clock.fastForward(JUST_OVER_A_MINUTE);

  await expect(inbox.getByText(/^Subject/)).toHaveText([..."zeabcdfghi"].map((id) => `Subject ${id}`));
  await expect(focused).toBeFocused();
  expect(await page.evaluate(() => window.blurred)).toBeUndefined();
  await expect(agenda).toHaveJSProperty("scrollTop", 80);
  expect(await refreshes(page)).toEqual(["unattended"]);
});

for (const [what, ids] of [["moves", "zabc"], ["goes", "zac"]]) {
  test(`an open card stays open when its row ${what}`, async ({ page, sandbox }) => {
    const inbox = region(page, "Inbox");
    const sender = link(inbox.getByRole("listitem").filter({ hasText: "Subject b" }), KASIA.name);
    const card = await openCard(page, sender);

    await deliver(page, sandbox, messages(ids));
    await page.clock.fastForward(JUST_OVER_A_MINUTE);

    await expect(inbox).toContainText("Subject z");
    await expect(card).toBeFocused();
    await expect(sender).toHaveAttribute("aria-expanded", "true");
    await page.keyboard.press("Escape");
    await expect(sender).toBeFocused();
    expect(await refreshes(page)).toEqual(["attended"]);
  });
}

test("a hidden tab never refreshes, and catches up when it is shown", async ({ page }) => {
  await setHidden(page, true);
  await setHidden(page, false);
  await setHidden(page, true);
  await page.clock.runFor("10:00");
  expect(await refreshes(page)).toEqual([]);

  await setHidden(page, false);
  expect(await refreshes(page)).toEqual(["unattended"]);
});

test("the button refreshes at once, past the cache", async ({ page, sandbox }) => {
  await fillInbox(sandbox, messages("z"));
  await refreshButton(page, "Inbox").click();

  await expect(region(page, "Inbox").getByText(/^Subject/)).toHaveText(["Subject z"]);
});

test("when Graph fails, the card keeps its content and says so", async ({ page, sandbox }) => {
  await sandbox.reset();
  await sandbox.addFault({ pathContains: "/messages", status: 503 });
  await refreshButton(page, "Inbox").click();

  await expect(refreshButton(page, "Inbox")).toHaveAccessibleName(/The last refresh failed/);
  await expect(refreshButton(page, "Agenda")).toHaveAccessibleName("Updated just now. Refresh Agenda");
  await expect(region(page, "Inbox")).toContainText("Subject a");
});

test("once signed out, the page says so, stops asking and shows its age", async ({ page, context, complaints }) => {
  const button = refreshButton(page, "Inbox");
  const place = await button.boundingBox();
  await expect(button).toHaveText("now");
  await context.clearCookies();
  await page.clock.fastForward(JUST_OVER_A_MINUTE);
  await expect(page.getByRole("status")).toContainText("You are signed out");

  await page.clock.fastForward("11:00");
  await expect(button).toHaveText("12 min");
  expect(await button.boundingBox()).toEqual(place);
  await expect(region(page, "Inbox")).toContainText("Subject a");
  expect(await refreshes(page)).toHaveLength(1);
  complaints.take(/401/);
});

test("the agenda page refreshes too", async ({ page, sandbox }) => {
  await page.goto("/agenda");
  await hydrated(page);
  await expect(page.getByRole("main")).toContainText("Company all-hands");
  await sandbox.addFault({ pathContains: "/calendarView", body: { value: [] } });
  await refreshButton(page, "Agenda").click();

  await expect(page.getByText("Nothing scheduled")).toHaveCount(7);
});

test.describe("with templates", () => {
  test.use({ site: "refresh" });

  test("templateRendered fires again, and handlers get the new context once", async ({ page, sandbox }) => {
    const button = page.getByRole("button", { name: "Pick a" });
    await button.focus();
    await page.evaluate(() => (window.heard = []));

    await deliver(page, sandbox, [message("a", "Changed")]);
    await page.clock.fastForward(JUST_OVER_A_MINUTE);
    await expect.poll(heard(page)).toEqual(["rendered Changed"]);
    await page.keyboard.press("Enter");

    await expect.poll(heard(page)).toEqual(["rendered Changed", "picked Changed"]);
  });
});
