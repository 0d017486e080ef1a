// A share link holds the project in its fragment, which a browser never sends to a server.
import { Refusal } from "../engine/engine.ts";
import { packProject, unpackProject } from "./packing.ts";
import type { Project } from "./project.ts";

const MARK = "#project=";

/** Mail and chat programs cut longer links. */
const LONGEST_LINK = 8000;

/** Throws Refusal when the link would be too long. */
export function linkTo(project: Project, address: string): string {
  const link = address.replace(/#.*/s, "") + MARK + packProject(project);
  if (link.length <= LONGEST_LINK) return link;
  const [length, most] = [link.length, LONGEST_LINK].map((count) => count.toLocaleString("en"));
  throw new Refusal(
    `This project is too large for a link: it needs ${length} characters, and links of over ${most} get cut. Send the project file instead.`,
  );
}

export const isShareLink = (address: string) => /^\S*#project=\S*$/.test(address.trim());

export const projectInLink = (address: string) =>
  unpackProject(
    address.slice(address.indexOf(MARK) + MARK.length).trim(),
    "This link is cut short or damaged. Copy all of it, or ask for the project file.",
  );
