import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { Agent, request } from "node:http";
import { createSecureServer } from "node:http2";
import { buffer } from "node:stream/consumers";
import { setTimeout as pause } from "node:timers/promises";
import { withUsualHeaderCase } from "../support/toolkit/page.js";

export const LATENCY_MS = 100;

const HOP_BY_HOP = /^(:|(connection|keep-alive|transfer-encoding)$)/;
const endToEnd = (headers) => Object.fromEntries(Object.entries(headers).filter(([name]) => !HOP_BY_HOP.test(name)));

/**
 * Graph, far away and over TLS. It speaks only HTTP/2, so a client that gets an answer has negotiated that.
 * `files` maps a path to `{ headers, body }`, for a page that shares Graph's origin and so needs no preflights.
 */
export async function startFront(tls, sandboxUrl) {
  const files = new Map();
  const sessions = new Set();
  const agent = new Agent({ keepAlive: true, timeout: 4000 });

  async function askSandbox(incoming) {
    // The sandbox's own latency counts against the mailbox limit, which would throttle the toolkit for being far away.
    const [sent] = await Promise.all([buffer(incoming), pause(LATENCY_MS)]);
    const outgoing = request(sandboxUrl() + incoming.url, { agent, method: incoming.method, headers: endToEnd(incoming.headers) });
    const [reply] = await once(outgoing.end(sent), "response");
    const body = await buffer(reply);
    const isToolkitBatch = "sdkversion" in incoming.headers && incoming.url.endsWith("/$batch");
    return { status: reply.statusCode, headers: endToEnd(reply.headers), body: isToolkitBatch ? withUsualHeaderCase(body.toString()) : body };
  }

  async function answer(incoming) {
    if (/^\/(v1\.0|beta)\//.test(incoming.url)) return askSandbox(incoming);
    return files.get(incoming.url) ?? { status: 404 };
  }

  const identity = { cert: await readFile(tls.certificate), key: await readFile(tls.key) };
  const server = createSecureServer({ ...identity, allowHTTP1: false, maxSessionMemory: 100 }, async (incoming, response) => {
    const { status = 200, headers, body } = await answer(incoming).catch((error) => ({ status: 502, body: error.message }));
    response.writeHead(status, headers).end(body);
  });
  server.on("session", (session) => sessions.add(session.on("close", () => sessions.delete(session))));
  await once(server.listen(0, "127.0.0.1"), "listening");

  return {
    url: `https://localhost:${server.address().port}`,
    files,
    stop() {
      server.close();
      for (const session of sessions) session.destroy();
      agent.destroy();
    },
  };
}
