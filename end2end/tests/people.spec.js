import { accountButton, heading, link, search, signIn } from "../support/actions.js";
import { KASIA, LAYLA, MAYA, OUTSIDER, PRIYA, SAM, SIOBHAN, YOKO } from "../support/company.js";
import { expect, test } from "../support/test.js";

const people = (scope) => scope.getByRole("listitem");
const section = (page, title) => page.locator("section").filter({ has: heading(page, title) });

const SEARCHES = [
  ["name", "Kasia Now", KASIA],
  ["address", KASIA.mail, KASIA],
  ["UPN", KASIA.upn, KASIA],
  ["object id", KASIA.id, KASIA],
  ["a name with an apostrophe", "O'Neil", SIOBHAN],
  ["a Japanese name", "田中", YOKO],
  ["an Arabic name", "ليلى", LAYLA],
  ["a guest's UPN", PRIYA.upn, PRIYA],
];

for (const [kind, text, person] of SEARCHES) {
  test(`search by ${kind}`, async ({ page }) => {
    await signIn(page, MAYA, "/people");
    await search(page, "Name, address or ID", text);

    await expect(people(page.getByRole("main"))).toHaveText([new RegExp(person.name)]);
  });
}

test("the top bar searches from any page", async ({ page }) => {
  await signIn(page, MAYA, "/settings");
  await search(page, "Search everything", "Sam Okafor");

  await expect(people(section(page, "People"))).toHaveText([new RegExp(SAM.name)]);
});

test("a person's page has their contact actions, organisation and mail", async ({ page }) => {
  await signIn(page, MAYA, `/people/${SIOBHAN.upn}`);
  const main = page.getByRole("main");

  await expect(heading(page, SIOBHAN.name)).toBeVisible();
  await expect(page).toHaveTitle(`${SIOBHAN.name} – Dayboard`);
  await expect(link(main, "Mail")).toHaveAttribute("href", "mailto:siobhan.o%27neil@larkspur.example");
  await expect(link(main, "Chat")).toHaveAttribute("href", /\/l\/chat\/.*users=siobhan/);
  await expect(link(main, "Call")).toHaveAttribute("href", /^tel:\+\d+$/);
  await expect(people(section(page, "Reports to"))).toHaveText([/Vice President/, /Chief Operating/, /Chief Executive/]);
  await expect(people(section(page, "Works with"))).not.toHaveCount(0);
  await expect(people(section(page, "Recent mail"))).not.toHaveCount(0);
});

test("my profile lists my reports", async ({ page }) => {
  await signIn(page, MAYA, "/settings");
  await accountButton(page, MAYA).click();
  await link(page, "My profile").click();

  await expect(people(section(page, "Direct reports"))).toHaveCount(6);
});

test("someone without an address has no mail action", async ({ page }) => {
  await signIn(page, MAYA, `/people/${SAM.id}`);

  await expect(heading(page, SAM.name)).toBeVisible();
  await expect(link(page.getByRole("main"), "Mail")).toHaveCount(0);
});

test("an outsider shows from the name and address at hand", async ({ page }) => {
  await signIn(page, MAYA, "/mail");
  await page.goto(await link(page, OUTSIDER.name).getAttribute("href"));

  await expect(heading(page, OUTSIDER.name)).toBeVisible();
  await expect(page.getByText("Outside your organisation")).toBeVisible();
  await expect(link(page, OUTSIDER.mail)).toHaveAttribute("href", `mailto:${OUTSIDER.mail}`);
  await expect(section(page, "Recent mail")).toContainText("Revised quote");
  await expect(heading(page, "Reports to")).toHaveCount(0);
});

test("an id that nobody has is explained", async ({ page }) => {
  await signIn(page, MAYA, "/people/00000000-0000-4000-8000-000000000000");

  await expect(page.getByText("Nobody found")).toBeVisible();
});
