// Data come in by a paste, a drop or a chosen file, wherever in the page the user is.
import { useEffect } from "preact/hooks";
import { requireReadable } from "../../files/limits.ts";
import { takeIn } from "../../project/intake.ts";
import { isShareLink } from "../../project/link.ts";
import { giveWay } from "./give-way.ts";
import { packAside } from "./pack-aside.ts";
import { firstStep, messageOf, type Workspace } from "./workspace.ts";

/** Opens the text or the file as a new project. What cannot be read leaves the open one as it is. */
export async function openInput({ engine, open, say }: Workspace, input: string | File): Promise<void> {
  try {
    if (typeof input !== "string") requireReadable(input.size);
    const { project } =
      typeof input === "string"
        ? await takeIn(engine, input, "", {}, packAside)
        : await takeIn(engine, new Uint8Array(await input.arrayBuffer()), input.name, {}, packAside);
    const title = project.title || (typeof input === "string" ? "" : input.name.replace(/\.\w+$/, ""));
    // Looking at a column's cells splits them, which for a large sheet is best done a column to a task.
    for (const { cells } of project.sheet.columns) if (cells.length > 0) await giveWay(project);
    open({ ...project, title }, firstStep(project));
  } catch (fault) {
    say({ level: "warning", text: messageOf(fault) });
  }
}

export const isTyping = (target: EventTarget | null) =>
  target instanceof HTMLElement && target.matches("textarea, input:not([type=checkbox], [type=radio], [type=file])");

export function useIntake(workspace: Workspace): void {
  useEffect(() => {
    const paste = (event: ClipboardEvent) => {
      if (event.defaultPrevented || isTyping(event.target)) return;
      event.preventDefault();
      // A spreadsheet puts a picture of the cells on the clipboard too, so text goes before files.
      void openInput(workspace, event.clipboardData?.getData("text/plain") || (event.clipboardData?.files[0] ?? ""));
    };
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
    addEventListener("paste", paste, listening);
    addEventListener("dragover", allowDrop, listening);
    addEventListener("drop", drop, listening);
    return () => listening.abort();
  }, []);
}
