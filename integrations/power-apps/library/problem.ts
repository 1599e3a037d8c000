/** The platform rejects with plain objects that have a `message`, not with errors. */
export function problem(error: unknown, lead = "Dayboard cannot be shown."): HTMLElement {
  const element = document.createElement("p");
  element.setAttribute("role", "alert");
  element.textContent = `${lead} ${(error as { message?: string } | undefined)?.message ?? String(error)}`;
  return element;
}
