import { dayboardOrigin, readUser } from "./dataverse";
import type { Host } from "./host";
import { problem } from "./problem";

export interface View {
  /** A path on Dayboard, such as `/agenda`. */
  page: string;
  /** Names the frame for screen readers. */
  title: string;
  /** A CSS length. */
  height: string;
}

let entry: Promise<URL> | undefined;

/** The same for every control on the page, so Dataverse is asked once. A failure is not kept. */
function entryAddress(host: Host): Promise<URL> {
  entry ??= readEntryAddress(host).catch((error: unknown) => {
    entry = undefined;
    throw error;
  });
  return entry;
}

async function readEntryAddress({ api, userId, tenantId }: Host): Promise<URL> {
  // Sign-in works without hints, so a role that may not read users is no obstacle.
  const [origin, user] = await Promise.all([dayboardOrigin(api), readUser(api, userId).catch(() => undefined)]);
  const address = new URL("/embed/power-apps", origin);
  const hints = { tenant: tenantId, login_hint: user?.signInName, object_id: user?.objectId };
  for (const [name, value] of Object.entries(hints)) {
    if (value) address.searchParams.set(name, value);
  }
  return address;
}

/** A frame that shows the view, or a message that says why there is none. */
export async function createFrame(host: Host, { page, title, height }: View): Promise<HTMLElement> {
  try {
    if (!/^\/(?![/\\])/.test(page)) throw new Error(`"${page}" is not a page of Dayboard. Use a path such as /agenda.`);
    const address = new URL(await entryAddress(host));
    address.searchParams.set("page", page);
    const frame = Object.assign(document.createElement("iframe"), { title, src: address.href });
    Object.assign(frame.style, { display: "block", width: "100%", height, border: "0" });
    return frame;
  } catch (error) {
    return problem(error);
  }
}
