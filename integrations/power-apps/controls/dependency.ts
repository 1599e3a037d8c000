// Only the library's types are imported, so no control bundles its code.
import type * as Exports from "../library";
import names from "../names.json";

export type Library = typeof Exports;

const published = () => (window as unknown as Record<string, Library | undefined>)[names.libraryGlobal];

/** For a control whose dependency the platform loads first. */
export function library(): Library {
  const found = published();
  if (found) return found;
  throw new Error(`${names.libraryGlobal} is missing. Ask an administrator to import the matching version of ${names.libraryControl}.`);
}

/** For a control whose dependency is loaded on demand. */
export async function loadLibrary(context: ComponentFramework.Context<unknown>): Promise<Library> {
  if (!published()) await context.utils.loadDependency?.(names.libraryControl);
  return library();
}
