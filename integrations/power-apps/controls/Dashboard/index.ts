import { problem } from "../../library/problem";
import { library } from "../dependency";

interface Inputs {
  page: ComponentFramework.PropertyTypes.StringProperty;
  height: ComponentFramework.PropertyTypes.WholeNumberProperty;
}

type Context = ComponentFramework.Context<Inputs>;

const DEFAULT_HEIGHT = 640;

export class Dashboard implements ComponentFramework.StandardControl<Inputs, unknown> {
  private container!: HTMLElement;
  private shown?: string;

  init(_context: Context, _changed?: () => void, _state?: unknown, container?: HTMLDivElement): void {
    this.container = container as HTMLElement;
  }

  /** Called for any change on the form, most of which must not reload the frame. */
  async updateView(context: Context): Promise<void> {
    const { page, height } = context.parameters;
    const view = { page: page.raw?.trim() || "/", title: "Dayboard dashboard", height: `${height.raw || DEFAULT_HEIGHT}px` };
    const wanted = JSON.stringify(view);
    if (wanted === this.shown) return;
    this.shown = wanted;
    let content;
    try {
      const { createFrame, hostOfControl } = library();
      content = await createFrame(hostOfControl(context), view);
    } catch (error) {
      content = problem(error);
    }
    if (wanted === this.shown) this.container.replaceChildren(content);
  }

  destroy(): void {
    this.shown = undefined;
    this.container.replaceChildren();
  }
}
