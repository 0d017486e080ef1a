import { say } from "../language/say.ts";
import type { Settle } from "./guess.ts";

const ENCODINGS = [
  { answer: "utf-8", label: say("Read it as UTF-8") },
  { answer: "utf-16le", label: say("Read it as UTF-16") },
  { answer: "utf-16be", label: say("Read it as big-endian UTF-16") },
  { answer: "windows-1252", label: say("Read it as Windows-1252 (Western European)") },
];

/** Bytes 0x80 to 0x9F. Some versions of Node decode Windows-1252 as Latin-1, which has control codes here. */
const WINDOWS_EXTRAS = "€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ";

function utf16In(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const start = bytes.subarray(0, 1000);
  const zeros = (parity: number) => start.filter((byte, at) => byte === 0 && at % 2 === parity).length;
  if (4 * zeros(1) > start.length && 4 * zeros(0) < zeros(1)) return "utf-16le";
  if (4 * zeros(0) > start.length && 4 * zeros(1) < zeros(0)) return "utf-16be";
  return undefined;
}

function asUtf8(bytes: Uint8Array): string | undefined {
  const text = new TextDecoder().decode(bytes);
  try {
    // Checking is slow, and bytes that are not UTF-8 leave this mark.
    return text.includes("\ufffd") ? new TextDecoder("utf-8", { fatal: true }).decode(bytes) : text;
  } catch {
    return undefined;
  }
}

export function decodeText(bytes: Uint8Array, settle: Settle): string {
  const utf16 = utf16In(bytes);
  const utf8 = utf16 ? undefined : asUtf8(bytes);
  const likely = utf16 ?? (utf8 === undefined ? "windows-1252" : "utf-8");
  const encoding = settle(likely === "windows-1252" ? "repairs" : "assumptions", {
    key: "encoding",
    message: likely === "windows-1252" ? say("The file is not in UTF-8.") : say("The file is Unicode text."),
    choices: ENCODINGS,
    chosen: likely,
  });
  if (encoding === "utf-8" && utf8 !== undefined) return utf8;
  const text = new TextDecoder(encoding).decode(bytes);
  if (encoding !== "windows-1252") return text;
  return text.replace(/[\u0080-\u009f]/g, (code) => WINDOWS_EXTRAS.charAt(code.charCodeAt(0) - 0x80));
}
