import type { User } from "../../library/dataverse";
import { problem } from "../../library/problem";
import { loadLibrary } from "../dependency";
import { createLookup } from "./lookup";

interface Inputs {
  user: ComponentFramework.PropertyTypes.LookupProperty;
  height: ComponentFramework.PropertyTypes.WholeNumberProperty;
}

interface Outputs {
  user: ComponentFramework.LookupValue[];
}

type Context = ComponentFramework.Context<Inputs>;

const DEFAULT_HEIGHT = 480;

const note = (textContent: string) => Object.assign(document.createElement("p"), { textContent });

/** Loads the library only when there is a search to run or a card to show. */
export class PersonCard implements ComponentFramework.StandardControl<Inputs, Outputs> {
  private readonly card = document.createElement("div");
  private lookup!: HTMLElement;
  private value: ComponentFramework.LookupValue[] = [];
  private shown?: string;

  init(context: Context, changed?: () => void, _state?: unknown, container?: HTMLDivElement): void {
    const find = async (text: string) => (await loadLibrary(context)).findUsers(context.webAPI, text);
    this.lookup = createLookup(find, (user?: User) => {
      this.value = user ? [{ id: user.id, name: user.name, entityType: "systemuser" }] : [];
      changed?.();
    });
    container?.append(this.lookup, this.card);
  }

  /** Called for any change on the form, most of which must not reload the frame. */
  async updateView(context: Context): Promise<void> {
    const { user } = context.parameters;
    this.lookup.hidden = context.mode.isControlDisabled || user.security?.editable === false;
    this.value = user.raw ?? [];
    const wanted = this.value[0]?.id ?? "";
    if (wanted === this.shown) return;
    this.shown = wanted;
    const content = await cardOf(context, this.value[0]).catch(problem);
    if (wanted === this.shown) this.card.replaceChildren(content);
  }

  getOutputs(): Outputs {
    return { user: this.value };
  }

  destroy(): void {
    this.shown = undefined;
    this.lookup.remove();
    this.card.remove();
  }
}

async function cardOf(context: Context, chosen?: ComponentFramework.LookupValue): Promise<HTMLElement> {
  if (!chosen) return note("No user is chosen.");
  if (chosen.entityType !== "systemuser") return note("Only users have a card, and this column holds something else.");
  const { createFrame, hostOfControl, readUser } = await loadLibrary(context);
  const user = await readUser(context.webAPI, chosen.id);
  const key = user.objectId ?? user.signInName;
  if (!key) return note(`${user.name} has no Microsoft 365 account, and so no card.`);
  return createFrame(hostOfControl(context), {
    page: `/people/${encodeURIComponent(key)}`,
    title: `Card of ${user.name}`,
    height: `${context.parameters.height.raw || DEFAULT_HEIGHT}px`,
  });
}
