// Fills a running release with fictional work, and says what must be seen of it afterwards.

import { randomUUID } from "node:crypto";

import { Browser } from "./release.js";

export const MAYA = "maya.lindqvist@larkspur.example";
export const KASIA = "knowak@larkspur.example";
const AURORA = "group:99999999-0000-4000-8000-000000000001";
const PRODUCT = "group:99999999-0000-4000-8000-000000000004";
const TEMPLATES = "/api/v1/templates";
const SCHEMAS = "/api/v1/meeting-schemas";

/**
 * What one address shows to one session.
 * @typedef {object} View
 * @property {string} session
 * @property {string} path
 * @property {unknown} [json] The reply, to which later releases may add members.
 * @property {string} [text] The whole reply.
 * @property {string[]} [shows] Texts in the page, in this order.
 * @property {string[]} [hides]
 * @property {Record<string, string[]>} [fields] What one of the page's forms would send.
 * @typedef {Record<string, Browser>} Browsers
 */

/** @param {string} part @param {string} text */
const line = (part, text) => `<template data-part="person" data-type="${part}">${text}</template>\n`;

/** @param {string} server @param {string} sandbox */
export async function fill(server, sandbox) {
  const browsers = {
    laptop: new Browser(server, { "user-agent": "Mozilla/5.0 (Windows NT 10.0) Gecko/20100101 Firefox/140.0" }),
    phone: new Browser(server, { "user-agent": "Mozilla/5.0 (iPhone) Version/18.0 Safari/604.1" }),
    teams: new Browser(server, { "dayboard-frame": "teams" }),
    colleague: new Browser(server, {}),
  };
  await browsers.laptop.signIn(MAYA);
  await browsers.phone.signIn(MAYA);
  const issued = await fetch(`${sandbox}/_sandbox/tokens`, { method: "POST", body: JSON.stringify({ user: MAYA }) });
  const authorization = `Bearer ${(await issued.json()).token}`;
  await browsers.teams.send("/auth/session", { method: "POST", headers: { authorization } });
  await browsers.colleague.signIn(KASIA);

  const views = [{ session: "laptop", path: "/settings", shows: ["Safari on iPhone"] }, { session: "phone", path: "/settings", shows: ["Firefox on Windows"] }];
  for (const step of [groupLayers, templates, drafts, layouts, preferences, flowRuns, meetingSchemas]) {
    views.push(...(await step(browsers)));
  }
  const session = (name, user, place) => ({ name, user, place, cookies: browsers[name].cookies });
  const sessions = [
    session("laptop", MAYA, "document"),
    session("phone", MAYA, "document"),
    session("teams", MAYA, "iframe"),
    session("colleague", KASIA, "document"),
  ];
  return { sessions, views };
}

/** The release's own answers. @param {Browsers} browsers @param {string} session @param {string[]} paths @returns {Promise<View[]>} */
function answers(browsers, session, paths) {
  const ask = async (path) => {
    const { headers, text } = await browsers[session].send(path);
    return { session, path, ...(headers.get("content-type").includes("json") ? { json: JSON.parse(text) } : { text }) };
  };
  return Promise.all(paths.map(ask));
}

/** The group that was added last is moved up, so that only the stored order explains who wins. @param {Browsers} browsers */
async function groupLayers({ laptop }) {
  for (const [layer, intent] of [[AURORA, "add"], [PRODUCT, "add"], [PRODUCT, "up"]]) {
    await laptop.post("/studio/groups", { layer, intent });
  }
  await laptop.put(`${TEMPLATES}/${AURORA}/look`, "text/html", line("line1", "From the weaker group"));
  await laptop.put(`${TEMPLATES}/${PRODUCT}/look`, "text/html", line("line1", "From the stronger group"));
  return [
    { session: "laptop", path: "/home/customise", shows: [PRODUCT.slice(6), "Product", AURORA.slice(6), "Aurora launch team"] },
    { session: "teams", path: "/p/team", shows: ["From the stronger group"], hides: ["From the weaker group"] },
  ];
}

/** @param {Browsers} browsers */
async function templates(browsers) {
  const { laptop, colleague } = browsers;
  const save = (browser, file, markup) => browser.put(`${TEMPLATES}/${file}`, "text/html", markup);
  await save(laptop, "personal/desk", line("line2", "First try"));
  await save(laptop, "personal/desk", line("line2", "Skrivbord på 東京 🌱 {{ person.officeLocation ?? 'remote' }}"));
  await save(laptop, "personal/gone", line("line2", "Since deleted"));
  await laptop.send(`${TEMPLATES}/personal/gone`, { method: "DELETE" });
  await save(laptop, "organisation/notice", "<title>Notice</title>\n<p>The canteen opens at 8</p>\n");
  await save(laptop, "organisation/notice", "<title>Notice</title>\n<p>The canteen opens at 7</p>\n<p>A \\ and a ' stay</p>\n");
  await save(colleague, "personal/desk", line("line2", "Kasia’s own"));

  const below = (paths) => paths.map((path) => `${TEMPLATES}/${path}`);
  const history = (file) => [`${file}/versions`, `${file}/versions/1`];
  const live = ["personal/desk", "organisation/notice", `${AURORA}/look`, `${PRODUCT}/look`];
  const hers = ["personal", "organisation", AURORA, PRODUCT, ...live, ...[...live, "personal/gone"].flatMap(history)];
  return [
    ...(await answers(browsers, "laptop", below(hers))),
    ...(await answers(browsers, "colleague", below(["personal", "personal/desk", ...history("personal/desk")]))),
    { session: "phone", path: "/p/team", shows: ["Skrivbord på 東京 🌱"], hides: ["First try", "Since deleted", "Kasia’s own"] },
  ];
}

