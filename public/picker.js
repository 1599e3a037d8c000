// Turns a picker's plain field into a combobox (ARIA 1.2, list autocomplete). The server renders
// its options; see `app/src/components/picker/mod.rs`.

const TYPING_PAUSE = 200;
const LIST_HEIGHT = 340;
const HOSTS = "mgt-people-picker, mgt-picker, mgt-teams-channel-picker, mgt-taxonomy-picker";
const CARRIED = ["id", "form", "disabled", "aria-label", "aria-describedby", "aria-invalid", "aria-required"];
const FAILURES = {
  401: "You are signed out. Sign in again in another tab, then try again here.",
  410: "This page has changed since it was loaded. Reload it.",
};

const make = (tag, properties) => Object.assign(document.createElement(tag), properties);
const note = (text) => make("p", { className: "db-picker-note", textContent: text });
const choiceOf = ({ dataset }) => ({ value: dataset.value, label: dataset.label, detail: JSON.parse(dataset.detail) });
const chipOf = (option) => option.querySelector(":scope > template[data-chip]").content.firstElementChild;
let listsMade = 0;

/** `data-mode` is `chips`, `chip` (at most one), `one` (its label is the text) or `text` (any). */
class Combobox extends HTMLElement {
  #input;
  #sent;
  #chips;
  #popup;
  #list;
  #note;
  #isRequired;
  #chosen = null;
  #active = null;
  /** Stands for the search under way. A reply to any other is dropped. */
  #search = null;
  #selections = Promise.resolve();

  connectedCallback() {
    if (this.#input) return;
    // The parser may not have reached its end yet.
    if (this.querySelector(":scope > [role=status]")) this.#enhance();
    else document.addEventListener("DOMContentLoaded", () => this.connectedCallback(), { once: true });
  }

  disconnectedCallback() {
    if (this.#input) this.#close();
  }

  get #mode() {
    return this.dataset.mode;
  }

  get #hasChips() {
    return this.#mode.startsWith("chip");
  }

