// Decides when a page shows its content, in the same way for Dayboard and the toolkit.

/** Runs in the browser. Empty once visible text nodes hold all `texts`, through shadow roots. Repeats count. */
export function missingTexts(texts) {
  const holders = new Map(texts.map((text) => [text, []]));
  const walk = (root) => {
    const walker = document.createTreeWalker(root, NodeFilter.SHOW_ELEMENT | NodeFilter.SHOW_TEXT);
    for (let node; (node = walker.nextNode()); ) {
      if (node.shadowRoot) walk(node.shadowRoot);
      else if (node instanceof Text && node.length < 200) holders.get(node.data.trim())?.push(node.parentElement);
    }
  };
  walk(document);
  const isVisible = (element) => {
    if (!element?.checkVisibility({ visibilityProperty: true, opacityProperty: true })) return false;
    // Text for screen readers is clipped to one pixel.
    for (let box = element; box; box = box.parentElement) if (box.clientWidth === 1) return false;
    return true;
  };
  const lacking = (counts) => {
    const left = new Map([...holders].map(([text, elements]) => [text, elements.filter(counts).length]));
    return texts.filter((text) => left.set(text, left.get(text) - 1).get(text) < 0);
  };
  // Asking what is visible can force a layout, so that waits until all is there.
  const absent = lacking(() => true);
  return absent.length > 0 ? absent : lacking(isVisible);
}

/** Runs in the browser. Looks just after a frame is drawn, when layout is clean and looking is cheap. */
function watch(missingTexts, texts) {
  const REST_PER_LOOK = 10;
  const afterFrame = new MessageChannel();
  let spentMs = 0;
  let restUntil = 0;
  const onFrame = () => (performance.now() < restUntil ? requestAnimationFrame(onFrame) : afterFrame.port2.postMessage(null));
  window.contentShown = new Promise((resolve) => {
    afterFrame.port1.onmessage = () => {
      const now = performance.now();
      if (missingTexts(texts).length === 0) return resolve({ shownMs: now, spentMs });
      const took = performance.now() - now;
      spentMs += took;
      restUntil = now + took * REST_PER_LOOK;
      requestAnimationFrame(onFrame);
    };
  });
  requestAnimationFrame(onFrame);
}

/** Has each document that `page` loads from now on watched for `texts`. */
export const watchFor = (page, texts) => page.addInitScript(`(${watch})(${missingTexts}, ${JSON.stringify(texts)})`);

/** The milliseconds from the start of navigation until all showed, and those spent on looking. */
export async function contentShown(page, texts, patienceMs) {
  const shown = await page.evaluate(
    (ms) => Promise.race([window.contentShown, new Promise((resolve) => setTimeout(resolve, ms))]),
    patienceMs,
  );
  if (shown) return shown;
  const missing = await page.evaluate(missingTexts, texts);
  throw new Error(`After ${patienceMs / 1000} s, ${page.url()} lacks ${missing.length} texts: ${missing.join("; ")}`);
}
