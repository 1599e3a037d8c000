import names from "../names.json";

/** What `context.webAPI` and `Xrm.WebApi` have in common. */
export type WebApi = Pick<ComponentFramework.WebApi, "retrieveRecord" | "retrieveMultipleRecords">;

export interface User {
  id: string;
  name: string;
  /** Application users and some built-in ones have neither of these. */
  objectId?: string;
  signInName?: string;
}

const VALUES = "environmentvariabledefinition_environmentvariablevalue";
const USER_COLUMNS = "systemuserid,fullname,windowsliveid,internalemailaddress,azureactivedirectoryobjectid";
const MOST_MATCHES = 8;

/** An OData string, ready for a query string. */
const literal = (text: string) => `'${encodeURIComponent(text.replaceAll("'", "''"))}'`;

/** Dataverse reads these as wildcards in `contains`, unless they are in brackets. */
const withoutWildcards = (text: string) => text.replace(/[%_[]/g, "[$&]");

/** Dayboard's origin, from the environment variable's current value or else its default. */
export async function dayboardOrigin(api: WebApi): Promise<string> {
  const variable = names.addressVariable;
  const query = `?$select=defaultvalue&$filter=schemaname eq ${literal(variable)}&$expand=${VALUES}($select=value)`;
  const [definition] = (await api.retrieveMultipleRecords("environmentvariabledefinition", query)).entities;
  const address: string | undefined = definition?.[VALUES]?.[0]?.value?.trim() || definition?.defaultvalue?.trim();
  const advice = `Ask an administrator to set the environment variable ${variable} to an address such as https://dayboard.example.com.`;
  if (!address) throw new Error(`Its address is not set. ${advice}`);
  const url = parseUrl(address);
  if (url?.protocol !== "https:") throw new Error(`"${address}" is not an https address. ${advice}`);
  return url.origin;
}

function parseUrl(address: string): URL | undefined {
  try {
    return new URL(address);
  } catch {
    return undefined;
  }
}

export async function readUser(api: WebApi, id: string): Promise<User> {
  return toUser(await api.retrieveRecord("systemuser", id.replace(/[{}]/g, ""), `?$select=${USER_COLUMNS}`));
}

export async function findUsers(api: WebApi, text: string): Promise<User[]> {
  const filter = `isdisabled eq false and contains(fullname,${literal(withoutWildcards(text))})`;
  const query = `?$select=${USER_COLUMNS}&$filter=${filter}&$orderby=fullname&$top=${MOST_MATCHES}`;
  return (await api.retrieveMultipleRecords("systemuser", query)).entities.map(toUser);
}

function toUser(row: ComponentFramework.WebApi.Entity): User {
  // A guest cannot sign in with the UPN that the inviting tenant made up for them.
  const isGuest = /#EXT#/i.test(row.windowsliveid ?? "");
  return {
    id: row.systemuserid,
    name: row.fullname,
    objectId: row.azureactivedirectoryobjectid ?? undefined,
    signInName: (isGuest ? row.internalemailaddress : row.windowsliveid) ?? undefined,
  };
}
