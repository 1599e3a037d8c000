import { once } from "node:events";
import { mkdtemp, readFile, rm } from "node:fs/promises";
import { createServer } from "node:https";
import { tmpdir } from "node:os";
import path from "node:path";
import { makeCertificate } from "./certificate.js";

const COOKIES = [
  "lax=1; Secure; SameSite=Lax",
  "third-party=1; Secure; SameSite=None",
  "partitioned=1; Secure; SameSite=None; Partitioned",
];

/** An https server that no setting lists. `/set` sets cookies, and every page shows those it got. */
export async function startOtherSite() {
  const folder = await mkdtemp(path.join(tmpdir(), "dayboard-test-"));
  const files = makeCertificate(folder, "localhost");
  const identity = { cert: await readFile(files.certificate), key: await readFile(files.key) };
  await rm(folder, { recursive: true });

  const server = createServer(identity, (request, response) => {
    if (request.url === "/set") response.writeHead(302, { "set-cookie": COOKIES, location: "/" });
    else response.writeHead(200, { "content-type": "text/html" });
    const names = (request.headers.cookie ?? "").match(/\b(lax|third-party|partitioned)(?==)/g) ?? [];
    response.end(`<!doctype html><title>Another site</title><p>Cookies: ${names.sort().join(" ")}</p>`);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    /** Its origin under a name that leads to this machine. */
    at: (host) => `https://${host}:${server.address().port}`,
    stop() {
      server.close();
      server.closeAllConnections();
    },
  };
}
