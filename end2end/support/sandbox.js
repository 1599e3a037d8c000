/** The sandbox tenant's control API; see crates/sandbox/README.md. */
export class Sandbox {
  constructor(url) {
    this.url = url;
  }

  addFault(rule) {
    return this.#send("POST", "faults", rule);
  }

  change(settings) {
    return this.#send("PATCH", "settings", settings);
  }

  async withdrawConsent(...scopes) {
    const { consentedScopes } = await (await this.#send("GET", "settings")).json();
    await this.change({ consentedScopes: consentedScopes.filter((scope) => !scopes.includes(scope)) });
  }

  /** Maya's 12 events and the group of 50, both times `scale`. */
  useReferenceData(scale = 1) {
    return this.#send("POST", "reference-data", { scale });
  }

  useCrowdedWeek(user, meetings, attendees) {
    return this.#send("POST", "crowded-week", { user, meetings, attendees });
  }

  async graphLog() {
    return (await (await this.#send("GET", "log")).json()).filter((entry) => entry.service === "graph");
  }

  clearLog() {
    return this.#send("DELETE", "log");
  }

  async flowRuns() {
    return (await this.#send("GET", "flows/runs")).json();
  }

  async unlistedRequests() {
    return (await this.#send("GET", "flows/unlisted")).json();
  }

  /** `change` may hold rotateUrl, held, callbackElsewhere, locationElsewhere and namedUsers. */
  changeFlow(name, change) {
    return this.#send("PATCH", `flows/${name}`, change);
  }

  changeTask(change) {
    return this.#send("PATCH", "tasks", change);
  }

  denyWorkflows(user) {
    return this.#send("POST", "deny-workflows", { user });
  }

  async connectorToken(user) {
    return (await (await this.#send("POST", "connector-tokens", { user })).json()).token;
  }

  approveDevice(userCode, user) {
    return this.#send("POST", "devices", { userCode, user });
  }

  registerCertificate(der) {
    return this.#send("POST", "certificates", { der: der.toString("base64") });
  }

  revoke(user) {
    return this.#send("POST", "revoke", { user });
  }

  reset() {
    return this.#send("POST", "reset");
  }

  async #send(method, name, body) {
    const response = await fetch(`${this.url}/_sandbox/${name}`, {
      method,
      headers: { "content-type": "application/json" },
      body: JSON.stringify(body),
    });
    if (!response.ok) throw new Error(`The sandbox refused ${method} ${name}: ${await response.text()}`);
    return response;
  }
}
