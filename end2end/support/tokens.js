import { createHash, randomBytes } from "node:crypto";
import { MAYA } from "./company.js";

const TENANT_ID = "7a1c5e90-3b64-4d2f-9c18-5e0d6b2a4f71";
const CLIENT = { client_id: "d4b0a7c2-81f5-4e39-b6a0-2c9e7f13d508", client_secret: "sandbox~not+a/real=secret&50%" };

// The sandbox's ID and API tokens are JWTs. Its other tokens, and the client secret, have a prefix.
const TOKEN = /eyJ[\w-]+\.eyJ[\w-]+\.|sandbox-(graph|refresh)\.|sandbox(~|%7E)not/;

/** Watches all that reaches the browser. The function it returns names the places that hold a token. */
export function watchForTokens(page) {
  const received = [];
  page.on("requestfinished", (request) => received.push(readExchange(request)));

  return async () => {
    const { cookies, origins } = await page.context().storageState({ indexedDB: true });
    const places = {
      responses: await Promise.all(received),
      page: await page.content(),
      cookies,
      "lasting storage": origins,
      "session storage": await page.evaluate(() => ({ ...sessionStorage })),
    };
    return Object.keys(places).filter((place) => TOKEN.test(JSON.stringify(places[place])));
  };
}

/** For a host, which rightly holds a token for our API. Lists the paths that `origin` answered, and those with a token. */
export function watchForTokensFrom(context, origin) {
  const received = [];
  context.on("response", (response) => {
    // A body is lost when its window closes, and then the path is not listed.
    if (response.url().startsWith(origin)) received.push(readExchange(response.request()).catch(() => null));
  });
  return async () => {
    const exchanges = (await Promise.all(received)).filter(Boolean);
    const paths = (some) => some.map(([url]) => new URL(url).pathname);
    return { read: paths(exchanges), withTokens: paths(exchanges.filter((exchange) => TOKEN.test(JSON.stringify(exchange)))) };
  };
}

async function readExchange(request) {
  const response = await request.response();
  const isEmpty = response.status() === 204 || (response.status() >= 300 && response.status() < 400);
  return [request.url(), await response.headersArray(), isEmpty ? "" : await response.text()];
}

/** Signs in as the server does, to get one real token of each kind. */
export async function mintTokens(demo) {
  const endpoint = `${demo.sandbox.url}/${TENANT_ID}/oauth2/v2.0`;
  const redirect_uri = `${demo.url}/auth/callback`;
  const scope = `openid offline_access ${CLIENT.client_id}/access_as_user`;
  const code_verifier = randomBytes(32).toString("base64url");
  const query = new URLSearchParams({
    client_id: CLIENT.client_id,
    response_type: "code",
    redirect_uri,
    scope,
    login_hint: MAYA.upn,
    nonce: "unchecked",
    code_challenge: createHash("sha256").update(code_verifier).digest("base64url"),
    code_challenge_method: "S256",
  });
  const authorized = await fetch(`${endpoint}/authorize?${query}`, { redirect: "manual" });
  const code = new URL(authorized.headers.get("location")).searchParams.get("code");

  const redeem = async (grant) => {
    const response = await fetch(`${endpoint}/token`, {
      method: "POST",
      body: new URLSearchParams({ ...CLIENT, ...grant }),
    });
    if (!response.ok) throw new Error(`The sandbox refused a token: ${await response.text()}`);
    return response.json();
  };
  const own = await redeem({ grant_type: "authorization_code", code, code_verifier, redirect_uri, scope });
  const graph = await redeem({
    grant_type: "urn:ietf:params:oauth:grant-type:jwt-bearer",
    requested_token_use: "on_behalf_of",
    assertion: own.access_token,
    scope: ".default",
  });
  return {
    "an ID token": own.id_token,
    "an API token": own.access_token,
    "a refresh token": own.refresh_token,
    "a Graph token": graph.access_token,
    "the client secret": CLIENT.client_secret,
  };
}
