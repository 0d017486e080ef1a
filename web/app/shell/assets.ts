// What the build puts into the page beside the code. Each is read only when it is wanted.
interface Assets {
  /** The scripts of the engine's worker, and of the one that splits large files. */
  worker: string;
  reader: string;
  /** The CSV of each example in the gallery, by its id. */
  examples: Record<string, string>;
  notices: string;
}

export const contentOf = (id: string) => document.getElementById(id)?.textContent ?? "";

export const asset = <Name extends keyof Assets>(name: Name): Assets[Name] => JSON.parse(contentOf(name));
