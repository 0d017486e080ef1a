import { denseBytes } from "./dense-text.ts";

/** What the build gzipped and wrote as dense text, to keep the page small. */
export const unpacked = (text: string) =>
  new Response(new Response(denseBytes(text)).body?.pipeThrough(new DecompressionStream("gzip")));
