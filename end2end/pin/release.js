// Runs a release's program, and calls it as a browser would.

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";

export const PUBLIC_URL = "https://day.example";

export class Release {
  #children = new Set();
  /** @type {Record<string, string>} */
  environment = {};

  /** @param {string} binary @param {string} folder Where its commands run. */
  constructor(binary, folder) {
    this.binary = binary;
    this.folder = folder;
  }

  /** @param {string[]} args @param {Record<string, string>} [variables] @returns {string} */
  run(args, variables) {
    return execFileSync(this.binary, args, { ...this.#options(variables), encoding: "utf8" });
  }

  /** @param {string[]} args @param {Record<string, string>} [variables] @param {"stdout" | "stderr"} [stream] */
  start(args, variables, stream = "stdout") {
    const child = spawn(this.binary, args, this.#options(variables));
    this.#children.add(child);
    const ended = once(child, "exit").finally(() => this.#children.delete(child));
    if (stream === "stdout") child.stderr.pipe(process.stderr);
    const lines = createInterface({ input: child[stream] })[Symbol.asyncIterator]();
    return {
      ended,
      /** The first group of the next line that matches. @param {RegExp} pattern @returns {Promise<string>} */
      async read(pattern) {
        for (;;) {
          const { value, done } = await lines.next();
          if (done) throw new Error(`dayboard ${args[0]} ended before it printed ${pattern}`);
          const found = pattern.exec(value);
          if (found) return found[1];
        }
      },
      stop: () => (child.kill(), ended),
    };
  }

  stopAll() {
    for (const child of this.#children) child.kill();
  }

  /** @param {Record<string, string>} [variables] */
  #options(variables) {
    return { cwd: this.folder, env: { RUST_LOG: "warn", ...this.environment, ...variables } };
  }
}

export class Browser {
  /** @type {Record<string, string>} */
  cookies = {};

  /** @param {string} server Where requests for the public URL go. @param {Record<string, string>} headers */
  constructor(server, headers) {
    this.server = server;
    this.headers = headers;
  }

  /** Follows no redirect, and throws on an error. @param {string} address @param {RequestInit} [options] */
  async send(address, options = {}) {
    const url = new URL(address, PUBLIC_URL);
    if (url.origin !== PUBLIC_URL) return fetch(url, { redirect: "manual" });
    const cookie = Object.entries(this.cookies).map((pair) => pair.join("=")).join("; ");
    const headers = { ...this.headers, ...options.headers, cookie, origin: PUBLIC_URL };
    const response = await fetch(this.server + url.pathname + url.search, { ...options, headers, redirect: "manual" });
    const text = await response.text();
    if (response.status >= 400) throw new Error(`${address} answered ${response.status}: ${text.slice(-2000)}`);
    for (const line of response.headers.getSetCookie()) {
      const [, name, value] = /^([^=]+)=([^;]*)/.exec(line);
      if (value) this.cookies[name] = value;
      else delete this.cookies[name];
    }
    return { headers: response.headers, text };
  }

  /** @param {string} path @param {Record<string, string> | string[][]} form */
  post(path, form) {
    return this.send(path, { method: "POST", body: new URLSearchParams(form) });
  }

  /** @param {string} path @param {string} type @param {string} body */
  put(path, type, body) {
    return this.send(path, { method: "PUT", headers: { "content-type": type }, body });
  }

  /** @param {string} user */
  async signIn(user) {
    let address = `/auth/login?login_hint=${encodeURIComponent(user)}`;
    while (address !== "/") address = (await this.send(address)).headers.get("location");
  }
}
