import { useEffect, useState } from "preact/hooks";
import { Refusal } from "../../engine/engine.ts";
import { hasResults } from "../../project/changes.ts";
import { linkTo } from "../../project/link.ts";
import { hasNotes } from "../../project/packing.ts";
import { copy, NOT_COPIED } from "../controls/clipboard.ts";
import { Tick } from "../controls/fields.tsx";
import { Menu, MenuItem } from "../controls/menu.tsx";
import { leaveField } from "../shell/desk.ts";
import { messageOf, useWorkspace, type Workspace } from "../shell/workspace.ts";
import { isHosted, saveSingleFile } from "./offline.ts";
import { canRewrite } from "./project-file.ts";
import { storageRisk } from "./risk.ts";

const SAVE_FILE = "Save the project file";

async function saveFile({ follow, file, say }: Workspace): Promise<void> {
  try {
    const name = await file.save(await follow());
    if (name) say({ level: "note", text: `The project is saved in ${name}.` });
  } catch (fault) {
    const text = fault instanceof DOMException ? `The file could not be written. ${fault.message}` : messageOf(fault);
    say({
      level: "warning",
      text,
      offer: { label: "Download a copy", take: async () => file.download(await follow()) },
    });
  }
}

export const isLocalAddress = () =>
  location.protocol === "file:" || ["localhost", "127.0.0.1"].includes(location.hostname);

/** Whether what is handed on holds the user's notes. The tick box is there only when there are some. */
export function useWithNotes() {
  const { project } = useWorkspace();
  const [withNotes, setWithNotes] = useState(false);
  const tick = hasNotes(project) && (
    <Tick checked={withNotes} onTick={setWithNotes}>
      With my notes
    </Tick>
  );
  return [withNotes, tick] as const;
}

function whereKept({ shelf, place }: Workspace): string {
  if (shelf.trouble) return `${shelf.trouble}.`;
  if (place.isDeleted) return "This project was deleted in another tab, and is not kept.";
  const kept = place.revision ? "Every change is kept in this browser." : "Changes will be kept in this browser.";
  return `${kept} ${storageRisk() || (shelf.isPersistent === false ? "It may clear them if the disk runs short." : "")}`;
}

function SaveChoices() {
  const workspace = useWorkspace();
  const { project, file, follow, say } = workspace;
  const [withNotes, tick] = useWithNotes();
  useEffect(() => void follow(), []);
  const share = () => {
    try {
      if (!copy({ "text/plain": linkTo(project, location.href, withNotes) })) throw new Refusal(NOT_COPIED);
      const sentences = [
        isLocalAddress()
          ? "The link is copied. Its address is on this computer, so others must paste it into their own Runsheet page."
          : "The link is copied. Anyone who has it can read the data.",
        hasNotes(project) && !withNotes && "Your notes are left out.",
        project.exercise && "The set-up of the exercise is left out.",
      ];
      say({ level: "note", text: sentences.filter(Boolean).join(" ") });
    } catch (fault) {
      say({ level: "warning", text: messageOf(fault), offer: { label: SAVE_FILE, take: () => saveFile(workspace) } });
    }
  };
  return (
    <>
      <small>{whereKept(workspace)}</small>
      <MenuItem onPick={() => saveFile(workspace)}>{file.name ? `Save to ${file.name}` : SAVE_FILE}</MenuItem>
      {canRewrite() && <MenuItem onPick={async () => file.download(await follow())}>Download a copy</MenuItem>}
      <MenuItem onPick={share}>Copy a link to share</MenuItem>
      {tick}
      {isHosted && <MenuItem onPick={saveSingleFile}>Save Runsheet itself, as one file</MenuItem>}
    </>
  );
}

export function SaveMenu() {
  const workspace = useWorkspace();
  useEffect(() => {
    const press = (event: KeyboardEvent) => {
      if (!(event.ctrlKey || event.metaKey) || event.altKey || event.key?.toLowerCase() !== "s") return;
      event.preventDefault();
      leaveField();
      void saveFile(workspace);
    };
    addEventListener("keydown", press);
    return () => removeEventListener("keydown", press);
  }, [workspace.file]);
  return (
    <Menu label="Save" class="quiet worded">
      <SaveChoices />
    </Menu>
  );
}

/** Stays for as long as there is work that the browser has not stored, or results that it may lose. */
export function StorageWarning() {
  const workspace = useWorkspace();
  const { project, shelf, place, file } = workspace;
  const [dismissed, dismiss] = useState("");
  const save = (
    <button type="button" onClick={() => saveFile(workspace)}>
      {SAVE_FILE}
    </button>
  );
  if (shelf.trouble || place.isDeleted) {
    return (
      <p class="storage-warning" role="alert">
        <span>
          {shelf.trouble
            ? `${shelf.trouble}, so your latest work will be lost when this tab closes. You can go on working.`
            : "This project was deleted in another tab, so it will be gone when this one closes."}
        </span>
        {!shelf.trouble && (
          <button type="button" onClick={() => shelf.keep(place, project)}>
            Keep it
          </button>
        )}
        {save}
      </p>
    );
  }
  const isAtRisk = storageRisk() && place.revision > 0 && file.filed !== project && hasResults(project);
  return isAtRisk && dismissed !== place.id ? (
    <p class="storage-warning reminder" role="status">
      <span>This work is not yet in a file. {storageRisk()}</span>
      {save}
      <button type="button" class="quiet" onClick={() => dismiss(place.id)}>
        Later
      </button>
    </p>
  ) : null;
}
