// Runs inline in every page's head, before the first card arrives.
{
  const secure = location.protocol === "https:" ? "; Secure" : "";
  const scope = document.documentElement.dataset.placement ? "SameSite=None; Partitioned" : "SameSite=Lax";
  const setCookie = (name, value, seconds) => {
    document.cookie = `${name}=${value}; Path=/; Max-Age=${seconds}; ${scope}${secure}`;
  };
  // Making a formatter holds up the parser for tens of milliseconds.
  const zone = window.Temporal?.Now.timeZoneId() ?? Intl.DateTimeFormat().resolvedOptions().timeZone;
  setCookie("dayboard-zone", zone, 365 * 86400);
  setCookie("dayboard-script", "", 0);

  // Back can change the address before the islands wake; see `navigation.rs`.
  document.documentElement.dataset.query = location.search;

  // Names the page's account, so that the server can refuse once another has signed in.
  const plainFetch = window.fetch;
  window.fetch = async (resource, options) => {
    const request = new Request(resource, options);
    const account = document.head.querySelector("meta[name=dayboard-account]")?.content;
    if (account && new URL(request.url).origin === location.origin) request.headers.set("dayboard-account", account);
    const response = await plainFetch(request);
    // An answer from another build means that the server has been upgraded; see `upgrade.rs`.
    const { dataset } = document.documentElement;
    if (response.type === "basic" && (response.headers.get("dayboard-assets") ?? dataset.assets) !== dataset.assets) dataset.outdated = "";
    return response;
  };

  // Leptos moves a late card into place through `document.body` and an ID such as `1-f`. A site's
  // markup may use that name or such an ID, and must not be taken for them.
  const lateCards = () => [...document.querySelectorAll('body > template[id$="-f"]')];
  Object.defineProperty(document, "body", { ...Object.getOwnPropertyDescriptor(Document.prototype, "body"), configurable: false });
  document.getElementById = (id) => lateCards().find((card) => card.id === id) ?? Document.prototype.getElementById.call(document, id);
  document.addEventListener("readystatechange", () => {
    delete document.getElementById;
    // Leptos copied them.
    for (const card of lateCards()) card.remove();
  }, { once: true });

  // What only the streamed cards could tell us.
  document.addEventListener("DOMContentLoaded", () => {
    const title = document.querySelector("[data-page-title]")?.dataset.pageTitle;
    if (title) document.title = `${title} – Dayboard`;
    document.querySelector(".db-message-link[aria-current]:not(.db-saved *)")?.scrollIntoView({ block: "nearest" });
  });

  // Markup names the modules that it needs, since a script element that arrives late does not run.
  customElements.define("db-script", class extends HTMLElement {
    connectedCallback() {
      const { module } = this.dataset;
      if (/^[a-z-]+\.js$/.test(module)) import(`${document.documentElement.dataset.assets}/${module}`);
    }
  });

  document.addEventListener("keydown", (event) => {
    if (event.key !== "k" || !(event.ctrlKey || event.metaKey) || event.altKey || event.defaultPrevented) return;
    const ways = document.querySelectorAll(".db-search-page input[name=q], .db-top-bar input[name=q], .db-top-bar > .db-top-search-link");
    const shown = [...ways].filter((way) => way.checkVisibility());
    if (!shown.length) return;
    event.preventDefault();
    const field = shown.find((way) => way.matches("input"));
    if (!field) return shown[0].click();
    field.focus();
    field.select();
  });

  // Scripts written for the toolkit set these up. Only the handlers matter in the browser.
  window.TemplateHelper = { globalContext: {}, setBindingSyntax() {} };
  window.mgt = { TemplateHelper: window.TemplateHelper };

  const { promise: islands, resolve: awaken } = Promise.withResolvers();
  window.dayboard = {
    // What the WebAssembly exports, once `hydrate.js` has started it.
    islands,
    awaken,
    handlers: {},
    // The server ends each site script with a call that hands over its top-level functions.
    register(found) {
      for (const [name, handler] of Object.entries(found)) {
        // A script that lacks the name hands over the browser's own `open` or `close`.
        if (handler && handler !== window[name]) this.handlers[name] = handler;
      }
    },
    // The server had to guess the zone. Now that it can know, ask again.
    reloadWithZone() {
      if (document.cookie.includes("dayboard-zone=")) location.reload();
    },
  };
}
