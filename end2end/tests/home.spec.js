import { heading, link, region, signIn } from "../support/actions.js";
import { GROUP_OF_50, KASIA, MAYA } from "../support/company.js";
import { expect, test } from "../support/test.js";

const HOUR = 3_600_000;

function onlineMeeting(subject, hoursAhead, more) {
  const at = (hours) => ({ dateTime: new Date(Date.now() + hours * HOUR).toISOString().slice(0, 19), timeZone: "UTC" });
  return {
    id: subject,
    subject,
    start: at(hoursAhead),
    end: at(hoursAhead + 1),
    isOnlineMeeting: true,
    onlineMeeting: { joinUrl: `https://teams.larkspur.example/${hoursAhead}` },
    ...more,
  };
}

test("shows who you are, with your photo", async ({ page }) => {
  await signIn(page, MAYA);
  const main = page.getByRole("main");

  await expect(main.getByText(MAYA.name, { exact: true }).first()).toBeVisible();
  await expect(main.getByText("Head of Product Design")).toBeVisible();
  await expect(main.locator(`img[src*="${MAYA.id}"]`).first()).not.toHaveJSProperty("naturalWidth", 0);
});

test("up next is the first meeting that will take place, with a way to join it", async ({ page, sandbox }) => {
  // The sandbox's own next meeting depends on the hour, and may be in a room.
  const value = [
    onlineMeeting("Over", -3),
    onlineMeeting("Called off", 1, { isCancelled: true }),
    onlineMeeting("Lens review", 2),
    onlineMeeting("Afterwards", 4),
  ];
  await sandbox.addFault({ pathContains: "/calendarView", body: { value } });
  await signIn(page, MAYA);

  const join = link(region(page, "Up next"), "Join Lens review");
  await expect(join).toHaveAttribute("href", "https://teams.larkspur.example/2");
});

test("the agenda card covers three days", async ({ page }) => {
  await signIn(page, MAYA);
  const agenda = region(page, "Agenda");

  await expect(agenda.getByRole("heading", { level: 3 })).toHaveText([/^Today/, /^Tomorrow/, /day/]);
  await expect(agenda).toContainText("Aurora pilot ships");
});

test("the inbox card counts unread mail and opens a message", async ({ page }) => {
  await signIn(page, MAYA);
  const inbox = region(page, "Inbox");

  await expect(link(inbox, "15 unread")).toHaveAttribute("href", "/mail?unread=1");
  await expect(inbox.getByRole("listitem").first()).toContainText("Unread: ");
  await inbox.getByRole("link", { name: "Your week ahead" }).click();
  await expect(heading(page, `Your week ahead, ${MAYA.name}`)).toBeVisible();
});

test("lists colleagues and groups", async ({ page }) => {
  await signIn(page, MAYA);

  await expect(region(page, "People you work with").getByRole("link", { name: KASIA.name })).toBeVisible();
  await region(page, "Your groups").getByRole("link", { name: GROUP_OF_50.name }).click();
  await expect(heading(page, GROUP_OF_50.name)).toBeVisible();
});

test("the first Tab offers to skip to the content", async ({ page }) => {
  await signIn(page, MAYA);

  await page.keyboard.press("Tab");
  await expect(link(page, "Skip to content")).toBeInViewport();
  await page.keyboard.press("Enter");
  await expect(page.getByRole("main")).toBeFocused();
});
