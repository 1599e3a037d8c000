async function json(url, options) {
  const reply = await fetch(url, options);
  if (!reply.ok) throw new Error(`The sandbox answered ${reply.status}: ${await reply.text()}`);
  return reply.json();
}

/** Staff with a mailbox, from the sandbox itself: what is true must not come through Dayboard. */
export async function listStaff(env) {
  const { access_token } = await json(`${env.AZURE_AUTHORITY_HOST}/${env.AZURE_TENANT_ID}/oauth2/v2.0/token`, {
    method: "POST",
    body: new URLSearchParams({
      grant_type: "client_credentials",
      client_id: env.AZURE_CLIENT_ID,
      client_secret: env.AZURE_CLIENT_SECRET,
      scope: `${env.DAYBOARD_GRAPH_URL}/.default`,
    }),
  });
  const users = [];
  let next = `${env.DAYBOARD_GRAPH_URL}/v1.0/users?$select=id,displayName,mail,userPrincipalName,userType&$top=999`;
  while (next) {
    const page = await json(next, { headers: { authorization: `Bearer ${access_token}` } });
    users.push(...page.value);
    next = page["@odata.nextLink"];
  }
  return users
    .filter((user) => user.userType === "Member" && user.mail)
    .map((user) => ({ id: user.id, name: user.displayName, mail: user.mail, upn: user.userPrincipalName }));
}
