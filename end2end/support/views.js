import { expect } from "@playwright/test";
import { link, loaded, region, signIn } from "./actions.js";
import { GROUP_OF_2000, MAYA, MIXED_GROUP, OUTSIDER, SAM, SIOBHAN } from "./company.js";

/** `shows` is text that comes from Graph, so that a check cannot pass on an empty page. */
function view(name, path, shows, { account = MAYA, message } = {}) {
  return {
    name,
    shows,
    async open(page) {
      await signIn(page, account, path);
      if (message) {
        await region(page, "Messages").getByRole("link", { name: message }).click();
        await expect(link(page, "Open in Outlook")).toBeVisible();
        await loaded(page);
      }
      await expect(page.getByRole("main")).toContainText(shows);
    },
  };
}

const example = (name, shows) => view(`the gallery's ${name}`, `/p/${name}`, shows);

/** Every kind of page that a signed-in person sees. The checks that apply to all pages read this. */
export const VIEWS = [
  view("home", "/", "Your week ahead"),
  view("home without a mailbox", "/", "This account has no mailbox here", { account: SAM }),
  view("customising the home page", "/home/customise", "Add a card"),
  view("safe mode", "/?safe=1", "Leave safe mode"),
  view("agenda", "/agenda", "Company all-hands"),
  view("mail", "/mail", "Your week ahead"),
  view("a newsletter", "/mail", "Read this issue", { message: "Optics Weekly: smaller" }),
  view("a hostile message", "/mail", "View the invoice", { account: SIOBHAN, message: "Overdue invoice" }),
  view("people", "/people", SIOBHAN.name),
  view("a search without results", "/people?q=zzzz", "Nobody found"),
  view("a colleague", `/people/${SIOBHAN.id}`, "Direct reports"),
  view("an outsider", `/people/${OUTSIDER.mail}`, "Outside your organisation"),
  view("search", "/search?q=Aurora", "Aurora launch"),
  view("groups", "/groups", MIXED_GROUP.name),
  view("a mixed group", MIXED_GROUP.path, "Lab technicians"),
  view("a large group", `${GROUP_OF_2000.path}?page=2`, "of 2,000"),
  view("flows", "/flows", "Book a room"),
  view("a flow's form", "/flows/order-equipment/form", "Quantity"),
  view("settings", "/settings", "It is now"),
  view("the gallery", "/p/gallery", "Templates that cascade"),
  example("toolkit-page", "Aurora launch check-in"),
  example("cascade", "Aurora launch check-in"),
  example("files", "Budget forecast.xlsx"),
  example("loops", "Your week ahead"),
  example("converters", "Aurora launch check-in"),
  example("events", "Ingrid"),
  example("named-templates", MAYA.name),
  example("mail-and-members", "Notes from the customer visit"),
  example("tasks", "Sign off the front panel"),
  view("tasks", "/tasks", "Send the travel receipts"),
  example("pickers", "Where is its mail filed?"),
  example("flows", "Book a room"),
  example("search", ".xlsx"),
  example("account", "Hello, Maya"),
];
