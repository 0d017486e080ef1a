// A share link holds the project in its fragment, which a browser never sends to a server.

import { Refusal } from "../engine/engine.ts";
import { say } from "../language/say.ts";
import { packProject, unpackProject } from "./packing.ts";
import type { Project } from "./project.ts";

const MARK = "#project=";

/** Mail and chat programs cut longer links. */
const LONGEST_LINK = 8000;

/** Throws Refusal when the link would be too long. */
export function linkTo(project: Project, address: string, withNotes = false): string {
  const link = address.replace(/#.*/s, "") + MARK + packProject(project, withNotes);
  if (link.length <= LONGEST_LINK) return link;
  throw new Refusal(
    say(
      `This project is too large for a link: it needs {length, number} characters, and links of over
      {most, number} get cut. Send the project file instead.`,
      { length: link.length, most: LONGEST_LINK },
    ),
  );
}

/** Mail may wrap a link over several lines, quote each with ">", put it in angle brackets, or escape its signs. */
export function packedInLink(text: string): string | undefined {
  const joined = (lines: string) => lines.trim().replace(/[<>]|[^\S\t]/g, "");
  const start = /^[^\t]*?(?:#|%23)project(?:=|%3D)/i.exec(joined(text.slice(0, 2000)));
  const packed = start && joined(text).slice(start[0].length);
  return packed === null || packed.includes("\t") ? undefined : packed.replace(/(?:=|%3D|\.){1,4}$/i, "");
}

export const isShareLink = (text: string) => packedInLink(text) !== undefined;

export const projectInLink = (text: string) =>
  unpackProject(
    packedInLink(text) ?? "",
    say("This link is cut short or damaged. Copy all of it, or ask for the project file."),
  );
