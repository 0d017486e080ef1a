// The command bundles this file apart, so that it starts without the library.
export { CFB, parse_zip, read } from "@e965/xlsx";

declare module "@e965/xlsx" {
  /** Exported by the package, but left out of its types. `parts` is a container made by CFB. */
  function parse_zip(parts: unknown, options: ParsingOptions): WorkBook;
}
