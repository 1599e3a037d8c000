import { readFile } from "node:fs/promises";
// It needs fs-extra without declaring it, which is why package.json lists that.
import appManifest from "@microsoft/app-manifest";
import { MAYA } from "../support/company.js";
import { expect, test as base } from "../support/hosts.js";
import { inspectPng, parseXml, unzip, writeManifest } from "../support/manifests.js";

const TEAMS_SCHEMA = "../../node_modules/@microsoft/app-manifest/build/json-schemas/teams/v1.30/MicrosoftTeams.schema.json";
const LOGO = new URL("../../public/logo.svg", import.meta.url);
const SCHEMAS = "http://schemas.microsoft.com/office";
const COMMON = "Id Version ProviderName DefaultLocale DisplayName Description IconUrl HighResolutionIconUrl SupportUrl AppDomains Hosts";

const test = base.extend({
  /** Those of the running demo, so that what a manifest names can be tried. */
  env: async ({ demo, request }, use) => {
    const { clientId, tenantId } = await (await request.get(`${demo.hostsUrl}/config.json`)).json();
    await use({
      AZURE_TENANT_ID: tenantId,
      AZURE_CLIENT_ID: clientId,
      AZURE_AUTHORITY_HOST: demo.sandbox.url,
      DAYBOARD_GRAPH_URL: demo.sandbox.url,
      DAYBOARD_PUBLIC_URL: demo.url,
      DAYBOARD_EMBED_HOSTS: "teams office outlook",
    });
  },
});

const appIdUri = (env) => `api://${new URL(env.DAYBOARD_PUBLIC_URL).host}/${env.AZURE_CLIENT_ID}`;
const names = (node) => node.children.map(({ name }) => name).join(" ");
const child = (node, name) => node.children.find((one) => one.name === name);
const descendants = (node) => node.children.flatMap((one) => [one, ...descendants(one)]);
const all = (node, name) => descendants(node).filter((one) => one.name === name);
const addIn = async (page, kind, env, flags) => parseXml(page, String(await writeManifest(kind, env, flags)));
const teamsManifest = async (env, flags) => JSON.parse(unzip(await writeManifest("teams", env, flags))["manifest.json"]);

test("the Teams manifest meets Microsoft's schema, which a broken one does not", async ({ env }) => {
  const manifest = await teamsManifest(env);
  // Given no schema, the validator may download one.
  const schema = JSON.parse(await readFile(new URL(TEAMS_SCHEMA, import.meta.url), "utf8"));
  const faults = (candidate) => appManifest.AppManifestUtils.validateAgainstSchema(candidate, schema);
  expect(await faults(manifest)).toEqual([]);
  expect(manifest.$schema).toContain("/teams/v1.30/");
  expect((await faults({ ...manifest, accentColor: "blue" })).join()).toContain("/accentColor");
  expect((await faults({ ...manifest, icons: undefined })).join()).toContain("icons");
});

