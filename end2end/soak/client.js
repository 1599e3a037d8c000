import { Agent, request } from "node:http";

const PATIENCE = 60_000;
const agent = new Agent({ keepAlive: true, timeout: 4000 });

/**
 * A GET that follows no redirect. `cut` closes the connection after so many milliseconds, or at
 * the body's first bytes if they come sooner. The reply's `isWhole` says whether it got through.
 */
export function get(url, headers, cut = null) {
  return new Promise((resolve, reject) => {
    const reply = { headers: {} };
    const chunks = [];
    const finish = (isWhole) => {
      clearTimeout(timer);
      resolve({ ...reply, isWhole, body: Buffer.concat(chunks) });
      if (!isWhole) outgoing.destroy();
    };
    const fail = (error) => {
      clearTimeout(timer);
      reject(error);
      outgoing.destroy();
    };
    const timer =
      cut === null ? setTimeout(fail, PATIENCE, new Error("no whole reply in a minute")) : setTimeout(finish, cut, false);
    const outgoing = request(url, { agent, headers }, (incoming) => {
      Object.assign(reply, { status: incoming.statusCode, headers: incoming.headers });
      incoming.on("data", (chunk) => {
        chunks.push(chunk);
        if (cut !== null) finish(false);
      });
      incoming.on("end", () => finish(true)).on("error", fail);
    });
    outgoing.on("error", fail).end();
  });
}
