import { signIn } from "../support/actions.js";
import { violationsInLightAndDark } from "../support/axe.js";
import { MAYA } from "../support/company.js";
import { expect, test } from "../support/test.js";

test.use({ ownDemo: true });

const box = (component, name) => component.getByRole("checkbox", { name, exact: true });

async function open(page, tag) {
  await signIn(page, MAYA, "/p/tasks");
  const component = page.locator(tag);
  await expect(component.getByLabel("New task")).toBeVisible();
  await component.evaluate(async (element) => {
    window.heard = [];
    for (const name of ["taskAdded", "taskChanged", "taskRemoved"]) {
      element.addEventListener(name, ({ detail }) => window.heard.push(`${name} ${detail.title}`));
    }
  });
  return component;
}

for (const { tag, chooser, inSecond, known, user } of [
  { tag: "mgt-todo", chooser: "List", inSecond: "Paper on stray light", known: "Send the travel receipts", user: MAYA.upn },
  { tag: "mgt-planner", chooser: "Plan", inSecond: "Sketch the stand", known: "Order spare gratings" },
]) {
  test(`${tag} chooses, adds, completes and removes by keyboard`, async ({ page }) => {
    const component = await open(page, tag);
    await component.getByRole("combobox", { name: chooser }).press("ArrowDown");
    await expect(box(component, inSecond)).toBeVisible();
    await expect(box(component, known)).toHaveCount(0);

    await component.getByLabel("Due date").fill("2099-03-01");
    await component.getByLabel("New task").pressSequentially("Pack <lenses>");
    await page.keyboard.press("Enter");
    const added = box(component, "Pack <lenses>");
    const row = component.locator(".db-task", { hasText: "Pack <lenses>" });
    await expect(row.locator("time")).toHaveAttribute("datetime", "2099-03-01");
    await expect(box(component, inSecond)).toBeVisible();
    await expect(component.getByLabel("New task")).toBeFocused();

    await added.press("Space");
    await expect(added).toBeChecked();
    await expect(added).toBeFocused();
    await row.locator("summary").press("Enter");
    expect(await violationsInLightAndDark(page)).toEqual([]);
    await page.keyboard.press("Tab");
    await page.keyboard.press("Enter");
    await expect(row).toHaveCount(0);
    expect(await page.evaluate(() => window.heard)).toEqual(
      ["taskAdded", "taskChanged", "taskRemoved"].map((name) => `${name} Pack <lenses>`),
    );
  });

  test(`${tag} shows a change made elsewhere in place of overwriting it`, async ({ page, sandbox, complaints }) => {
    const component = await open(page, tag);
    await sandbox.changeTask({ user, title: known, newTitle: "Something else now" });

    await box(component, known).press("Space");

    await expect(page.getByRole("alert")).toContainText("changed or removed elsewhere");
    expect(complaints.take(/409/)).toHaveLength(1);
    await expect(box(component, "Something else now")).not.toBeChecked();
    await box(component, "Something else now").press("Space");
    await expect(box(component, "Something else now")).toBeChecked();
  });
}

test("mgt-tasks names the plan of each task that is assigned to the viewer", async ({ page }) => {
  await open(page, "mgt-todo");
  await expect(page.locator("mgt-tasks li", { hasText: "Sign off the front panel" })).toContainText("Aurora launch: 50% done");
  await expect(page.locator("mgt-tasks form")).toHaveCount(0);
});
