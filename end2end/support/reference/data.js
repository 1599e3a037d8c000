// The reference page, and what the sandbox says it must show. The truth must not come through Dayboard.

import { mkdir, readFile, writeFile } from "node:fs/promises";
import path from "node:path";
import { GROUP_OF_50, MAYA } from "../company.js";
import { mintTokens } from "../tokens.js";

export const REFERENCE_PATH = "/p/reference";
export const REFERENCE_MARKUP = await readFile(new URL("../../../server/tests/fixtures/reference-page.html", import.meta.url), "utf8");

export async function writeSite(folder, files = { "pages/reference.html": REFERENCE_MARKUP }) {
  for (const [name, text] of Object.entries(files)) {
    await mkdir(path.dirname(path.join(folder, name)), { recursive: true });
    await writeFile(path.join(folder, name), text);
  }
}

/** Gives Maya the page's data. Returns the `texts` that it shows, with repeats, and how many `photos` its members have. */
export async function loadReferenceData(demo, scale = 1) {
  await demo.sandbox.useReferenceData(scale);
  const token = (await mintTokens(demo))["a Graph token"];
  const ask = async (address) => {
    const reply = await fetch(`${demo.sandbox.url}/v1.0${address}`, { headers: { authorization: `Bearer ${token}` } });
    if (!reply.ok) throw new Error(`The sandbox answered ${address} with ${reply.status}: ${await reply.text()}`);
    return reply.json();
  };
  const list = async (address, count) => {
    const { value } = await ask(address);
    if (count !== undefined && value.length !== count) throw new Error(`${address} has ${value.length} items, not ${count}`);
    return value;
  };

  const [from, to] = [0, 7].map((days) => new Date(Date.now() + days * 86_400_000).toISOString());
  const events = await list(`/me/calendarView?startDateTime=${from}&endDateTime=${to}&$top=999`, 12 * scale);
  const messages = await list("/me/mailFolders/inbox/messages?$top=10", 10);
  const members = await list(`${GROUP_OF_50.path}/members?$top=999`, 50 * scale);
  // A sender from outside the directory has no name for `mgt-person` to find.
  const senders = [];
  for (const { from } of messages) {
    const filter = encodeURIComponent(`mail eq '${from.emailAddress.address.replaceAll("'", "''")}'`);
    senders.push(...(await list(`/users?$filter=${filter}`)));
  }
  let photos = 0;
  for (const { id } of members) if ((await ask(`/users/${id}/photo`)).width > 1) photos++;

  const names = [...members, ...senders].map((person) => person.displayName);
  return { token, photos, texts: [MAYA.name, ...names, ...[...events, ...messages].map((item) => item.subject)] };
}
