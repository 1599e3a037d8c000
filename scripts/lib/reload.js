// scripts/dev has the build append this to dayboard.js, whose address a newer build does not serve.
{
  const me = fetch("/api/v1/me").then((response) => response.json()).catch(() => ({}));
  const watch = setInterval(async () => {
    const response = await fetch(import.meta.url, { method: "HEAD", cache: "no-store", redirect: "manual" }).catch(() => null);
    if (!response || response.ok) return;
    clearInterval(watch);
    if (window !== top) return location.reload();
    // The new sandbox knows none of the old one's tokens.
    const query = { return_to: location.pathname + location.search, login_hint: (await me).id ?? "" };
    location.replace(`/auth/login?${new URLSearchParams(query)}`);
  }, 500);
}
