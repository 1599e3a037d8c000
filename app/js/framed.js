// Runs inline in the head of a page in a host's frame. The shell around it is `public/embed.js`.
{
  const root = document.documentElement;
  // `frameElement` is null if a host frames this page without the shell.
  const tell = (type, detail) => window.frameElement?.dispatchEvent(new CustomEvent(`dayboard-${type}`, { detail }));
  const theme = window.frameElement?.dataset.theme;
  if (theme) root.dataset.theme = theme;
  tell(root.dataset.placement === "signed-out-frame" ? "session-ended" : "page");
  addEventListener("dayboard:navigated", () => tell("page"));

  // Where the browser sends the ordinary session's cookie too, the server must know which is meant.
  const plainFetch = window.fetch;
  window.fetch = async (resource, options) => {
    const request = new Request(resource, options);
    if (new URL(request.url).origin !== location.origin) return plainFetch(request);
    request.headers.set("dayboard-frame", "page");
    const response = await plainFetch(request);
    if (response.status === 401) tell("session-ended");
    return response;
  };

  // A frame cannot go to Entra, and most other sites refuse to be framed.
  const needs = {
    "/auth/login": (query) => (query.get("prompt") === "select_account" ? { selectAccount: true } : {}),
    "/auth/consent": (query) => ({ consent: true, scope: query.get("scope") }),
    "/auth/step-up": (query) => ({ claims: query.get("claims") }),
  };
  addEventListener("click", (event) => {
    const link = event.target.closest?.("a[href]");
    if (!(link instanceof HTMLAnchorElement) || event.defaultPrevented || !link.protocol.startsWith("http")) return;
    const isOurs = link.origin === location.origin;
    if (isOurs && needs[link.pathname] && window.frameElement) {
      event.preventDefault();
      tell("sign-in", needs[link.pathname](new URLSearchParams(link.search)));
    } else if (!isOurs || needs[link.pathname] || link.pathname === "/auth/admin-consent") {
      link.target = "_blank";
      link.relList.add("noopener");
    }
  });

  document.addEventListener("click", (event) => {
    if (event.target.closest?.(".db-way-back button")) tell("back");
  });
}
