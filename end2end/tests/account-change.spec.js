// Pages that were drawn for Maya, while Siobhan signs in in another tab.

import { hydrated, link, signIn } from "../support/actions.js";
import { violationsInLightAndDark } from "../support/axe.js";
import { MAYA, SIOBHAN } from "../support/company.js";
import { button } from "../support/studio.js";
import { expect, test } from "../support/test.js";

const REFUSED = "This page was opened for another account";

async function signInElsewhere(page, person) {
  const tab = await page.context().newPage();
  await signIn(tab, person, "/settings");
  await tab.close();
}

test("a flow's dialog keeps its input, and runs once its account is back", async ({ page, sandbox, complaints }) => {
  await signIn(page, MAYA, "/p/flows");
  await link(page, "Book a room").first().click();
  const dialog = page.getByRole("dialog");
  await dialog.getByLabel("Room").selectOption("Prism");
  await dialog.getByLabel("Attendees").fill("3");
  await signInElsewhere(page, SIOBHAN);
  await button(dialog, "Run").click();
  await expect(dialog.getByRole("alert")).toContainText(REFUSED);
  expect(complaints.take(/403/)).toHaveLength(1);
  expect(await sandbox.flowRuns()).toEqual([]);

  await signInElsewhere(page, MAYA);
  await button(dialog, "Run").click();
  await expect.poll(() => sandbox.flowRuns()).toMatchObject([{ user: MAYA.upn, body: { input: { attendees: 3 } } }]);
});

test("a mail is not sent, and keeps its text", async ({ page, complaints }) => {
  await signIn(page, MAYA, "/mail?new=1");
  await expect(page.locator(".db-toasts")).toBeAttached();
  await page.getByLabel("To", { exact: true }).fill(MAYA.upn);
  await page.getByLabel("Subject").fill("Note to self");
  const message = page.getByRole("textbox", { name: "Message" });
  await message.fill("Water the plants");
  await signInElsewhere(page, SIOBHAN);
  await button(page, "Send").click();
  await expect(page.getByRole("alert")).toContainText(REFUSED);
  await expect(link(page.getByRole("alert"), "Switch account")).toBeVisible();
  await expect(message).toHaveValue("Water the plants");
  expect(complaints.take(/403/)).toHaveLength(1);
});

test("an upload waits for its account", async ({ page, complaints }) => {
  await signIn(page, MAYA, "/p/files");
  const list = page.locator("#mine");
  await hydrated(page);
  await signInElsewhere(page, SIOBHAN);
  await list.locator("input[type=file]").setInputFiles({ name: "a.txt", mimeType: "text/plain", buffer: Buffer.from("one") });
  await expect(list).toContainText(REFUSED);
  expect(complaints.take(/403/)).toHaveLength(1);
  await signInElsewhere(page, MAYA);
  await button(list, "Try again").click();
  await expect(list).toContainText("Uploaded");
});

test("the studio's editor saves nothing", async ({ page, complaints }) => {
  await signIn(page, MAYA, "/studio/edit?layer=personal&start=agenda_event");
  await expect(page.locator(".cm-editor")).toBeVisible();
  await signInElsewhere(page, SIOBHAN);
  await button(page, "Save").click();
  await expect(page.locator("#studio-alert")).toContainText(REFUSED);
  // One for the save, and one for the preview that follows it.
  const refusals = [];
  await expect.poll(() => refusals.push(...complaints.take(/403/))).toBe(2);
  expect(await (await page.request.get("/api/v1/templates/personal")).json()).toMatchObject({ value: [] });
});

test("a page stops refreshing, and says why", async ({ page, complaints }) => {
  await signIn(page, MAYA, "/");
  const refresh = page.locator(".db-age").first();
  await expect(refresh).toHaveAccessibleName(/Updated/);
  await signInElsewhere(page, SIOBHAN);
  await refresh.click();
  await expect(page.getByText("Another account has signed in, so this page no longer updates.")).toBeVisible();
  expect(complaints.take(/403/)).toHaveLength(1);
});

test.describe(() => {
  // It changes Maya's time zone.
  test.use({ ownDemo: true });

  test("a plain form is handed back, and can be sent again", async ({ page, complaints }) => {
    await signIn(page, MAYA, "/settings");
    await page.getByLabel("Time zone").selectOption("Asia/Tokyo");
    await signInElsewhere(page, SIOBHAN);
    await button(page, "Save").click();
    await page.getByText("What the form held").click();
    await expect(page.getByText("Asia/Tokyo")).toBeVisible();
    expect(await violationsInLightAndDark(page)).toEqual([]);
    expect(complaints.take(/403/)).toHaveLength(1);

    await signInElsewhere(page, MAYA);
    await button(page, "Send again").click();
    await expect(page.getByLabel("Time zone")).toHaveValue("Asia/Tokyo");
  });
});
