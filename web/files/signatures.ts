// A file is known by its first bytes, never by its name.

const startsWith = (bytes: Uint8Array, mark: string) => [...mark].every((code, at) => bytes[at] === code.charCodeAt(0));

export const isZip = (bytes: Uint8Array) => startsWith(bytes, "PK\x03\x04");

export const isPdf = (bytes: Uint8Array) => startsWith(bytes, "%PDF");

export const isWorkbook = (source: string | Uint8Array): source is Uint8Array<ArrayBuffer> =>
  typeof source !== "string" && (isZip(source) || startsWith(source, "\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"));
