import { createHash } from "node:crypto";

/** The places where a reply names the person it is for: the account menu, and a subject in each inbox. */
const OWNER = /(?:db-account-name"><bdi>|Your week ahead, )([^<"\\]+)(?=[<"\\])/g;
/** No two mailboxes share the id of a message, folder or event. */
const OUTLOOK_ID = /AAMk[\w-]{54}/g;

/** Remembers what replies have shown, and finds what belongs to somebody else. */
export class Inspector {
  #owners = new Map();
  #photos = new Map();

  get outlookIds() {
    return this.#owners.size;
  }

  /** Returns a problem as `[kind, detail]`, or nothing. Cut replies are checked as far as they go. */
  inspect(visit, { status, headers, body, isWhole }) {
    if (status && status !== 200) return ["wrong status", status];
    if (visit.type === "photo") return isWhole ? this.#inspectPhoto(visit, headers, body) : undefined;

    const text = body.toString().replaceAll("&#x27;", "'").replaceAll("&#39;", "'");
    for (const [, name] of text.matchAll(OWNER)) {
      if (name !== visit.person.name) return ["crossed data", `it is addressed to ${name}`];
    }
    for (const [found] of text.matchAll(OUTLOOK_ID)) {
      // A copy, or the key would keep its whole page alive.
      const id = Buffer.from(found).toString();
      const owner = this.#owners.get(id) ?? visit.person;
      if (owner !== visit.person) return ["crossed data", `it has an Outlook item of ${owner.name}`];
      this.#owners.set(id, owner);
    }
    const missing = isWhole && visit.shows.map((show) => show(visit)).find((wanted) => !text.includes(wanted));
    return missing ? ["missing content", missing] : undefined;
  }

  #inspectPhoto({ colleague }, headers, body) {
    // A photo that could not be fetched is a blank that must not be kept.
    if (headers["cache-control"] === "no-store") return ["missing content", "the photo"];
    const digest = createHash("sha256").update(body).digest("hex");
    if (!this.#photos.has(colleague)) this.#photos.set(colleague, digest);
    return this.#photos.get(colleague) === digest ? undefined : ["crossed data", `another photo for ${colleague.name}`];
  }
}
