import { readFile } from "node:fs/promises";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { siteFolder } from "../demo.js";
import { mintTokens } from "../tokens.js";

// The Graph client sends its token only over https. This name resolves nowhere; the test answers for it.
const ORIGIN = "https://toolkit.invalid";
const GRAPH_HEADERS = ["authorization", "consistencylevel", "content-type", "prefer"];

export async function bundleToolkit({ minify = false } = {}) {
  const entry = fileURLToPath(new URL("entry.js", import.meta.url));
  // The toolkit's modules import each other in circles, and work only if all load in the order written.
  const { outputFiles } = await build({ entryPoints: [entry], bundle: true, ignoreAnnotations: true, minify, write: false });
  return outputFiles[0].text;
}

/** Shows a site's page with the toolkit, signed in as Maya. The site's `context.js` is its script. */
export async function openInToolkit(page, { bundle, demo, site, name }) {
  const read = (file) => readFile(path.join(siteFolder(site), file), "utf8");
  const markup = await read(`pages/${name}.html`);
  await page.route("**", (route) => route.abort());
  await page.route(`${ORIGIN}/*/**`, (route) => askSandbox(route, demo.sandbox.url));
  await page.route(`${ORIGIN}/`, (route) =>
    route.fulfill({ contentType: "text/html; charset=utf-8", body: `<!doctype html>${markup}` }),
  );

  await page.goto(ORIGIN);
  await page.addScriptTag({ content: bundle });
  await page.addScriptTag({ content: await read("context.js") });
  // With its cache, the fields that a person has depend on which component asked first.
  await page.evaluate((token) => window.startToolkit(token, { cache: false }), (await mintTokens(demo))["a Graph token"]);
  await page.waitForFunction(hasSettled);
}

async function askSandbox(route, sandboxUrl) {
  const request = route.request();
  const address = new URL(request.url().replace(ORIGIN, sandboxUrl));
  const headers = new Headers(Object.entries(request.headers()).filter(([name]) => GRAPH_HEADERS.includes(name)));
  if (address.pathname.endsWith("/members/microsoft.graph.user")) mendMembersQuery(address, headers);
  // Graph documents no query options for this one, so the sandbox refuses the toolkit's `$select`.
  if (address.pathname.endsWith("/joinedTeams")) address.search = "";
  // The sandbox's terms have no `properties`, which the toolkit selects.
  if (address.pathname.includes("/termStore/")) address.search = "";

  const reply = await fetch(address, { method: request.method(), headers, body: request.postData() });
  const contentType = reply.headers.get("content-type") ?? "";
  // Links to further pages must lead back here.
  const body = contentType.includes("json")
    ? withUsualHeaderCase(await reply.text()).replaceAll(sandboxUrl, ORIGIN)
    : Buffer.from(await reply.arrayBuffer());
  await route.fulfill({ status: reply.status, contentType, body });
}

/** The case of a batch item's headers varies, and the toolkit throws on all spellings but one. */
export function withUsualHeaderCase(json) {
  return json.replace(/"content-type":/gi, '"Content-Type":');
}

/** The sandbox holds to Graph's documented rules for a cast, and the toolkit does not. */
function mendMembersQuery(address, headers) {
  address.searchParams.delete("$filter", "");
  address.searchParams.set("$count", "true");
  headers.set("consistencylevel", "eventual");
}

/** No component is loading or about to render. The toolkit has no public way to ask. */
export function hasSettled() {
  const PENDING = 1;
  const isBusy = (element) =>
    element.isUpdatePending ||
    element._task?.status === PENDING ||
    [...element.children, ...(element.shadowRoot?.children ?? [])].some(isBusy);
  return !isBusy(document.body);
}
