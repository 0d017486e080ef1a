// From what a teacher drops or pastes to hand-ins: project files, any text with links in it, and zips of those.
import { strFromU8, unzipSync } from "fflate/browser";
import { Refusal } from "../engine/engine.ts";
import { LIMITS } from "../files/limits.ts";
import { say } from "../language/say.ts";
import type { Text } from "../language/text.ts";
import type { HandIn } from "./exercise.ts";
import { isProjectText, projectFromText } from "./file.ts";
import { workIn } from "./hand-in.ts";
import { unpackProject } from "./packing.ts";
import type { Project } from "./project.ts";

/** Far more than the project of the largest exercise, with its source. */
const MOST_BYTES = 5_000_000;
const MOST_RUNS = 5000;
const MOST_LABEL = 80;

const CUT_SHORT = say("The link is cut short or damaged. Ask for the file instead.");
const DAMAGED = say("It is damaged, or comes from a newer Runsheet. Ask for it again.");
const NO_HAND_IN = say("It is not a hand-in. Ask for the file or link from “Hand in”, under the practice table.");

const unread = (source: string, fault: Text): HandIn => ({ source, work: null, fault });

function handInFrom(source: string, open: () => Project): HandIn {
  let project: Project;
  try {
    project = open();
  } catch (fault) {
    if (fault instanceof Refusal) return unread(source, fault.text === CUT_SHORT ? CUT_SHORT : DAMAGED);
    throw fault;
  }
  const { exercise, sheet } = project;
  if (exercise || sheet.runs.length === 0 || sheet.runs.length > MOST_RUNS) return unread(source, NO_HAND_IN);
  return { source, work: workIn(project), fault: "" };
}

const MARK = /(?:#|%23)project(?:=|%3D)([\w-]*)/gi;
const ADDRESS = /(?:https?|file):\S*$|[^\s,;"<>]*$/i;

/** Mail may have wrapped the link, so the lines that follow are joined to it until it opens. */
function linkedHandIn(source: string, start: string, following: readonly string[]): HandIn {
  let packed = start;
  const attempt = () => handInFrom(source, () => unpackProject(packed, CUT_SHORT));
  let made = attempt();
  for (const line of following) {
    const [, more] = /^[\s>]*([\w-]+)[>.\s]*$/.exec(line) ?? [];
    if (made.fault !== CUT_SHORT || !more) break;
    packed += more;
    made = attempt();
  }
  return made;
}

/** A hand-in for each link. The words before it on its line, or else after it, are taken to say whose it is. */
export function handInsInText(text: string, fileName = ""): HandIn[] {
  const lines = text.split(/\r\n?|\n/);
  const words = (part: string) =>
    part
      .replace(/<[^>]*>|<[^>]*$|^[^<]*>/g, " ")
      .replace(/^[^\p{L}\p{N}]+|[^\p{L}\p{N})]+$/gu, "")
      .replace(/\s+/g, " ")
      .slice(0, MOST_LABEL);
  return lines.flatMap((line, at) => {
    const links = [...line.matchAll(MARK)];
    const ends = links.map((link) => link.index + link[0].length);
    return links.flatMap(({ index, 1: packed = "" }, i) => {
      // A web page has each link twice: as the address, and as the words.
      if (packed === links[i - 1]?.[1]) return [];
      const before = line.slice(Math.max(ends[i - 1] ?? 0, index - 1000), index).replace(ADDRESS, "");
      const label = words(before) || (links.length === 1 ? words(line.slice(ends[i]).slice(0, 1000)) : "");
      const source = [fileName, label].filter(Boolean).join(": ");
      return [linkedHandIn(source, packed, i === links.length - 1 ? lines.slice(at + 1, at + 200) : [])];
    });
  });
}

function handInsInOne(name: string, bytes: Uint8Array): HandIn[] {
  if (bytes.length > MOST_BYTES) return [unread(name, NO_HAND_IN)];
  const text = strFromU8(bytes).replace(/^\ufeff/, "");
  if (/\.runsheet$/i.test(name) || isProjectText(text.slice(0, 1000)))
    return [handInFrom(name, () => projectFromText(text))];
  const linked = handInsInText(text, name);
  return linked.length ? linked : [unread(name, NO_HAND_IN)];
}

/** Folders, and the files that a Mac adds to a zip. */
const isClutter = (path: string) => /\/$|(^|\/)(\.|__MACOSX\/)/.test(path);

/** Never empty: a file that holds no hand-in gives one that says why. */
export function handInsInFile(name: string, bytes: Uint8Array): HandIn[] {
  if (!/\.zip$/i.test(name)) return handInsInOne(name, bytes);
  const tooLarge: HandIn[] = [];
  let room = LIMITS.unpacked_bytes.most;
  let files: Record<string, Uint8Array>;
  try {
    files = unzipSync(bytes, {
      filter({ name: path, originalSize }) {
        if (isClutter(path)) return false;
        const fits = originalSize <= Math.min(room, MOST_BYTES);
        if (fits) room -= originalSize;
        else tooLarge.push(unread(path, NO_HAND_IN));
        return fits;
      },
    });
  } catch {
    return [unread(name, say("The zip is damaged. Download it again, or unpack it and add its files."))];
  }
  const found = [...Object.entries(files).flatMap(([path, own]) => handInsInOne(path, own)), ...tooLarge];
  return found.length ? found : [unread(name, NO_HAND_IN)];
}
