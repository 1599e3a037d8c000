import AxeBuilder from "@axe-core/playwright";

// Axe leaves its one WCAG 2.2 rule off by default.
const OPTIONS = { rules: { "target-size": { enabled: true } }, resultTypes: ["violations"] };

/** In the shell that a stand-in host frames, and the page inside it. */
export async function violationsInShell(page) {
  await page.emulateMedia({ reducedMotion: "reduce" });
  const { violations } = await new AxeBuilder({ page }).options(OPTIONS).include(['iframe[src*="/embed/"]', "html"]).analyze();
  return violations.flatMap(({ id, nodes }) => nodes.map((node) => `${id} at ${node.target}: ${node.failureSummary}`));
}

export async function violationsInLightAndDark(page) {
  const found = [];
  for (const colorScheme of ["light", "dark"]) {
    // Without motion, so that no colour is measured halfway through a transition.
    await page.emulateMedia({ colorScheme, reducedMotion: "reduce" });
    // Legacy mode spares a second tab, which only pages with frames need.
    const { violations } = await new AxeBuilder({ page }).options(OPTIONS).setLegacyMode().analyze();
    for (const { id, nodes } of violations) {
      found.push(...nodes.map((node) => `${colorScheme}: ${id} at ${node.target}: ${node.failureSummary}`));
    }
  }
  return found;
}
