import { heading, link, region, signIn } from "../support/actions.js";
import { GROUP_OF_50, KASIA, MAYA, PRIYA, SAM } from "../support/company.js";
import { expect, test } from "../support/test.js";

for (const [kind, account] of [["an account without a mailbox", SAM], ["a guest", PRIYA]]) {
  test(`${kind} is told why there is no mail, and keeps the directory`, async ({ page }) => {
    await signIn(page, account);

    for (const name of ["Up next", "Agenda", "Inbox"]) {
      await expect(region(page, name)).toContainText("This account has no mailbox here");
    }
    await expect(region(page, "Your groups")).toContainText(GROUP_OF_50.name);

    await page.goto("/mail");
    await expect(region(page, "Messages")).toContainText("This account has no mailbox here");
    await page.goto(`/people/${KASIA.id}`);
    await expect(heading(page, KASIA.name)).toBeVisible();
    await expect(heading(page, "Recent mail")).toHaveCount(0);
  });
}

test.describe("without consent to read mail", () => {
  test.beforeEach(async ({ page, sandbox, complaints }) => {
    await sandbox.withdrawConsent("Mail.Read", "Mail.ReadWrite");
    await page.goto(`/auth/login?login_hint=${MAYA.upn}`);
    await link(page, "Continue with basic access").click();
    complaints.take(/status of 403.*\/auth\/callback/);
    await expect(page).toHaveURL("/");
  });

  test("the inbox names the permission, and the other cards stand", async ({ page }) => {
    await expect(region(page, "Inbox")).toContainText("Ask your IT team to grant Dayboard the Mail.Read permission");
    await expect(region(page, "Agenda")).toContainText("Aurora pilot ships");
    await expect(region(page, "People you work with")).toContainText(KASIA.name);
  });

  test("a person's page leaves out their mail", async ({ page }) => {
    await page.goto(`/people/${KASIA.id}`);

    await expect(heading(page, "Reports to")).toBeVisible();
    await expect(heading(page, "Recent mail")).toHaveCount(0);
  });
});

test("a throttled card says how long to wait, and the other cards stand", async ({ page, sandbox }) => {
  await sandbox.addFault({ pathContains: "/messages", status: 429, retryAfter: 90 });
  await signIn(page, MAYA);

  await expect(region(page, "Inbox")).toContainText("Microsoft 365 is busy and asked us to wait 90 seconds");
  await expect(region(page, "Agenda")).toContainText("Aurora pilot ships");
  await expect(region(page, "Your groups")).toContainText(GROUP_OF_50.name);
});

test("a card that met an outage can be tried again", async ({ page, sandbox }) => {
  await sandbox.addFault({ pathContains: "/calendarView", status: 503 });
  await signIn(page, MAYA);
  const agenda = region(page, "Agenda");
  await expect(agenda).toContainText("Could not load your calendar");

  await sandbox.reset();
  await link(agenda, "Try again").click();
  await expect(agenda).toContainText("Aurora pilot ships");
});
