// Makes an element's content equal to new markup while keeping the nodes that are in both, and
// with them the focus, scroll positions and the person whose card is open.

const OPENER = ":is([data-card], [data-flow])[aria-expanded]";
/** Marks that `events.js` acts on when it first sees them, so each rendering needs its own. */
const ONE_OFF = "template[data-when=shown], template[data-ticket], template[data-state]";
/** A new rendering would go back to the first folder, and lose the news of uploads. */
const BROWSED_FILES = "mgt-file-list:has(> [data-moved], > .db-file-notices > :not([data-state=done]))";
const LISTENED_TO = "[data-generated]:has(> template[data-fires=templateRendered])";

const holds = (node, selector) => node instanceof Element && (node.matches(selector) || node.querySelector(selector));
const isHeld = (node) => node.contains(document.activeElement) || holds(node, `${OPENER}, :popover-open`);
const isScrolled = (node) => [node, ...node.querySelectorAll("*")].some((one) => one.scrollTop || one.scrollLeft);

/** A row is known by where it leads: its message, its event, or else its person. */
function subjectOf(element) {
  if (!element.matches("li, tr, mgt-person, [data-generated]")) return element;
  return element.querySelector("a[href]:not([data-card])") ?? element.querySelector("[data-card]") ?? element;
}

function keyOf(node) {
  if (!(node instanceof Element)) return node.nodeName;
  const { key, date, on, fires } = node.dataset ?? {};
  const subject = subjectOf(node);
  const identity = key ?? date ?? subject.getAttribute("data-card") ?? subject.getAttribute("href");
  return JSON.stringify([node.nodeName, node.classList[0], identity, on, fires]);
}

function isReusable(node) {
  if (!(node instanceof Element)) return true;
  // A `templateRendered` listener expects new elements, and would add its own listeners twice.
  return node.matches(LISTENED_TO) ? isHeld(node) || isScrolled(node) : !node.matches(ONE_OFF);
}

function patchNode(node, wanted) {
  if (!(node instanceof Element)) {
    if (node.nodeValue !== wanted.nodeValue) node.nodeValue = wanted.nodeValue;
    return;
  }
  if (node.matches(BROWSED_FILES)) return;
  const viewersOwn = node.matches(OPENER) ? "aria-expanded" : node.matches("details") ? "open" : null;
  for (const name of new Set([...node.getAttributeNames(), ...wanted.getAttributeNames()])) {
    const value = wanted.getAttribute(name);
    if (name === viewersOwn || value === node.getAttribute(name)) continue;
    if (value === null) node.removeAttribute(name);
    else node.setAttributeNode(wanted.getAttributeNode(name).cloneNode());
  }
  // A picker holds what the viewer has chosen and typed.
  if (!node.matches("db-combobox:defined")) patchChildren(node, wanted);
}

/** The children between two of them. Without `start` and `end`, all. */
export function childrenOf(parent, start, end = null) {
  const nodes = [];
  for (let node = start ? start.nextSibling : parent.firstChild; node !== end; node = node.nextSibling) nodes.push(node);
  return nodes;
}

export function patchChildren(parent, wanted, start, end = null) {
  const present = childrenOf(parent, start, end);
  const spare = Map.groupBy(present.filter(isReusable), keyOf);
  const pairs = [...wanted.childNodes].map((fresh) => [spare.get(keyOf(fresh))?.shift(), fresh]);
  const kept = new Set(pairs.map(([old]) => old));
  for (const node of present) {
    // A row that has gone stays for as long as a card is open on it.
    if (!kept.has(node) && !holds(node, OPENER)) node.remove();
  }

  let next = start ? start.nextSibling : parent.firstChild;
  for (const [old, fresh] of pairs) {
    while (next !== end && !kept.has(next)) next = next.nextSibling;
    // Moving a node takes its focus away, so those before it make way. They come back in turn.
    while (old?.isConnected && next !== end && next !== old && isHeld(old) && !isHeld(next)) {
      const passed = next;
      next = next.nextSibling;
      if (kept.has(passed)) passed.remove();
    }
    if (old && old === next) next = next.nextSibling;
    else parent.insertBefore(old ?? fresh, next);
    if (old) patchNode(old, fresh);
  }
}
