/** The platform delivers a library only inside a control, so this one has nothing to do. */
export class Library implements ComponentFramework.StandardControl<unknown, unknown> {
  init(): void {}

  updateView(): void {}

  destroy(): void {}
}
