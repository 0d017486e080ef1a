function bytesOf(base64: string): Uint8Array<ArrayBuffer> {
  // Newer browsers do this themselves, many times faster.
  if ("fromBase64" in Uint8Array && typeof Uint8Array.fromBase64 === "function") return Uint8Array.fromBase64(base64);
  const binary = atob(base64);
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  return bytes;
}

/** What the build gzipped and wrote in base 64, to keep the page small. */
export const unpacked = (base64: string) =>
  new Response(new Response(bytesOf(base64)).body?.pipeThrough(new DecompressionStream("gzip")));
