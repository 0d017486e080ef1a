import { useEffect, useRef } from "preact/hooks";
import { Refusal } from "../../engine/engine.ts";
import { inWords } from "../../language/plain.ts";
import { say, sentences } from "../../language/say.ts";
import { handInsInFile, handInsInText } from "../../project/collecting.ts";
import { type HandIn, withHandIns } from "../../project/exercise.ts";
import { bytesOf } from "../controls/file-bytes.ts";
import { isTyping } from "../shell/intake.ts";
import { useWorkspace } from "../shell/workspace.ts";

async function handInsOf(file: File): Promise<HandIn[]> {
  try {
    return handInsInFile(file.name, await bytesOf(file));
  } catch (fault) {
    if (!(fault instanceof Refusal)) throw fault;
    const cause = say("It is a folder, or too large. Add the students' own files, or a zip of them.");
    return [{ source: file.name, work: null, fault: cause }];
  }
}

/** Takes hand-ins. While it is on show, what is dropped or pasted anywhere comes here, and opens no other project. */
export function Collect() {
  const workspace = useWorkspace();
  const now = useRef(workspace);
  now.current = workspace;
  const chooser = useRef<HTMLInputElement>(null);

  const add = (handIns: readonly HandIn[]) => {
    const { project, dispatch, tell } = now.current;
    if (handIns.length === 0)
      return tell({ level: "warning", text: say("There is no link in that. Paste the whole of each student's link.") });
    const count = withHandIns(project.handIns, handIns).length - project.handIns.length;
    const known = handIns.length - count;
    dispatch({ type: "add_hand_ins", handIns });
    const text = sentences(
      count ? say("{count, plural, one {# hand-in was} other {# hand-ins were}} added.", { count }) : "",
      known ? say("{known, plural, one {# was} other {# were}} here already.", { known }) : "",
    );
    tell({ level: "note", text });
  };
  const addFiles = async (files: readonly File[]) => {
    const { place, refuse } = now.current;
    try {
      const found: HandIn[] = [];
      for (const file of files) found.push(...(await handInsOf(file)));
      if (files.length && place === now.current.place) add(found);
    } catch (fault) {
      refuse(fault);
    }
  };

  useEffect(() => {
    const take = (event: Event, transfer: DataTransfer | null) => {
      event.preventDefault();
      event.stopImmediatePropagation();
      const [text, files] = [transfer?.getData("text/plain") ?? "", [...(transfer?.files ?? [])]];
      // A spreadsheet puts a picture of the cells beside their text, and a file manager the files' names beside them.
      const linked = handInsInText(text);
      if (linked.length || files.length === 0) add(linked);
      else void addFiles(files);
    };
    const isElsewhere = ({ target }: Event) => isTyping(target) && !(target as Element).closest(".collect");
    const listening = new AbortController();
    const first = { capture: true, signal: listening.signal };
    addEventListener("drop", (event) => take(event, event.dataTransfer), first);
    addEventListener("paste", (event) => isElsewhere(event) || take(event, event.clipboardData), first);
    return () => listening.abort();
  }, []);

  return (
    <div class="data-box collect">
      <textarea
        aria-label={inWords("Paste the students' links here")}
        placeholder={inWords("Drop the files or a zip of them here, or paste the links")}
        spellcheck={false}
        onInput={({ currentTarget }) => {
          // Some phones' keyboards paste by typing it all at once.
          const linked = handInsInText(currentTarget.value);
          if (linked.length === 0) return;
          currentTarget.value = "";
          add(linked);
        }}
      />
      <button type="button" onClick={() => chooser.current?.click()}>
        {inWords("Choose files")}
      </button>
      <input
        ref={chooser}
        type="file"
        multiple
        hidden
        onChange={async ({ currentTarget }) => {
          await addFiles([...(currentTarget.files ?? [])]);
          currentTarget.value = "";
        }}
      />
    </div>
  );
}
