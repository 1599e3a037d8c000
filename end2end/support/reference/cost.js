// What a page costs in Graph calls and in script.

import { brotliCompressSync } from "node:zlib";

export const TARGETS = { trips: 20, calls: 200, scriptBytes: 120_000 };

const SCRIPT_FILE = /\.(m?js|wasm)(\?|$)/;

/** Counts the entries of `Sandbox.graphLog`. `photos` is how many different ones arrived. */
export function graphCost(log) {
  const calls = log.flatMap((trip) => (trip.items.length > 0 ? trip.items : [{ ...trip, url: trip.path }]));
  const photos = calls.filter(({ url, status }) => status === 200 && /\/photos?\/.*(\$|%24)value/.test(url));
  return { trips: log.length, calls, photos: new Set(photos.map(({ url }) => url.match(/(?:users\/[^/]+|me)(?=\/photo)/)?.[0])).size };
}

/** Resolves when every image has loaded or failed, lazy ones too. */
export function imagesLoaded(page) {
  return page.evaluate(() =>
    Promise.allSettled([...document.images].map((image) => Object.assign(image, { loading: "eager" }).decode())).then(() => {}),
  );
}

/** Collects the script and wasm that `page` loads from now on. The function returned gives their brotli bytes. */
export function weighScripts(page) {
  const files = new Map();
  page.on("response", (response) => {
    if (!/javascript|wasm/.test(response.headers()["content-type"] ?? "")) return;
    // The browser keeps no copy of a module that it compiles as it arrives.
    files.set(response.url(), () => page.request.get(response.url()).then((again) => again.body()));
  });
  return async () => {
    const inline = await page.evaluate(() => [...document.scripts].map((script) => script.text).join(""));
    const weights = { inline: brotliCompressSync(inline).length };
    for (const [url, read] of files) weights[url.split("/").pop()] = brotliCompressSync(await read()).length;
    return { ...weights, total: Object.values(weights).reduce((sum, bytes) => sum + bytes) };
  };
}

/** Returns a list that grows by each address refused. */
export async function blockScriptFiles(page) {
  const blocked = [];
  await page.route(SCRIPT_FILE, (route) => {
    blocked.push(route.request().url());
    return route.abort();
  });
  return blocked;
}
