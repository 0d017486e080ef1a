// The project file in few characters, for a link or a workbook's cell.
// fflate's build for Node loads worker threads, which are not needed.

import { deflateSync, Inflate, inflateSync, strFromU8, strToU8 } from "fflate/browser";
import { Refusal } from "../engine/engine.ts";
import { LIMITS, requireWithin } from "../files/limits.ts";
import { say } from "../language/say.ts";
import type { Text } from "../language/text.ts";
import { projectAsText, projectFromText } from "./file.ts";
import { handedOn } from "./handing-on.ts";
import type { Project } from "./project.ts";

/** The file, deflated and written in the characters that an address allows. */
export const packProject = (project: Project, withNotes: boolean) =>
  btoa(strFromU8(deflateSync(strToU8(projectAsText(handedOn(project, withNotes))), { level: 9 }), true))
    .replaceAll("+", "-")
    .replaceAll("/", "_")
    .replaceAll("=", "");

/** Deflating shrinks nothing by more than this. */
const MOST_SHRINKAGE = 1032;

/** Bytes that might unpack to more than the limit are first unpacked a piece at a time, and only counted. */
function unpackedText(bytes: Uint8Array): string {
  const piece = 4096;
  let total = 0;
  const counter = new Inflate(({ length }) => {
    total += length;
  });
  for (let at = 0; at < bytes.length && bytes.length * MOST_SHRINKAGE > LIMITS.unpacked_bytes.most; at += piece) {
    counter.push(bytes.subarray(at, at + piece));
    requireWithin("unpacked_bytes", total, say("Ask for the data as a CSV file."));
  }
  return strFromU8(inflateSync(bytes));
}

/** `refusal` is what to say when the packing itself is broken. */
export function unpackProject(packed: string, refusal: Text): Project {
  let text: string;
  try {
    text = unpackedText(strToU8(atob(packed.replaceAll("-", "+").replaceAll("_", "/")), true));
  } catch (fault) {
    throw fault instanceof Refusal ? fault : new Refusal(refusal);
  }
  return projectFromText(text);
}
