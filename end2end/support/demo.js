import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { Sandbox } from "./sandbox.js";

export const BINARY = process.env.DAYBOARD_BINARY ?? fileURLToPath(new URL("../../target/debug/dayboard", import.meta.url));
const BANNER = /Sandbox tenant: (\S+)\nDayboard demo: (\S+)\n/;
const BANNER_WITH_HOSTS = new RegExp(`${BANNER.source}Stand-in hosts: (\\S+)\n`);

export const siteFolder = (site) => path.resolve(import.meta.dirname, "../sites", site);

/** Starts `dayboard demo` on a free port, with an empty database. Without a `site` it has the gallery. */
export async function startDemo(site, { hosts = false } = {}) {
  const data = await mkdtemp(path.join(tmpdir(), "dayboard-test-"));
  const flags = [...(site ? ["--site", siteFolder(site)] : []), ...(hosts ? ["--hosts"] : [])];
  const banner = hosts ? BANNER_WITH_HOSTS : BANNER;
  // A killed server leaves its temporary files behind.
  const env = { ...process.env, TMPDIR: data };
  const server = spawn(BINARY, ["demo", "--listen", "127.0.0.1:0", "--data-dir", data, ...flags], { env });
  const exit = once(server, "close");
  let log = "";
  server.stderr.on("data", (text) => (log += text));

  const [, sandboxUrl, url, hostsUrl] = await new Promise((resolve, reject) => {
    let output = "";
    server.stdout.on("data", (text) => {
      output += text;
      if (banner.test(output)) resolve(output.match(banner));
    });
    exit.then(() => reject(new Error(`${BINARY} ended before it printed its address:\n${log}`)), reject);
  });

  return {
    url,
    hostsUrl,
    sandbox: new Sandbox(new URL(sandboxUrl).origin),
    /** What the server has logged since the last call. */
    takeLog() {
      const taken = log;
      log = "";
      return taken;
    },
    async stop() {
      // A graceful stop would wait for the requests that a test left hanging.
      server.kill("SIGKILL");
      await exit;
      await rm(data, { recursive: true });
    },
  };
}
