import { brotliDecompressSync, gunzipSync } from "node:zlib";
import autocannon from "autocannon";
import { MAYA } from "../support/company.js";
import { get, signIn } from "../support/http.js";
import { REFERENCE_PATH } from "../support/reference/data.js";
import { cpuMs } from "./process.js";

/** One person makes all the load. */
export const LIFTED_LIMITS = { DAYBOARD_USER_RATE_LIMIT: "off", DAYBOARD_RENDERS_PER_USER: "off" };

const NAVIGATION = {
  accept: "text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8",
  "accept-encoding": "gzip, deflate, br, zstd",
  "accept-language": "en-GB,en;q=0.9",
  "sec-fetch-dest": "document",
  "sec-fetch-mode": "navigate",
  "sec-fetch-site": "none",
  "user-agent": "Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/140.0.0.0 Safari/537.36",
};
const DECODERS = { identity: (body) => body, br: brotliDecompressSync, gzip: gunzipSync };
/** A card that fails shortens the page by more than this. */
const LEAST_SHARE_OF_PAGE = 0.99;

const escaped = (text) => text.replaceAll("&", "&amp;");

/** Maya without a browser. She asks for pages as Chrome would. */
export class Visitor {
  /** Empties the server's cache for her. */
  static async signIn(rig, texts) {
    const headers = { ...NAVIGATION, cookie: await signIn(rig.url, MAYA) };
    return Object.assign(new Visitor(), { rig, texts, headers });
  }

  /** Fails unless the page holds each of `texts`. */
  async open(path = REFERENCE_PATH, texts = this.texts) {
    const started = performance.now();
    const { status, headers, body, firstByteAt } = await get(this.rig.url + path, this.headers);
    const wholeMs = performance.now() - started;
    if (status !== 200) throw new Error(`${path} answered ${status}`);
    const html = DECODERS[headers["content-encoding"] ?? "identity"](body).toString().replace(/&#(x27|39);/g, "'");
    const missing = texts.filter((text) => !html.includes(escaped(text)));
    if (missing.length > 0) throw new Error(`${path} lacks ${missing.length} texts, such as ${missing[0]}`);
    return { firstByteMs: firstByteAt - started, wholeMs, bytes: body.length, html };
  }

  /**
   * Asks for the warm page as fast as it comes. Fails if a page is cut short or needs Graph.
   * With `isOverload`, requests that get no page are counted as `unserved`, and otherwise fail too.
   */
  async load(server, { connections, seconds, isOverload = false }) {
    await this.open();
    const { bytes } = await this.open();
    await this.rig.sandbox.clearLog();
    let short = 0;
    const cpuBefore = cpuMs(server.pid);
    const running = autocannon({ url: this.rig.url + REFERENCE_PATH, headers: this.headers, connections, duration: seconds, timeout: 60 });
    running.on("response", (client, status, size) => (short += status === 200 && size < bytes * LEAST_SHARE_OF_PAGE));
    const { "2xx": pages, non2xx, errors, statusCodeStats, duration, latency } = await running;
    const cpu = cpuMs(server.pid) - cpuBefore;

    const trips = (await this.rig.sandbox.graphLog()).length;
    const unserved = non2xx + errors;
    if (short + trips > 0 || (unserved > 0 && !isOverload)) {
      const statuses = Object.entries(statusCodeStats).map(([status, { count }]) => `${count} × ${status}`);
      const [warning = ""] = server.output().match(/^.*(WARN|ERROR).*$/m) ?? [];
      throw new Error(
        `${connections} connections got ${statuses.join(", ")}; ${errors} failed, ${short} were short, and Graph got ${trips} requests\n${warning}`,
      );
    }
    if (pages + unserved < connections) throw new Error(`${connections} connections got only ${pages} pages; raise --seconds, or use a release build`);
    return { perSecond: pages / duration, cpuMs: cpu / pages, p99Ms: latency.p99, unserved, bytes };
  }
}