test("the Teams package names this Dayboard and holds its icons", async ({ page, env, demo, request }) => {
  const files = unzip(await writeManifest("teams", env));
  const { icons, staticTabs, validDomains, webApplicationInfo } = JSON.parse(files["manifest.json"]);
  expect(webApplicationInfo).toEqual({ id: env.AZURE_CLIENT_ID, resource: appIdUri(env) });
  expect(validDomains).toEqual([new URL(demo.url).host]);
  expect(staticTabs).toMatchObject([{ contentUrl: `${demo.url}/embed/teams`, scopes: ["personal"] }]);
  await expect(await request.get(staticTabs[0].contentUrl)).toBeOK();

  const colours = (await readFile(LOGO, "utf8")).match(/#[0-9a-f]{6}/g);
  expect(await inspectPng(page, files[icons.color])).toEqual({
    size: [192, 192],
    colours: expect.arrayContaining(colours),
    hasClearPixels: false,
  });
  expect(await inspectPng(page, files[icons.outline])).toEqual({ size: [32, 32], colours: ["#ffffff"], hasClearPixels: true });
});

test("the Office manifest is in schema order", async ({ page, env }) => {
  const root = await addIn(page, "office", env);
  expect(root).toMatchObject({ namespace: `${SCHEMAS}/appforoffice/1.1`, attributes: { "xsi:type": "TaskPaneApp" } });
  expect(names(root)).toBe(`${COMMON} DefaultSettings Permissions VersionOverrides`);
  const overrides = child(root, "VersionOverrides");
  expect(overrides.namespace).toBe(`${SCHEMAS}/taskpaneappversionoverrides`);
  expect(names(overrides)).toBe("Hosts Resources WebApplicationInfo");
  expect(all(root, "Group").map(names)).toEqual(Array(3).fill("Label Icon Control"));
});

test("the Outlook manifest is in schema order, with sign-on and pinning in the newer overrides", async ({ page, env }) => {
  const root = await addIn(page, "outlook", env);
  expect(root).toMatchObject({ namespace: `${SCHEMAS}/appforoffice/1.1`, attributes: { "xsi:type": "MailApp" } });
  expect(names(root)).toBe(`${COMMON} Requirements FormSettings Permissions Rule VersionOverrides`);
  expect(child(root, "Permissions").text).toBe("ReadItem");
  const [older, newer] = all(root, "VersionOverrides");
  expect(names(older)).toBe("Requirements Hosts Resources VersionOverrides");
  expect(names(newer)).toBe("Requirements Hosts Resources WebApplicationInfo");
  expect(newer).toMatchObject({ namespace: `${SCHEMAS}/mailappversionoverrides/1.1`, attributes: { "xsi:type": "VersionOverridesV1_1" } });
  expect(all(child(older, "Hosts"), "SupportsPinning")).toEqual([]);
  expect(all(newer, "SupportsPinning")).toMatchObject([{ text: "true" }]);
});

for (const kind of ["office", "outlook"]) {
  test(`the ${kind} manifest names this Dayboard, and only what it serves`, async ({ page, env, demo, request }) => {
    const root = await addIn(page, kind, env);
    const [info] = all(root, "WebApplicationInfo");
    expect(names(info)).toBe("Id Resource Scopes");
    expect([child(info, "Id").text, child(info, "Resource").text]).toEqual([env.AZURE_CLIENT_ID, appIdUri(env)]);
    expect(all(info, "Scope").map(({ text }) => text)).toEqual(expect.arrayContaining(["openid", "profile", "Mail.Read"]));
    expect(all(root, "AppDomain").map(({ text }) => text)).toEqual([demo.url, demo.sandbox.url]);

    for (const overrides of all(root, "VersionOverrides")) {
      const values = (part, attribute) => new Set(descendants(child(overrides, part)).flatMap((one) => one.attributes[attribute] ?? []));
      expect(values("Hosts", "resid")).toEqual(values("Resources", "id"));
    }

    const addresses = (...kinds) => new Set(kinds.flatMap((name) => all(root, name)).flatMap((one) => one.attributes.DefaultValue ?? []));
    expect([...addresses("SourceLocation", "Url")]).toEqual([`${demo.url}/embed/${kind}`]);
    await expect(await request.get(`/embed/${kind}`)).toBeOK();
    const sizes = [];
    for (const address of addresses("IconUrl", "HighResolutionIconUrl", "Image")) {
      expect(new URL(address).origin).toBe(demo.url);
      const response = await request.get(address);
      expect(response.headers()).toMatchObject({ "cache-control": "public, max-age=86400", "cross-origin-resource-policy": "cross-origin" });
      sizes.push((await inspectPng(page, await response.body())).size[0]);
    }
    expect(sizes).toEqual({ office: [32, 64, 16, 80], outlook: [64, 128, 16, 32, 80] }[kind]);
  });
}

test("every client that the registration pre-authorises gets a token that Dayboard takes", async ({ env, demo, request }) => {
  const { identifierUris, api } = JSON.parse(await writeManifest("entra", env));
  expect(identifierUris).toEqual([`api://${env.AZURE_CLIENT_ID}`, appIdUri(env)]);
  expect(api.preAuthorizedApplications).toHaveLength(9);
  for (const { appId, delegatedPermissionIds } of api.preAuthorizedApplications) {
    expect(delegatedPermissionIds).toEqual([api.oauth2PermissionScopes[0].id]);
    const data = { upn: MAYA.upn, clientId: appId, resource: identifierUris[1] };
    const { token } = await (await request.post(`${demo.hostsUrl}/sso-token`, { data })).json();
    await expect(await request.get("/api/v1/me", { headers: { authorization: `Bearer ${token}` } })).toBeOK();
  }
});

test("an app's ID follows the client ID and the host alone", async ({ page, env }) => {
  const ids = async (settings, flags) => [
    (await teamsManifest(settings, flags)).id,
    child(await addIn(page, "office", settings, flags), "Id").text,
    child(await addIn(page, "outlook", settings, flags), "Id").text,
  ];
  const first = await ids(env);
  expect(await ids({ ...env, DAYBOARD_PUBLIC_URL: "https://day.example.test" }, ["--app-version", "1.2.0"])).toEqual(first);
  const others = await ids({ ...env, AZURE_CLIENT_ID: "00000000-0000-4000-8000-000000000001" });
  expect(new Set([...first, ...others]).size).toBe(6);
});

test("a setting stays text in XML", async ({ page, env }) => {
  const odd = { ...env, DAYBOARD_PUBLIC_URL: `https://a&b"c'.test` };
  const root = await addIn(page, "office", odd);
  expect(all(root, "Resource")[0].text).toBe(appIdUri(odd));
  expect(child(root, "SupportUrl").attributes.DefaultValue).toBe(`${odd.DAYBOARD_PUBLIC_URL}/`);
});
