// Data come in by a paste, a drop or a chosen file, wherever in the page the user is.

import { useEffect } from "preact/hooks";
import { Refusal } from "../../engine/engine.ts";
import { inWords } from "../../language/plain.ts";
import { say } from "../../language/say.ts";
import { takeIn } from "../../project/intake.ts";
import { isShareLink, packedInLink } from "../../project/link.ts";
import type { Project } from "../../project/project.ts";
import { looksNumeric } from "../../project/typed-numbers.ts";
import { bytesOf } from "../controls/file-bytes.ts";
import { newPlace } from "../saving/shelf.ts";
import { giveWay } from "./give-way.ts";
import { packAside } from "./pack-aside.ts";
import { firstStep, type Workspace } from "./workspace.ts";

/** A link that was opened before leads back to the work done on it since. */
async function openLink({ shelf, openOver, open, tell }: Workspace, project: Project, link: string): Promise<void> {
  const known = (await shelf.list()).find((each) => each.link === link);
  if (!known) return openOver(project, firstStep(project), { ...newPlace(), link });
  const { project: own, place } = await shelf.take(known.id);
  open(own, firstStep(own), place);
  const take = () =>
    open({ ...project, title: inWords("{title} (afresh)", { title: project.title }).trim() }, firstStep(project));
  tell({
    level: "note",
    text: say("You have opened this link before. This is your work on it."),
    offer: { label: say("Start afresh"), take },
  });
}

const holdsNumbers = ({ sheet }: Project) =>
  sheet.columns.some(({ cells }) => 2 * cells.slice(0, 50).filter(looksNumeric).length > Math.min(cells.length, 50));

/** Opens the text or the file as a new project. What cannot be read leaves the open one as it is, and so does text with no
 * numbers in it, if it `mayBeStray`. Gives whether it was opened. */
export async function openInput(workspace: Workspace, input: string | File, mayBeStray = false): Promise<boolean> {
  const { engine, openOver, refuse } = workspace;
  try {
    const { project, isSaved } =
      typeof input === "string"
        ? await takeIn(engine, input, "", {}, packAside)
        : await takeIn(engine, await bytesOf(input), input.name, {}, packAside);
    const link = typeof input === "string" && packedInLink(input);
    if (link) return await openLink(workspace, project, link).then(() => true);
    // Looking at a column's cells splits them, which for a large sheet is best done a column to a task.
    for (const { cells } of project.sheet.columns) if (cells.length > 0) await giveWay(project);
    if (mayBeStray && !isSaved && !holdsNumbers(project))
      throw new Refusal(
        say("What you pasted has no column of numbers, so it was not opened. To paste into a field, click it first."),
      );
    const title = project.title || (typeof input === "string" ? "" : input.name.replace(/\.\w+$/, ""));
    openOver({ ...project, title }, firstStep(project));
    return true;
  } catch (fault) {
    refuse(fault);
    return false;
  }
}

// Not prose: a selector.
export const isTyping = (target: EventTarget | null) =>
  target instanceof HTMLElement && target.matches("textarea, input:not([type=checkbox], [type=radio], [type=file])");

/** A spreadsheet puts a picture of the cells on the clipboard too, so text goes before files. */
export const pastedIn = ({ clipboardData }: ClipboardEvent) =>
  clipboardData?.getData("text/plain") || (clipboardData?.files[0] ?? "");

export function useIntake(workspace: Workspace): void {
  const hasData = workspace.project.sheet.columns.length > 0 && workspace.step !== "start";
  useEffect(() => {
    const paste = (event: ClipboardEvent) => {
      if (event.defaultPrevented || isTyping(event.target)) return;
      event.preventDefault();
      void openInput(workspace, pastedIn(event), hasData);
    };
    addEventListener("paste", paste);
    return () => removeEventListener("paste", paste);
  }, [hasData]);
  useEffect(() => {
    // Not prose: the browser's name for a kind of data.
    const allowDrop = (event: DragEvent) => event.dataTransfer?.types.includes("Files") && event.preventDefault();
    const drop = (event: DragEvent) => {
      const file = event.dataTransfer?.files[0];
      if (!file) return;
      event.preventDefault();
      void openInput(workspace, file);
    };
    // The fragment is taken off the address, so that a reload keeps the edits made since.
    const followLink = () => {
      const { href } = location;
      if (!isShareLink(href)) return;
      history.replaceState(null, "", href.replace(/#.*/s, ""));
      void openInput(workspace, href);
    };
    followLink();
    const listening = new AbortController();
    addEventListener("hashchange", followLink, listening);
    addEventListener("dragover", allowDrop, listening);
    addEventListener("drop", drop, listening);
    return () => listening.abort();
  }, []);
}
