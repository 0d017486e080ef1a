import { projectAsText } from "../../project/file.ts";
import { linkTo } from "../../project/link.ts";
import type { Project } from "../../project/project.ts";
import { copy, NOT_COPIED } from "../controls/clipboard.ts";
import { download, fileStem } from "../controls/download.ts";
import { Menu, MenuItem } from "../controls/menu.tsx";
import { messageOf, useWorkspace } from "../shell/workspace.ts";
import { isHosted, saveSingleFile } from "./offline.ts";

const SAVE_FILE = "Save the project file";

const saveFile = (project: Project) =>
  download(`${fileStem(project.title)}.runsheet`, projectAsText(project), "application/octet-stream");

export const isLocalAddress = () =>
  location.protocol === "file:" || ["localhost", "127.0.0.1"].includes(location.hostname);

export function SaveMenu() {
  const { project, shelf, place, say } = useWorkspace();
  const share = () => {
    try {
      if (!copy({ "text/plain": linkTo(project, location.href) })) return say({ level: "warning", text: NOT_COPIED });
      const text = isLocalAddress()
        ? "The link is copied. Its address is on this computer, so others must paste it into their own Runsheet page."
        : "The link is copied. It holds the whole project, so anyone who has it can read the data.";
      say({ level: "note", text: project.exercise ? `${text} The set-up of the exercise is left out.` : text });
    } catch (fault) {
      say({ level: "warning", text: messageOf(fault), offer: { label: SAVE_FILE, take: () => saveFile(project) } });
    }
  };
  const kept = place.revision ? "Every change is kept in this browser." : "Changes will be kept in this browser.";
  return (
    <Menu label="Save" class="quiet worded">
      <small>{shelf.trouble ? `${shelf.trouble}.` : kept}</small>
      <MenuItem onPick={() => saveFile(project)}>{SAVE_FILE}</MenuItem>
      <MenuItem onPick={share}>Copy a link to share</MenuItem>
      {isHosted && <MenuItem onPick={saveSingleFile}>Save Runsheet itself, as one file</MenuItem>}
    </Menu>
  );
}

/** Stays for as long as there is work that the browser has not stored. */
export function StorageWarning() {
  const { project, shelf } = useWorkspace();
  return shelf.trouble ? (
    <p class="storage-warning" role="alert">
      <span>{shelf.trouble}, so your latest work will be lost when this tab closes. You can go on working.</span>
      <button type="button" onClick={() => saveFile(project)}>
        {SAVE_FILE}
      </button>
    </p>
  ) : null;
}
