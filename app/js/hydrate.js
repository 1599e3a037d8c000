// Runs as soon as the shell is parsed, so islands work while slow cards are still streaming.
window.dayboard.awaken((async () => {
  const { assets } = document.documentElement.dataset;
  const [app, wasm] = await Promise.all([import(`${assets}/dayboard.js`), fetch(`${assets}/dayboard.wasm`)]);
  await app.default({ module_or_path: wasm });
  app.hydrate();
  for (const island of document.querySelectorAll("leptos-island")) app[island.dataset.component](island);
  document.documentElement.dataset.hydrated = "";
  return app;
})());
