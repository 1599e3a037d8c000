import { randomBytes } from "node:crypto";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";
import { makeCertificate } from "./certificate.js";
import { freePort, start, startSandbox } from "./deployment.js";
import { DAYBOARD_HOST } from "./names.js";
import { createDatabase } from "./postgres.js";
import { startProxy } from "./proxy.js";

const LISTENING = /\(listening on (\S+)\)/;

/** Two instances on one PostgreSQL database, behind a real proxy with TLS. `settings` go to both. */
export async function startCluster(settings = {}) {
  const undo = [];
  const stop = async () => {
    while (undo.length > 0) await undo.pop()();
  };

  try {
    const folder = await mkdtemp(path.join(tmpdir(), "dayboard-test-"));
    undo.push(() => rm(folder, { recursive: true }));
    const database = createDatabase();
    undo.push(database.drop);
    const url = new URL(`https://${DAYBOARD_HOST}:${await freePort()}`);
    const sandbox = await startSandbox(url.origin);
    undo.push(sandbox.kill);

    const env = {
      ...sandbox.env,
      DAYBOARD_LISTEN: "127.0.0.1:0",
      DAYBOARD_DATABASE_URL: database.url,
      DAYBOARD_SECRET_KEY: randomBytes(32).toString("base64"),
      DAYBOARD_TRUSTED_PROXIES: "127.0.0.1",
      RUST_LOG: "info,dayboard=debug",
      ...settings,
    };
    const instances = [];
    while (instances.length < 2) {
      // A folder each, so that they share nothing but the database and the key.
      const instance = await start(["serve"], { env, cwd: await mkdtemp(path.join(folder, "instance-")) }, LISTENING);
      undo.push(instance.kill);
      instances.push({ ...instance, address: instance.output().match(LISTENING)[1] });
    }

    const tls = makeCertificate(folder, DAYBOARD_HOST);
    const httpPort = await freePort();
    const proxy = await startProxy({ folder, url, httpPort, tls, instances: instances.map(({ address }) => address) });
    undo.push(proxy.kill);

    return { url: url.origin, httpPort, sandbox: sandbox.control, instances, proxy, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}
