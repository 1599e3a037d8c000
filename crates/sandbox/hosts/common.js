// What every stand-in host shares. Importing it draws the header.

const settings = await (await fetch("/config.json")).json();

/** `{ dayboard, tenantId, clientId, accounts }`, at once. */
export const config = () => settings;

/** Who uses the host: `?user=UPN`, or else the first account. */
export function currentAccount() {
  const upn = new URLSearchParams(location.search).get("user");
  return settings.accounts.find((account) => account.upn === upn) ?? settings.accounts[0];
}

export async function post(path, body) {
  const response = await fetch(path, {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify(body),
  });
  if (!response.ok) throw new Error((await response.json()).error);
  return response;
}

/** The token that Entra would give the host `clientId` for Dayboard. Rejects with Entra's reason. */
export async function ssoToken({
  clientId,
  upn = currentAccount().upn,
  resource = `api://${new URL(settings.dayboard).host}/${settings.clientId}`,
  claims,
}) {
  const response = await post("/sso-token", { upn, clientId, resource, claims: claims || undefined });
  return (await response.json()).token;
}

function element(name, properties, ...children) {
  const made = Object.assign(document.createElement(name), properties);
  made.append(...children);
  return made;
}

function drawHeader() {
  const current = currentAccount();
  const options = settings.accounts.map((account) => new Option(account.name, account.upn, false, account === current));
  const picker = element("select", { id: "stand-in-account" }, ...options);
  picker.addEventListener("change", () => {
    const address = new URL(location.href);
    address.searchParams.set("user", picker.value);
    location.assign(address);
  });
  document.body.prepend(
    element(
      "header",
      { className: "stand-in-header" },
      element("a", { href: `/?${new URLSearchParams({ user: current.upn })}` }, "Stand-in hosts"),
      element("span", { className: "stand-in-note" }, "Not a Microsoft product. The company is fictional."),
      element("span", {}, element("label", { htmlFor: picker.id }, "Host account"), picker),
    ),
  );
}

drawHeader();
