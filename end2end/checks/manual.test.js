// Checks the links of README.md and docs/. Run by `scripts/test docs`.
import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import test from "node:test";

const ROOT = path.join(import.meta.dirname, "../..");
const PAGES = readdirSync(path.join(ROOT, "docs"))
  .filter((name) => name.endsWith(".md"))
  .map((name) => `docs/${name}`);

const withoutCodeBlocks = (page) => readFileSync(path.join(ROOT, page), "utf8").replace(/^ *```.*?^ *```/gms, "");

/** The anchors that GitHub gives a page's headings. It numbers repeated ones. */
function anchorsOf(page) {
  const anchors = new Set();
  for (const [, heading] of withoutCodeBlocks(page).matchAll(/^#+ (.+)$/gm)) {
    const slug = heading.toLowerCase().replace(/[^\p{L}\p{N} _-]/gu, "").replaceAll(" ", "-");
    let anchor = slug;
    for (let repeat = 1; anchors.has(anchor); repeat++) anchor = `${slug}-${repeat}`;
    anchors.add(anchor);
  }
  return anchors;
}

function relativeLinksOf(page) {
  const prose = withoutCodeBlocks(page).replace(/`[^`\n]*`/g, "");
  const links = [...prose.matchAll(/\]\(([^)\s]+)/g)].map(([, link]) => link);
  return links.filter((link) => !URL.canParse(link));
}

function resolves(link, page) {
  const [file, anchor] = link.split("#");
  const target = file ? path.join(path.dirname(page), file) : page;
  return existsSync(path.join(ROOT, target)) && (anchor === undefined || anchorsOf(target).has(anchor));
}

test("every relative link leads to a file, and to a heading if it names one", () => {
  const links = ["README.md", ...PAGES].flatMap((page) => relativeLinksOf(page).map((link) => ({ page, link })));
  const broken = links.filter(({ page, link }) => !resolves(link, page));

  assert.notEqual(links.length, 0);
  assert.deepEqual(broken, []);
});

test("the README's table lists every page once", () => {
  const rows = withoutCodeBlocks("README.md").matchAll(/^\| \[[^\]]+\]\((docs\/[^)]+)\) \|/gm);

  assert.deepEqual([...rows].map(([, page]) => page).sort(), [...PAGES].sort());
});