/** @param {Browsers} browsers */
async function drafts(browsers) {
  const kept = [
    ["laptop", { layer: "personal", name: "desk", based_on: "1", markup: line("line2", "Begun from the first version") }],
    ["laptop", { layer: "organisation", name: "unsaved", based_on: "", markup: "<p>Never saved {{ </p>\n" }],
    ["colleague", { layer: "personal", name: "desk", based_on: "1", markup: line("line2", "Kasia’s draft") }],
  ];
  for (const [session, draft] of kept) await browsers[session].post("/studio/edit", { ...draft, intent: "preview" });
  return kept.map(([session, { layer, name, based_on, markup }]) => ({
    session,
    path: `/studio/edit?layer=${layer}&name=${name}`,
    fields: { markup: [markup], ...(based_on && { based_on: [based_on] }) },
  }));
}

/** @param {Browsers} browsers */
async function layouts({ laptop }) {
  const saved = {
    personal: { card: ["mail", "organisation/notice", "next"], width: ["2", "1", "1"], height: ["short", "medium", "strip"] },
    organisation: { card: ["organisation/notice", "groups"], width: ["2", "1"], height: ["short", "tall"] },
    [PRODUCT]: { card: ["people"], width: ["2"], height: ["medium"] },
  };
  for (const [layer, fields] of Object.entries(saved)) {
    const cards = fields.card.flatMap((_, index) => Object.entries(fields).map(([name, values]) => [name, values[index]]));
    await laptop.post("/home/customise", [["layer", layer], ...cards]);
  }
  return [
    ...Object.entries(saved).map(([layer, fields]) => ({ session: "laptop", path: `/home/customise?layer=${layer}`, fields })),
    { session: "laptop", path: "/home/customise?layer=organisation", shows: ["Saved by Maya Lindqvist"] },
    { session: "phone", path: "/", shows: ["The canteen opens at 7"], hides: ["People you work with", "Your groups"] },
    { session: "colleague", path: "/", shows: ["People you work with"], hides: ["The canteen opens at 7", "Your groups"] },
  ];
}

/** @param {Browsers} browsers */
async function preferences({ laptop, colleague }) {
  await laptop.post("/settings", { time_zone: "Asia/Tokyo", locale: "sv-SE", theme: "dark" });
  await colleague.post("/settings/theme", { theme: "light" });
  return [
    { session: "phone", path: "/settings", fields: { time_zone: ["Asia/Tokyo"], locale: ["sv-SE"], theme: ["dark"] } },
    { session: "colleague", path: "/settings", fields: { time_zone: [""], locale: [""], theme: ["light"] } },
  ];
}

/** @param {Browsers} browsers */
async function flowRuns(browsers) {
  const runs = [
    ["laptop", "book-room", { room: "Prism", subject: "Plans for spring" }, ["Completed", "Prism is booked.", "Plans for spring"]],
    ["laptop", "book-room", { room: "Fjord", attendees: "19" }, ["Failed", "Fjord has 4 seats, too few for 19 people."]],
    ["colleague", "send-kudos", { to: MAYA, message: "For the test rig" }, ["Completed", `Kudos sent to ${MAYA}.`, "For the test rig"]],
  ];
  const views = [];
  for (const [session, flow, input, shows] of runs) {
    const fields = Object.entries(input).map(([name, value]) => [`input.${name}`, value]);
    const started = await browsers[session].post(`/flows/${flow}/runs`, [["key", randomUUID()], ...fields]);
    views.push({ session, path: started.headers.get("location"), shows });
  }
  const [booked, refused, thanked] = views.map(({ path }) => path);
  return [
    ...views,
    { session: "phone", path: "/flows", shows: [refused, booked], hides: [thanked] },
    { session: "laptop", path: "/flows/all", shows: ["Send kudos", KASIA, "Book a room", MAYA, "Book a room", MAYA] },
  ];
}

/** @param {Browsers} browsers */
async function meetingSchemas(browsers) {
  const schema = {
    type: "object",
    required: ["productManager"],
    properties: { name: { type: "string" }, productManager: { $ref: "#/$defs/person" } },
    $defs: { person: { properties: { email: { type: ["string", "null"] } } } },
  };
  await browsers.laptop.put(`${SCHEMAS}/Översyn`, "application/json", JSON.stringify(schema));
  return answers(browsers, "laptop", [SCHEMAS, `${SCHEMAS}/översyn`]);
}
