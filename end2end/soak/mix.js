import { GROUP_OF_50 } from "../support/company.js";

/** How many colleagues each person keeps looking at. It bounds what the caches come to hold. */
export const COLLEAGUES = 3;

const viewer = ({ person }) => `<bdi>${person.name}</bdi>`;
const ownMail = ({ person }) => `Your week ahead, ${person.name}`;
const colleagueMail = ({ colleague }) => colleague.mail;

const kind = (share, type, path, ...shows) => ({ share, type, path, shows });

/** What people ask for: its share in 100, its type, its address, and what a whole reply must show. */
export const MIX = [
  kind(20, "page", () => "/", viewer, ownMail),
  kind(8, "page", () => "/mail", viewer, ownMail),
  kind(8, "page", () => "/agenda", viewer, () => "Company all-hands"),
  kind(3, "page", () => "/people", viewer),
  kind(2, "page", ({ colleague }) => `/people/${colleague.id}`, viewer, colleagueMail),
  kind(1, "page", () => GROUP_OF_50.path, viewer, () => GROUP_OF_50.name),
  kind(10, "refresh", () => "/", ownMail),
  kind(10, "card", ({ colleague }) => `/cards/person/${colleague.id}`, colleagueMail),
  kind(28, "photo", ({ colleague }) => `/photos/${colleague.id}`),
  kind(4, "api", () => "/api/v1/me", ({ person }) => `"id":"${person.id}"`),
  kind(4, "api", () => "/api/v1/me/messages?folder=inbox&top=10", ownMail),
  kind(2, "api", () => "/api/v1/me/events?top=10", () => '"subject"'),
];

export const HEADERS = {
  page: { "sec-fetch-dest": "document" },
  refresh: { "sec-fetch-dest": "empty", "dayboard-refresh": "attended" },
  card: { "sec-fetch-dest": "empty" },
  photo: { "sec-fetch-dest": "image" },
  api: {},
};
