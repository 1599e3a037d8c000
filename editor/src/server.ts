export interface Problem {
  line: number;
  column: number;
  severity: "note" | "mistake" | "broken";
  message: string;
  advice: string | null;
}

export interface Previewed {
  problems: Problem[];
  /** Null if the draft is broken. */
  html: string | null;
}

export interface Saved {
  version: number;
  address: string;
}

export type Reply<T> = { ok: true; value: T } | { ok: false; status: number; explanation: string };

export const SIGNED_OUT = 401;
export const STALE = 409;

const TEXT_IS_KEPT = "Your text is kept in this browser.";
const UNAVAILABLE = "Dayboard is not answering just now. Try again in a moment.";
/** For the answers of a proxy in front of Dayboard. */
const WITHOUT_A_PAGE: Record<number, string> = {
  429: "There have been too many requests. Wait a moment and try again.",
  502: UNAVAILABLE,
  503: UNAVAILABLE,
  504: UNAVAILABLE,
};

export async function post<T>(path: string, body: URLSearchParams): Promise<Reply<T>> {
  try {
    const response = await fetch(path, { method: "POST", body });
    if (response.ok) return { ok: true, value: (await response.json()) as T };
    return { ok: false, status: response.status, explanation: await explain(response) };
  } catch {
    return { ok: false, status: 0, explanation: `Dayboard cannot be reached. ${TEXT_IS_KEPT}` };
  }
}

async function explain(response: Response): Promise<string> {
  if (response.headers.get("content-type")?.startsWith("text/plain")) return response.text();
  if (response.status === 413) return "This text is too large. A file may be up to 256 KB.";
  // Refusals from outside the studio, such as "too many requests", come as a page.
  const page = Object.assign(document.createElement("template"), { innerHTML: await response.text() }).content;
  const [title, advice, reference] = ["h1", "p", ".db-notice-detail"].map((part) => page.querySelector(`.db-notice > ${part}`)?.textContent);
  if (!title) return `${WITHOUT_A_PAGE[response.status] ?? `Dayboard answered with error ${response.status}.`} ${TEXT_IS_KEPT}`;
  return [`${title}.`, advice, TEXT_IS_KEPT, reference].filter(Boolean).join(" ");
}
