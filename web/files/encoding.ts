import { getBOMEncoding, normalizeEncoding, TextDecoder } from "@exodus/bytes/encoding-browser.js";
import isUtf8 from "isutf8";
import { say } from "../language/say.ts";
import type { Answers, Settle } from "./guess.ts";

/** Those of the WHATWG Encoding Standard, by what they are used for. */
const SCRIPTS = [
  [say("Unicode"), ["utf-8", "utf-16le", "utf-16be"]],
  [say("Western European"), ["windows-1252", "macintosh", "iso-8859-15"]],
  [say("Central European"), ["windows-1250", "iso-8859-2", "iso-8859-16"]],
  [say("Cyrillic"), ["windows-1251", "koi8-r", "koi8-u", "ibm866", "iso-8859-5", "x-mac-cyrillic"]],
  [say("Greek"), ["windows-1253", "iso-8859-7"]],
  [say("Turkish"), ["windows-1254"]],
  [say("Hebrew"), ["windows-1255", "iso-8859-8", "iso-8859-8-i"]],
  [say("Arabic"), ["windows-1256", "iso-8859-6"]],
  [say("Baltic"), ["windows-1257", "iso-8859-13", "iso-8859-4"]],
  [say("Nordic"), ["iso-8859-10"]],
  [say("Celtic"), ["iso-8859-14"]],
  [say("Maltese"), ["iso-8859-3"]],
  [say("Vietnamese"), ["windows-1258"]],
  [say("Thai"), ["windows-874"]],
  [say("Simplified Chinese"), ["gbk", "gb18030"]],
  [say("Traditional Chinese"), ["big5"]],
  [say("Japanese"), ["shift_jis", "euc-jp", "iso-2022-jp"]],
  [say("Korean"), ["euc-kr"]],
] as const;

const ENCODINGS = SCRIPTS.flatMap(([script, names]) =>
  names.map((answer) => ({ answer, label: say("Read it as {script}, {encoding}", { script, encoding: answer }) })),
);

/** An encoding has many names: cp1251 is windows-1251. */
export const withEncodingNamed = (answers: Answers): Answers =>
  answers.encoding ? { ...answers, encoding: normalizeEncoding(answers.encoding) ?? answers.encoding } : answers;

/** No statistical detector is used: a table has too few letters for one, and those tried misread even some UTF-8. */
export function decodeText(bytes: Uint8Array, settle: Settle): string {
  const unicode = getBOMEncoding(bytes) ?? (isUtf8(bytes) && "utf-8");
  const encoding = settle(unicode ? "assumptions" : "repairs", {
    key: "encoding",
    message: unicode ? say("The file is Unicode text.") : say("The file is not in UTF-8."),
    choices: ENCODINGS,
    chosen: unicode || "windows-1252",
  });
  return new TextDecoder(encoding).decode(bytes);
}
