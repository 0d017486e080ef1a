import { useEffect, useState } from "preact/hooks";
import { Refusal } from "../../engine/engine.ts";
import { inWords, plainText } from "../../language/plain.ts";
import { listed, say, sentences } from "../../language/say.ts";
import type { Text } from "../../language/text.ts";
import { hasResults } from "../../project/changes.ts";
import { canBeStored } from "../../project/file.ts";
import { hasNotes, unusedColumns, withoutUnused } from "../../project/handing-on.ts";
import { linkTo } from "../../project/link.ts";
import { copy, NOT_COPIED } from "../controls/clipboard.ts";
import { Tick } from "../controls/fields.tsx";
import { Menu, MenuItem } from "../controls/menu.tsx";
import { useWork } from "../controls/work.tsx";
import { leaveField } from "../shell/desk.ts";
import { messageOf, useWorkspace, type Workspace } from "../shell/workspace.ts";
import { isHosted, saveSingleFile } from "./offline.ts";
import { canRewrite } from "./project-file.ts";
import { storageRisk } from "./risk.ts";

const SAVE_FILE = say("Save the project file");

const OTHER_READINGS = say(`Work on other sheets or readings of the source stays in this browser. To save it too, tick
  “With the original paste or file”.`);

async function saveFile({ follow, file, tell }: Workspace): Promise<void> {
  try {
    const project = await follow();
    const name = await file.save(project);
    const saved = name ? say("The project is saved in {name}.", { name }) : "";
    const { source } = project;
    const isPartial = source?.shelved.length && !source.isFiled && canBeStored(source.input);
    if (isPartial) tell({ level: "note", text: sentences(saved, OTHER_READINGS) });
    else if (saved) tell({ level: "note", text: saved });
  } catch (fault) {
    const text =
      fault instanceof DOMException
        ? say("The file could not be written. It may be open in another program, or the disk may be full.")
        : messageOf(fault);
    tell({
      level: "warning",
      text,
      offer: { label: say("Download a copy"), take: async () => file.download(await follow()) },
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
      {inWords("With my notes")}
    </Tick>
  );
  return [withNotes, tick] as const;
}

const TROUBLES = {
  full: say("This browser's storage is full."),
  denied: say("This browser does not let Runsheet store anything."),
};

const DANGERS = {
  full: say(`This browser's storage is full, so your latest work will be lost when this tab closes. You can go on
    working.`),
  denied: say(`This browser does not let Runsheet store anything, so your latest work will be lost when this tab closes.
    You can go on working.`),
  deleted: say("This project was deleted in another tab, so it will be gone when this one closes."),
};

function whereKept({ shelf, place }: Workspace): Text {
  if (shelf.trouble) return TROUBLES[shelf.trouble];
  if (place.isDeleted) return say("This project was deleted in another tab, and is not kept.");
  return sentences(
    place.revision ? say("Every change is kept in this browser.") : say("Changes will be kept in this browser."),
    storageRisk() || (shelf.isPersistent === false ? say("It may clear them if the disk runs short.") : ""),
  );
}

function SaveChoices() {
  const workspace = useWorkspace();
  const { project, file, follow, tell, dispatch, resolved } = workspace;
  const [withNotes, tick] = useWithNotes();
  const [withUnused, setWithUnused] = useState(false);
  const idle = useWork(
    async (engine) => (project.sheet.columns.length ? unusedColumns(project, await resolved(engine, project)) : []),
    [project],
  );
  const unused = idle.value ?? [];
  useEffect(() => void follow(), []);
  const share = () => {
    try {
      const link = linkTo(withUnused ? project : withoutUnused(project, unused), location.href, withNotes);
      if (!copy({ "text/plain": link })) throw new Refusal(NOT_COPIED);
      const text = sentences(
        isLocalAddress()
          ? say(`The link is copied. Its address is on this computer, so others must paste it into their own Runsheet
              page.`)
          : say("The link is copied. Anyone who has it can read the data."),
        hasNotes(project) && !withNotes ? say("Your notes are left out.") : "",
        unused.length && !withUnused
          ? say(
              "{count, plural, one {The unused column {columns} is} other {The unused columns {columns} are}} left out.",
              { count: unused.length, columns: listed(unused, 4) },
            )
          : "",
        project.exercise ? say("The set-up of the exercise is left out.") : "",
      );
      tell({ level: "note", text });
    } catch (fault) {
      tell({ level: "warning", text: messageOf(fault), offer: { label: SAVE_FILE, take: () => saveFile(workspace) } });
    }
  };
  return (
    <>
      <small>{plainText(whereKept(workspace))}</small>
      <MenuItem onPick={() => saveFile(workspace)}>
        {plainText(file.name ? say("Save to {name}", { name: file.name }) : SAVE_FILE)}
      </MenuItem>
      {canRewrite() && (
        <MenuItem onPick={async () => file.download(await follow())}>{inWords("Download a copy")}</MenuItem>
      )}
      {project.source && canBeStored(project.source.input) && (
        <Tick checked={project.source.isFiled} onTick={(isFiled) => dispatch({ type: "file_source", isFiled })}>
          {inWords("With the original paste or file")}
        </Tick>
      )}
      <MenuItem onPick={share} disabled={idle.busy}>
        {inWords("Copy a link to share")}
      </MenuItem>
      {tick}
      {unused.length > 0 && (
        <Tick checked={withUnused} onTick={setWithUnused}>
          {inWords("With the unused columns")}
        </Tick>
      )}
      {isHosted && <MenuItem onPick={saveSingleFile}>{inWords("Save Runsheet itself, as one file")}</MenuItem>}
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
    <Menu label={say("Save")} class="quiet worded">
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
      {plainText(SAVE_FILE)}
    </button>
  );
  if (shelf.trouble || place.isDeleted) {
    return (
      <p class="storage-warning" role="alert">
        <span>{plainText(DANGERS[shelf.trouble || "deleted"])}</span>
        {!shelf.trouble && (
          <button type="button" onClick={() => shelf.keep(place, project)}>
            {inWords("Keep it")}
          </button>
        )}
        {save}
      </p>
    );
  }
  const isAtRisk = storageRisk() && place.revision > 0 && file.filed !== project && hasResults(project);
  return isAtRisk && dismissed !== place.id ? (
    <p class="storage-warning reminder" role="status">
      <span>{plainText(sentences(say("This work is not yet in a file."), storageRisk()))}</span>
      {save}
      <button type="button" class="quiet" onClick={() => dismiss(place.id)}>
        {inWords("Later")}
      </button>
    </p>
  ) : null;
}
