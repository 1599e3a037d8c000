// Shows another list in place, and fires the task components' events after a change.

import { complain } from "./actions.js";
import { patchChildren } from "./patch.js";
import { TICKET } from "./reload.js";

const COMPONENTS = "mgt-todo, mgt-planner, mgt-tasks";
const latest = new WeakMap();

async function choose(form) {
  const component = form.closest(COMPONENTS);
  const ticket = component.querySelector(TICKET)?.dataset.ticket;
  if (!ticket) return form.requestSubmit();
  const asked = fetch(`/cards/tasks?${new URLSearchParams(new FormData(form))}`, { method: "POST", body: ticket })
    .then((response) => (response.ok ? response.text() : null))
    .catch(() => null);
  latest.set(component, asked);
  const markup = await asked;
  if (latest.get(component) !== asked) return;
  if (markup === null) {
    complain({ detail: "Could not show those tasks. Reload the page and try again." });
  } else {
    patchChildren(component, Object.assign(document.createElement("template"), { innerHTML: markup }).content);
    component.dispatchEvent(new CustomEvent("dayboard:reloaded", { bubbles: true }));
  }
  // The header names what is shown, which is where a new task would go.
  form.reset();
}

document.addEventListener("change", ({ target }) => {
  if (target.form?.matches(".db-tasks-header")) choose(target.form);
});

document.addEventListener("dayboard:acted", ({ target: form, detail }) => {
  const name = form.dataset.taskEvent;
  if (name) form.closest(COMPONENTS).dispatchEvent(new CustomEvent(name, { detail: detail.value, composed: true }));
});
