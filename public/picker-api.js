// Gives a site's script the toolkit's properties, methods and event on each picker. The combobox
// itself is an island; see `app/src/islands/combobox`.

const HOSTS = "mgt-people-picker, mgt-picker, mgt-teams-channel-picker, mgt-taxonomy-picker";

class PickerApi extends HTMLElement {
  #host;
  #selections = Promise.resolve();

  connectedCallback() {
    if (this.#host) return;
    // The parser may not have reached its end yet.
    if (!this.querySelector(":scope > [role=status]")) return document.addEventListener("DOMContentLoaded", () => this.connectedCallback(), { once: true });
    const host = (this.#host = this.closest(HOSTS));
    this.#offerProperties();
    this.addEventListener("dayboard:chosen", () => {
      host.dispatchEvent(new CustomEvent("selectionChanged", { detail: this.#selection, bubbles: host.matches("mgt-picker") }));
    });
  }

  /** The one that is shown, and then the one that is sent, if that is another. */
  get #fields() {
    return [...this.querySelectorAll(":scope > .db-picker-field > :is(input, select)")];
  }

  get #choices() {
    const chips = this.querySelector(":scope > .db-picker-field > [data-chips]");
    if (chips) return [...chips.children].map(({ dataset }) => dataset);
    return [...this.querySelectorAll("option[selected]")].map(({ text }) => ({ label: text, detail: this.dataset.chosen }));
  }

  get #selection() {
    const details = this.#choices.map(({ detail }) => JSON.parse(detail ?? null));
    return this.dataset.mode.startsWith("chip") ? details : (details[0] ?? null);
  }

  /** Selections take effect in the order asked for. */
  #select(select, { replaces = false } = {}) {
    const json = Object.values(select).some((list) => list.length) ? JSON.stringify(select) : undefined;
    return (this.#selections = this.#selections.then(async () => (await window.dayboard.islands).selectInPicker(this, json, replaces)));
  }

  #offerProperties() {
    const host = this.#host;
    const get = () => this.#selection;
    const replace = (select) => this.#select(select, { replaces: true });
    const own = {
      "mgt-people-picker": {
        selectedPeople: { get, set: (people) => replace({ people: people ?? [] }) },
        selectUsersById: { value: (ids) => this.#select({ ids }) },
        selectGroupsById: { value: (groups) => this.#select({ groups }) },
      },
      "mgt-picker": { selectedItem: { get }, selectedValue: { get: () => this.#choices[0]?.label ?? null } },
      "mgt-teams-channel-picker": {
        selectedItem: { get },
        selectChannelById: { value: (id) => this.#select({ ids: [id] }) },
        clearSelectedItem: { value: () => replace({}) },
      },
      "mgt-taxonomy-picker": { selectedTerm: { get, set: (term) => replace({ ids: term ? [term.id] : [] }) } },
    }[host.localName];
    const setDisabled = (disabled) => {
      for (const control of [...this.#fields, ...this.querySelectorAll("[data-remove]")]) control.disabled = disabled;
    };
    const shared = {
      value: { get: () => this.#fields.at(-1).value },
      disabled: { get: () => this.#fields[0].disabled, set: setDisabled },
      focus: { value: (options) => this.#fields[0].focus(options) },
    };
    for (const [name, descriptor] of Object.entries({ ...shared, ...own })) {
      // A page's script may have set it before this one arrived.
      const early = Object.getOwnPropertyDescriptor(host, name)?.value;
      Object.defineProperty(host, name, { ...descriptor, configurable: true });
      if (early !== undefined) descriptor.set?.(early);
    }
  }
}

customElements.define("db-combobox", PickerApi);
