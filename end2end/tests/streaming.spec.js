import { placeholders, region, signIn, signInAddress } from "../support/actions.js";
import { GROUP_OF_50, KASIA, MAYA } from "../support/company.js";
import { expect, test } from "../support/test.js";

const LONGER_THAN_THE_TEST = 600_000;

test.describe("while Graph does not answer", () => {
  test.use({ ownDemo: true });

  test("a slow calendar holds up no other card", async ({ page, sandbox }) => {
    await sandbox.addFault({ pathContains: "/calendarView", delayMs: LONGER_THAN_THE_TEST });
    await page.goto(signInAddress(MAYA), { waitUntil: "commit" });

    await expect(page.getByRole("heading", { level: 1 })).toContainText("Maya");
    await expect(region(page, "Inbox")).toContainText("Your week ahead");
    await expect(region(page, "People you work with")).toContainText(KASIA.name);
    await expect(region(page, "Your groups")).toContainText(GROUP_OF_50.name);
    await expect(placeholders(region(page, "Agenda"))).toBeAttached();
  });

  for (const width of [360, 1000, 1440]) {
    test(`the home page's cards already have their final place at ${width} px`, async ({ page, sandbox }) => {
      const places = () =>
        page.getByRole("region").evaluateAll((cards) => cards.map((card) => card.getBoundingClientRect().toJSON()));
      await page.setViewportSize({ width, height: 900 });
      await signIn(page, MAYA);
      const filled = await places();

      await sandbox.change({ latencyMs: LONGER_THAN_THE_TEST });
      await page.goto(signInAddress(MAYA), { waitUntil: "commit" });
      await expect(placeholders(page.getByRole("region"))).toHaveCount(5);
      await expect.poll(places).toEqual(filled);
    });
  }
});

for (const width of [360, 1440]) {
  for (const path of ["/", "/agenda", "/mail", "/people", `/people/${KASIA.id}`, GROUP_OF_50.path, "/settings"]) {
    test(`nothing moves while ${path} streams at ${width} px`, async ({ page, sandbox }) => {
      await page.setViewportSize({ width, height: 900 });
      // Lets the browser paint the placeholders.
      await sandbox.change({ latencyMs: 300 });
      await signIn(page, MAYA, path);

      expect(await page.evaluate(layoutShifts)).toEqual([]);
    });
  }
}

test("the account button is not painted in another place while it is half parsed", async ({ page }) => {
  const paintedAt = () =>
    page.locator(".db-account-button").evaluate((button) => {
      return button.checkVisibility({ visibilityProperty: true }) ? button.getBoundingClientRect().x : null;
    });
  await signIn(page, MAYA, "/agenda");
  const final = await paintedAt();

  // A busy browser can stop parsing, and paint, after any tag.
  await page.route("**/agenda", async (route) => {
    const response = await route.fetch();
    const [start] = (await response.text()).match(/^.*?<button[^>]*db-account-button[^>]*>/s);
    await route.fulfill({ response, body: start });
  });
  await page.reload();
  expect([null, final]).toContain(await paintedAt());
});

test("late cards arrive, once each, beside markup with the names that Leptos uses", async ({ page }) => {
  const rivals = `<form name="body"></form>${[1, 2, 3, 4, 5].map((floor) => `<i id="${floor}-f"></i>`).join("")}`;
  await signIn(page, MAYA, "/settings");
  await page.route("**/agenda", async (route) => {
    const response = await route.fetch({ headers: { ...(await route.request().allHeaders()), "sec-fetch-dest": "document" } });
    const body = await response.text();
    expect(body).toMatch(/<template id="[1-5]-f">/);
    await route.fulfill({ response, body: body.replace("<body>", `<body>${rivals}`) });
  }, { times: 1 });
  await page.goto("/agenda");

  await expect(placeholders(page)).toHaveCount(0);
  await expect(page.getByRole("main")).toContainText("Team stand-up");
  await expect(page.locator("body > template")).toHaveCount(0);
});

async function layoutShifts() {
  // A shift is recorded once its frame has been painted.
  await new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
  const observer = new PerformanceObserver(() => {});
  observer.observe({ type: "layout-shift", buffered: true });
  const moved = observer.takeRecords().flatMap((shift) => shift.sources);
  return moved.map(({ node, previousRect: from, currentRect: to }) => {
    return `${node?.outerHTML?.slice(0, 80)} moved by ${to.x - from.x}, ${to.y - from.y}`;
  });
}
