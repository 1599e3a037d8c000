import { Agent, request } from "node:http";
import { setTimeout as pause } from "node:timers/promises";
import { signInAddress } from "./actions.js";

const PATIENCE = 60_000;
const agent = new Agent({ keepAlive: true, timeout: 4000 });

/**
 * A GET that follows no redirect. `cut` closes the connection after so many milliseconds, or at
 * the body's first bytes if they come sooner. The reply's `isWhole` says whether it got through,
 * and `firstByteAt` when its body began.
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
        reply.firstByteAt ??= performance.now();
        chunks.push(chunk);
        if (cut !== null) finish(false);
      });
      incoming.on("end", () => finish(true)).on("error", fail);
    });
    outgoing.on("error", fail).end();
  });
}

const cookiesOf = (reply) => reply.headers["set-cookie"].map((line) => line.split(";")[0]).filter((pair) => !pair.endsWith("="));

/** Everyone comes from one address, faster than any office would, and waits when told to. */
async function follow(url, headers = {}) {
  for (let tries = 1; ; tries++) {
    const reply = await get(url, headers);
    if (reply.headers.location) return reply;
    if (reply.status !== 429 || tries === 100) throw new Error(`${new URL(url).pathname} answered ${reply.status}`);
    await pause(1000 * Number(reply.headers["retry-after"]));
  }
}

/** Goes through the whole sign-in, and returns the browser's `Cookie` header. */
export async function signIn(origin, person) {
  const login = await follow(origin + signInAddress(person));
  const authorized = await follow(login.headers.location);
  const callback = await follow(authorized.headers.location, { cookie: cookiesOf(login).join("; ") });
  return cookiesOf(callback).join("; ");
}
