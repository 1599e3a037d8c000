// Gives `mgt-search-box` its event, and reloads `mgt-search-results` for a new query or page.

/** A page's script may have set the property before this module defined it. */
function adopt(element, property) {
  if (!Object.hasOwn(element, property)) return;
  const value = element[property];
  delete element[property];
  element[property] = value;
}

class SearchBox extends HTMLElement {
  static observedAttributes = ["search-term"];
  #timer;

  constructor() {
    super();
    this.addEventListener("input", (event) => event.isComposing || this.#wait());
    this.addEventListener("compositionend", () => this.#wait());
    this.addEventListener("submit", (event) => {
      event.preventDefault();
      this.#announce();
    });
  }

  get #field() {
    return this.querySelector("input");
  }

  get searchTerm() {
    return this.#field.value;
  }

  set searchTerm(text) {
    this.#field.value = text ?? "";
    this.#wait();
  }

  connectedCallback() {
    adopt(this, "searchTerm");
    // Somebody typed before this module had loaded.
    if (this.#field && this.#field.value !== this.#field.defaultValue) this.#wait();
  }

  attributeChangedCallback(_name, _old, text) {
    this.searchTerm = text;
  }

  #wait() {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#announce(), Number(this.#field.form.dataset.delay));
  }

  #announce() {
    clearTimeout(this.#timer);
    this.dispatchEvent(new CustomEvent("searchTermChanged", { detail: this.searchTerm }));
  }
}

const FAILURES = {
  401: "Your sign-in has expired. Reload the page to search.",
  410: "This page has changed since it was loaded. Reload it to search.",
};
/** One more than the server takes, so that it explains the limit and the address stays short. */
const LONGEST_SENT = 1001;

class SearchResults extends HTMLElement {
  static observedAttributes = ["query-string"];
  #query;
  #loading;

  constructor() {
    super();
    this.addEventListener("click", (event) => {
      const link = event.target.closest(".db-result-pages > a");
      if (link?.closest("mgt-search-results") !== this || event.ctrlKey || event.metaKey || event.shiftKey) return;
      event.preventDefault();
      this.#load({ page: link.dataset.page });
    });
  }

  get #mark() {
    return this.querySelector(":scope > .db-results > template[data-search]");
  }

  get queryString() {
    return this.#query ?? this.#mark?.dataset.query ?? "";
  }

  set queryString(text) {
    const query = String(text ?? "");
    if (query === this.queryString && !this.querySelector(".db-search-failed")) return;
    this.#query = query;
    this.#load({ page: 1 });
  }

  refresh() {
    return this.#load({ page: this.#mark?.dataset.number, afresh: 1 });
  }

  connectedCallback() {
    adopt(this, "queryString");
  }

  attributeChangedCallback(_name, _old, text) {
    this.queryString = text;
  }

  async #load(options) {
    const mark = this.#mark;
    if (!mark) return;
    // A slow reply to an earlier query must not replace a later one.
    this.#loading?.abort();
    const { signal } = (this.#loading = new AbortController());
    const [results, status] = [mark.parentElement, this.querySelector(":scope > [role=status]")];
    const query = new URLSearchParams({ q: [...this.queryString].slice(0, LONGEST_SENT).join(""), ...options });
    results.ariaBusy = "true";
    const response = await fetch(`/cards/search?${query}`, { method: "POST", body: mark.dataset.search, signal }).catch(() => null);
    const markup = response?.ok ? await response.text().catch(() => null) : null;
    if (signal.aborted) return;
    results.ariaBusy = null;
    const hadFocus = results.matches(":focus-within");
    if (markup === null) {
      const textContent = FAILURES[response?.status] ?? "The search failed. Check your connection and search again.";
      results.replaceChildren(Object.assign(document.createElement("p"), { className: "db-search-failed", textContent }), mark);
    } else {
      results.innerHTML = markup;
    }
    const count = results.querySelectorAll(":scope > .db-hits > li").length;
    const state = results.querySelector(":scope > .db-search-failed, :scope > .db-state .db-state-title");
    status.textContent = count ? `${count} ${count === 1 ? "result" : "results"} on page ${options.page}` : (state?.textContent ?? "");
    if (hadFocus) Object.assign(results, { tabIndex: -1 }).focus();
    this.dispatchEvent(new CustomEvent("updated", { bubbles: true }));
  }
}

// An element that the parser is still filling has no content yet.
if (document.readyState === "loading") {
  await new Promise((resolve) => document.addEventListener("readystatechange", resolve, { once: true }));
}
customElements.define("mgt-search-box", SearchBox);
customElements.define("mgt-search-results", SearchResults);
