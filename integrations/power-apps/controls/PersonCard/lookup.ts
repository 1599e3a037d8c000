import type { User } from "../../library/dataverse";
import { problem } from "../../library/problem";

const LONGEST_SEARCH = 100;

function button(label: string, onclick: () => void): HTMLButtonElement {
  return Object.assign(document.createElement("button"), { type: "button", textContent: label, onclick });
}

/** A search box, with a button for each user it finds. `choose` gets nothing when the column is cleared. */
export function createLookup(find: (text: string) => Promise<User[]>, choose: (user?: User) => void): HTMLElement {
  const label = "Find a user";
  const field = Object.assign(document.createElement("input"), { type: "search", placeholder: label, maxLength: LONGEST_SEARCH });
  field.setAttribute("aria-label", label);
  const matches = document.createElement("div");
  matches.setAttribute("role", "status");
  let latestSearch = 0;

  function finish(user?: User) {
    latestSearch += 1;
    field.value = "";
    matches.replaceChildren();
    field.focus();
    choose(user);
  }

  async function results(text: string): Promise<(HTMLElement | string)[]> {
    try {
      const users = await find(text);
      if (users.length === 0) return [`No user's name contains "${text}".`];
      return users.map((user) => button(user.signInName ? `${user.name} (${user.signInName})` : user.name, () => finish(user)));
    } catch (error) {
      return [problem(error, "The search failed.")];
    }
  }

  async function search() {
    const thisSearch = ++latestSearch;
    const text = field.value.trim();
    const found = text ? await results(text) : [];
    if (thisSearch === latestSearch) matches.replaceChildren(...found);
  }

  field.onkeydown = (event) => {
    if (event.key !== "Enter" || event.isComposing) return;
    event.preventDefault();
    void search();
  };
  const lookup = Object.assign(document.createElement("div"), { className: "dayboard-lookup" });
  lookup.append(field, button("Search", search), button("Clear", () => finish()), matches);
  return lookup;
}
