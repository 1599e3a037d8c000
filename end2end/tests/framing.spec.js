import { heading, link, signIn } from "../support/actions.js";
import { violationsInLightAndDark } from "../support/axe.js";
import { MAYA } from "../support/company.js";
import { dashboard, expect, shell, test as base } from "../support/hosts.js";
import { startOtherSite } from "../support/other-site.js";

const SHELLS = ["teams", "office", "outlook", "power-apps"].map((host) => `/embed/${host}`);
const PAGES = ["/", "/agenda", "/settings"];
const REFUSAL = /frame-ancestors/;

const test = base.extend({
  otherSite: async ({ complaints }, use) => {
    const site = await startOtherSite();
    await use(site);
    complaints.take(new RegExp(`^Foreign request: ${site.at("[^/]+")}/`));
    site.stop();
  },
});

/** Adds a frame to the page, and returns it once it has loaded or failed to. */
async function frame(page, address) {
  const element = await page.evaluateHandle(async (src) => {
    const added = Object.assign(document.createElement("iframe"), { src });
    await new Promise((resolve) => document.body.appendChild(added).addEventListener("load", resolve));
    return added;
  }, address);
  return element.contentFrame();
}

/** The addresses that the browser shows in a frame of the page. The others must fail on their policy. */
async function frameable(page, complaints, addresses) {
  const shown = [];
  for (const address of addresses) {
    const framed = await frame(page, address);
    const isBlocked = (await framed.evaluate(() => location.protocol)) === "chrome-error:";
    if (isBlocked) await expect.poll(() => complaints.take(REFUSAL), address).not.toEqual([]);
    else shown.push(address);
  }
  return shown;
}

const greeting = (page) => dashboard(page).getByRole("heading", { level: 1, name: /Maya/ });

for (const [thirdPartyCookies, expected] of [
  [false, "partitioned"],
  [true, "partitioned third-party"],
]) {
  test.describe(`with third-party cookies ${thirdPartyCookies ? "allowed" : "blocked"}`, () => {
    test.use({ thirdPartyCookies });

    test(`a frame from another site keeps these cookies: ${expected}`, async ({ page, demo, otherSite }) => {
      await page.goto(`${otherSite.at("localhost")}/set`);
      await expect(page.getByRole("paragraph")).toHaveText("Cookies: lax partitioned third-party");

      await page.goto(demo.hostsUrl);
      const framed = await frame(page, `${otherSite.at("localhost")}/set`);
      await expect(framed.getByRole("paragraph")).toHaveText(`Cookies: ${expected}`);
    });

    test("an unlisted origin frames neither a shell nor a page, signed in or not", async ({ page, demo, otherSite, complaints }) => {
      const addresses = [...SHELLS, ...PAGES].map((path) => demo.url + path);
      // A stranger, a neighbour of Dayboard's, and a neighbour of the host's, which shares its cookie partition.
      const origins = ["a.other.test", "localhost", "127.0.0.1"].map(otherSite.at);
      await page.goto(origins[0]);
      expect(await frameable(page, complaints, addresses)).toEqual([]);

      await signIn(page, MAYA);
      await page.goto(`${demo.hostsUrl}/teams.html`);
      await expect(greeting(page)).toBeVisible();
      const agenda = `${demo.url}/agenda`;
      expect(await frameable(page, complaints, [agenda])).toEqual([agenda]);

      for (const origin of origins) {
        await page.goto(origin);
        expect(await frameable(page, complaints, addresses), origin).toEqual([]);
      }
    });
  });
}

test("a listed host cannot frame the ordinary session", async ({ page, demo, complaints }) => {
  await signIn(page, MAYA);
  const response = await page.goto("/agenda");
  expect(response.headers()["content-security-policy"]).toContain("frame-ancestors 'none'");
  await page.goto(demo.hostsUrl);
  expect(await frameable(page, complaints, [`${demo.url}/agenda`])).toEqual([]);
});

test("the list of stand-in hosts leads through consent", async ({ page, demo, complaints }) => {
  await page.goto(demo.hostsUrl);
  await expect(heading(page, "Dayboard inside other apps")).toBeVisible();
  await page.getByRole("radio", { name: /^Consent/ }).check();
  await expect(page.getByRole("status")).toContainText("The tenant has changed");
  await expect(link(page, "Open Dayboard once")).toBeHidden();
  expect(await violationsInLightAndDark(page)).toEqual([]);

  await page.getByRole("link", { name: /^Teams/ }).click();
  const opened = page.context().waitForEvent("page");
  await shell(page).getByRole("button").click();
  await (await opened).getByRole("button", { name: "Accept" }).click();
  await expect(greeting(page)).toBeVisible();
  complaints.take(/status of 40[13].*\/(auth|embed)\//);
});