  get #choices() {
    return this.#hasChips ? [...this.#chips.children].map(choiceOf) : [this.#chosen].filter(Boolean);
  }

  #enhance() {
    const field = this.firstElementChild;
    const plain = field.querySelector(":scope > [data-plain]");
    const hadFocus = plain === document.activeElement;
    this.#chips = field.querySelector(":scope > [data-chips]");
    this.#isRequired = plain.required;
    this.#input = this.#mode === "text" ? plain : this.#replace(plain);
    this.#list = make("ul", { id: `dayboard-options-${++listsMade}`, role: "listbox", ariaLabel: "Suggestions" });
    this.#note = make("div");
    this.#popup = make("div", { className: "db-picker-popup", hidden: true });
    // The top layer would let saved markup paint outside its box.
    if (!this.closest(".db-saved")) this.#popup.popover = "manual";
    this.#popup.append(this.#list, this.#note);
    field.after(this.#popup);
    Object.assign(this.#input, { role: "combobox", ariaAutoComplete: "list", ariaExpanded: "false", autocomplete: "off", spellcheck: false });
    this.#input.setAttribute("aria-controls", this.#list.id);
    this.#listen(field);
    this.#sync();
    this.#offerProperties(this.closest(HOSTS));
    if (hadFocus) this.#input.focus();
  }

  /** The visible field searches, and a hidden one is what the form sends. */
  #replace(plain) {
    const input = make("input", { type: "text", dir: "auto", placeholder: plain.placeholder ?? plain.options[0].text });
    for (const name of CARRIED.filter((name) => plain.hasAttribute(name))) input.setAttribute(name, plain.getAttribute(name));
    if (plain.required) input.ariaRequired = "true";
    this.#sent = make("input", { type: "hidden", name: plain.name, disabled: plain.disabled });
    if (this.#hasChips && plain.value !== plain.defaultValue) input.value = plain.value;
    if (!this.#hasChips && plain.value) {
      const [option] = plain.selectedOptions;
      this.#chosen = { value: option.value, label: option.text, detail: option.defaultSelected ? JSON.parse(this.dataset.chosen) : null };
      input.value = input.defaultValue = option.text;
      // It was changed before this script arrived.
      if (!option.defaultSelected) this.#select({ ids: [option.value] });
    }
    plain.replaceWith(input, this.#sent);
    return input;
  }

  #listen(field) {
    const input = this.#input;
    input.addEventListener("keydown", (event) => this.#onKey(event));
    input.addEventListener("input", () => this.#onTyped());
    input.addEventListener("blur", () => this.#onLeft());
    field.addEventListener("click", ({ target }) => {
      const remove = target.closest("[data-remove]");
      if (input.disabled || (!remove && target.closest("[data-value]"))) return;
      input.focus();
      if (remove) this.#remove(remove.parentElement);
      else if (this.#popup.hidden) this.#open();
    });
    // The focus stays in the field.
    this.#popup.addEventListener("mousedown", (event) => event.preventDefault());
    this.#list.addEventListener("click", (event) => {
      event.preventDefault();
      const option = [...this.#list.children].find((one) => one.contains(event.target));
      if (option) this.#pick(option);
    });
    const first = { chosen: this.#chosen, chips: [...(this.#chips?.children ?? [])] };
    input.form?.addEventListener("reset", () => {
      this.#chosen = first.chosen;
      this.#chips?.replaceChildren(...first.chips);
      queueMicrotask(() => this.#changed());
    });
  }

  #onTyped() {
    this.#sync();
    this.#open({ pause: TYPING_PAUSE });
  }

  #onLeft() {
    this.#close();
    if (this.#mode !== "one") return;
    if (this.#chosen && !this.#input.value.trim()) this.#clear();
    this.#input.value = this.#chosen?.label ?? "";
    this.#sync();
  }

  #onKey(event) {
    if (event.isComposing) return;
    const { key } = event;
    const isOpen = !this.#popup.hidden;
    const endsAddress = (key === "," || key === ";") && this.#hasChips && "anyEmail" in this.dataset && this.#input.value.includes("@");
    if (key === "ArrowDown" || key === "ArrowUp") {
      const step = key === "ArrowDown" ? 1 : -1;
      if (this.#search) this.#search.next = () => this.#move(step);
      else if (isOpen) this.#move(step);
      else this.#open({ next: () => event.altKey || this.#move(step) });
    } else if (key === "Enter" && this.#active) {
      this.#pick(this.#active);
    } else if ((key === "Enter" || endsAddress) && this.#mode !== "text" && this.#query) {
      // What is listed may belong to an earlier text, so the choice waits for the reply to this one.
      const pickFirst = () => this.#list.firstElementChild && this.#pick(this.#list.firstElementChild);
      if (isOpen && !this.#search) pickFirst();
      else this.#open({ next: pickFirst });
    } else if (key === "Escape" && (isOpen || this.#search)) {
      this.#close();
      event.stopPropagation();
    } else if (key === "Backspace" && !this.#input.value && this.#chips?.lastElementChild && !event.repeat) {
      this.#remove(this.#chips.lastElementChild);
    } else {
      if (key === "Enter") this.#onLeft();
      return;
    }
    event.preventDefault();
  }

  get #query() {
    return this.#input.value === this.#chosen?.label ? "" : this.#input.value.trim();
  }

  /** Resolves to the options and the note below them. A failure is a note. */
  async #fetch(wanted, signal) {
    const body = JSON.stringify({ ticket: this.dataset.optionsTicket, ...wanted });
    try {
      const headers = { "content-type": "application/json" };
      const response = await fetch("/cards/options", { method: "POST", headers, body, signal, redirect: "manual" });
      const text = await response.text();
      if (!response.ok) {
        const status = response.type === "opaqueredirect" ? 401 : response.status;
        return { options: [], notes: [note(status === 400 ? text : (FAILURES[status] ?? "Dayboard could not search. Try again."))] };
      }
      const { content } = make("template", { innerHTML: text });
      const [list, below] = content.children;
      // A card that was stopped at a limit has only its reason.
      if (!list.matches("[data-options]")) return { options: [], notes: [...content.children] };
      return { options: [...list.children], notes: [...below.children] };
    } catch {
      return { options: [], notes: [note("Dayboard did not answer. Check your connection and try again.")] };
    }
  }

  async #open({ pause = 0, next } = {}) {
    this.#search?.stop.abort();
    const search = (this.#search = { stop: new AbortController(), next });
    this.#activate(null);
    await new Promise((resolve) => setTimeout(resolve, pause));
    if (search !== this.#search) return;
    if (this.#popup.hidden) this.#show([], [this.querySelector(":scope > template[data-loading]").content.cloneNode(true)]);
    this.#list.ariaBusy = "true";
    const chosen = this.#hasChips ? this.#choices.map(({ value }) => value) : [];
    const { options, notes } = await this.#fetch({ query: this.#query, chosen }, search.stop.signal);
    if (search !== this.#search) return;
    this.#search = this.#list.ariaBusy = null;
    if (!options.length && !notes.length) return this.#close();
    this.#show(options, notes);
    const count = options.length === 1 ? "1 suggestion." : `${options.length} suggestions.`;
    this.#announce(`${options.length ? count : ""} ${this.#note.innerText}`.trim());
    search.next?.();
  }

  #show(options, notes) {
    this.#activate(null);
    options.forEach((option, index) => {
      Object.assign(option, { id: `${this.#list.id}-${index}`, ariaSelected: "false" });
      option.classList.toggle("db-chosen", option.dataset.value === this.#chosen?.value);
    });
    this.#list.replaceChildren(...options);
    this.#list.hidden = !options.length;
    this.#note.replaceChildren(...notes);
    this.#input.ariaExpanded = String(options.length > 0);
    this.#popup.hidden = false;
    if (!this.#popup.popover) return;
    this.#popup.togglePopover(true);
    this.#place();
    addEventListener("scroll", this.#place, true);
    addEventListener("resize", this.#place);
  }

  #place = () => {
    const { top, bottom, left, width } = this.firstElementChild.getBoundingClientRect();
    const [over, under] = [top - 12, innerHeight - bottom - 12];
    const isAbove = "above" in this.dataset ? over >= Math.min(under, LIST_HEIGHT) : under < Math.min(over, LIST_HEIGHT);
    Object.assign(this.#popup.style, {
      left: `${left}px`,
      width: `${width}px`,
      top: isAbove ? "auto" : `${bottom + 4}px`,
      bottom: isAbove ? `${innerHeight - top + 4}px` : "auto",
      maxHeight: `${Math.min(LIST_HEIGHT, isAbove ? over : under)}px`,
    });
  };

  #close() {
    this.#search?.stop.abort();
    this.#search = null;
    this.#activate(null);
    if (this.#popup.matches(":popover-open")) this.#popup.hidePopover();
    this.#popup.hidden = true;
    this.#input.ariaExpanded = "false";
    removeEventListener("scroll", this.#place, true);
    removeEventListener("resize", this.#place);
  }

  #move(step) {
    const options = [...this.#list.children];
    const from = this.#active ? options.indexOf(this.#active) : Math.min(0, -step);
    if (options.length) this.#activate(options.at((from + step) % options.length));
  }

  #activate(option) {
    if (this.#active) this.#active.ariaSelected = "false";
    this.#active = option;
    if (!option) return this.#input.removeAttribute("aria-activedescendant");
    option.ariaSelected = "true";
    this.#input.setAttribute("aria-activedescendant", option.id);
    option.scrollIntoView({ block: "nearest" });
  }

  #pick(option) {
    this.#close();
    if (this.#hasChips) this.#input.value = "";
    this.#take(option);
    this.#announce(`${option.dataset.label} selected.`);
    this.#changed();
  }

  #take(option) {
    const choice = choiceOf(option);
    if (this.#mode === "text") this.#input.value = choice.value;
    else if (this.#mode === "one") [this.#chosen, this.#input.value] = [choice, choice.label];
    else if (this.#mode === "chip") this.#chips.replaceChildren(chipOf(option));
    else if (!this.#choices.some(({ value }) => value === choice.value)) this.#chips.append(chipOf(option));
  }

  #remove(chip) {
    this.#close();
    chip.remove();
    this.#announce(`${chip.dataset.label} removed.`);
    this.#changed();
  }

  #clear() {
    this.#chosen = null;
    this.#chips?.replaceChildren();
    this.#input.value = "";
    this.#changed();
  }

  /** For script. Selections take effect in the order asked for, and one that fails changes nothing. */
  #select(select, { replaces = false } = {}) {
    const apply = async () => {
      if (Object.values(select).every((list) => !list.length)) return replaces ? this.#clear() : undefined;
      const { options, notes } = await this.#fetch({ select });
      if (!options.length) return this.#announce(notes.map((one) => one.textContent).join(" "));
      if (replaces) this.#chips?.replaceChildren();
      options.forEach((option) => this.#take(option));
      this.#changed();
    };
    return (this.#selections = this.#selections.then(apply));
  }

  #sync() {
    if (!this.#sent) return;
    const input = this.#input;
    this.#sent.value = this.#choices.map(({ value }) => value).join(", ");
    for (const button of this.#chips?.querySelectorAll("[data-remove]") ?? []) button.disabled = input.disabled;
    // Text that was typed but never chosen would be lost without a word.
    const isUnfinished = this.#sent.name && this.#query;
    const isMissing = this.#isRequired && !this.#sent.value;
    input.setCustomValidity(isUnfinished || isMissing ? "Choose from the list." : "");
  }

  get #selection() {
    const details = this.#choices.map(({ detail }) => detail);
    return this.#hasChips ? details : (details[0] ?? null);
  }

  #changed() {
    this.#sync();
    (this.#sent ?? this.#input).dispatchEvent(new Event("change", { bubbles: true }));
    const host = this.closest(HOSTS);
    if (this.#sent) host.dispatchEvent(new CustomEvent("selectionChanged", { detail: this.#selection, bubbles: host.matches("mgt-picker") }));
  }

  #announce(text) {
    this.querySelector(":scope > [role=status]").textContent = text;
  }

  /** The toolkit's properties and methods, on the element that the page's script knows. */
  #offerProperties(host) {
    const get = () => this.#selection;
    const replace = (select) => this.#select(select, { replaces: true });
    const own = {
      "mgt-people-picker": {
        selectedPeople: { get, set: (people) => replace({ people: people ?? [] }) },
        selectUsersById: { value: (ids) => this.#select({ ids }) },
        selectGroupsById: { value: (groups) => this.#select({ groups }) },
      },
      "mgt-picker": { selectedItem: { get }, selectedValue: { get: () => this.#chosen?.label ?? null } },
      "mgt-teams-channel-picker": {
        selectedItem: { get },
        selectChannelById: { value: (id) => this.#select({ ids: [id] }) },
        clearSelectedItem: { value: () => replace({}) },
      },
      "mgt-taxonomy-picker": { selectedTerm: { get, set: (term) => replace({ ids: term ? [term.id] : [] }) } },
    }[host.localName];
    const setDisabled = (disabled) => {
      this.#input.disabled = (this.#sent ?? this.#input).disabled = disabled;
      this.#sync();
    };
    const shared = {
      value: { get: () => (this.#sent ?? this.#input).value },
      disabled: { get: () => this.#input.disabled, set: setDisabled },
      focus: { value: (options) => this.#input.focus(options) },
    };
    for (const [name, descriptor] of Object.entries({ ...shared, ...own })) {
      // A page's script may have set it before this one arrived.
      const early = Object.getOwnPropertyDescriptor(host, name)?.value;
      Object.defineProperty(host, name, { ...descriptor, configurable: true });
      if (early !== undefined) descriptor.set?.(early);
    }
  }
}

customElements.define("db-combobox", Combobox);
