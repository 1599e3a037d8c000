// Checks the manual's length, and every link into it or out of it. Run by `scripts/test docs`.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import test from "node:test";

/** Few enough to read in one sitting. The generated reference does not count. */
const MOST_WORDS = 18_000;

const ROOT = path.join(import.meta.dirname, "../..");
const exists = (file) => existsSync(path.join(ROOT, file));
const read = (file) => readFileSync(path.join(ROOT, file), "utf8");

const FILES = execFileSync("git", ["ls-files", "-z", "--cached", "--others", "--exclude-standard"], { cwd: ROOT, encoding: "utf8" })
  .split("\0")
  .filter((file) => file && exists(file));
const MARKDOWN = FILES.filter((file) => file.endsWith(".md"));
const PAGES = MARKDOWN.filter((file) => file.startsWith("docs/"));
const isGenerated = (page) => page.startsWith("docs/reference/");

const withoutCodeBlocks = (page) => read(page).replace(/^ *```.*?^ *```/gms, "");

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
  return exists(target) && (anchor === undefined || anchorsOf(target).has(anchor));
}

test("the manual stays short", (context) => {
  const pages = MARKDOWN.filter((file) => !file.includes("/") || (PAGES.includes(file) && !isGenerated(file)));
  const words = pages.flatMap((page) => read(page).match(/\S+/g)).length;

  context.diagnostic(`${words} words`);
  assert.ok(words <= MOST_WORDS, `${words} words is over ${MOST_WORDS}. Shorten a page, or move a detail into its declaration.`);
});

test("every page of the reference says what it is generated from", () => {
  const unmarked = PAGES.filter((page) => isGenerated(page) && !/^# .+\s+Generated from /.test(read(page)));

  assert.deepEqual(unmarked, []);
});

test("every relative link leads to a file, and to a heading if it names one", () => {
  const links = MARKDOWN.flatMap((page) => relativeLinksOf(page).map((link) => ({ page, link })));
  const broken = links.filter(({ page, link }) => !resolves(link, page));

  assert.notEqual(links.length, 0);
  assert.deepEqual(broken, []);
});

test("every page that a message, a comment or a config file names exists", () => {
  const fromRoot = /\b(?:app|crates|docs|end2end|fuzz|integrations|scripts|server)\/[\w/-]+\.md(?:#[\w-]+)?/g;
  // What an earlier release wrote names that release's pages.
  const sources = FILES.filter((file) => !/\.png$|package-lock\.json$|\/fixtures\/release-/.test(file));
  const links = sources.flatMap((file) => (read(file).match(fromRoot) ?? []).map((link) => ({ file, link })));
  const broken = links.filter(({ link }) => !resolves(link, "README.md"));

  assert.notEqual(links.length, 0);
  assert.deepEqual(broken, []);
});

test("the README's table lists every page once", () => {
  const rows = withoutCodeBlocks("README.md").match(/^\|.*/gm).join("\n");
  const listed = [...rows.matchAll(/\]\((docs\/[^)]+)\)/g)].map(([, page]) => page);

  assert.deepEqual(listed.sort(), [...PAGES].sort());
});
