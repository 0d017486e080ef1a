import { useRef, useState } from "preact/hooks";
import { inWords } from "../../language/plain.ts";
import { ownName } from "../../project/own-names.ts";
import { projectOf } from "../../project/project.ts";
import { jot, jotted } from "../saving/typed.ts";
import { openInput, pastedIn } from "../shell/intake.ts";
import { useWorkspace } from "../shell/workspace.ts";

const blankProject = () =>
  projectOf({
    columns: ["treatment", "block", "response"].map(ownName).map((name) => ({ name, cells: Array(12).fill("") })),
  });

/** The three ways to bring data: paste, a file, or typing. */
export function DataBox() {
  const workspace = useWorkspace();
  const chooser = useRef<HTMLInputElement>(null);
  const [typed, setTyped] = useState(() => jotted("box"));
  const type = (text: string) => {
    setTyped(text);
    jot("box", text);
  };
  const open = async (text: string) => (await openInput(workspace, text)) && type("");
  return (
    <div class="data-box">
      <textarea
        aria-label={inWords("Paste your data here")}
        placeholder={inWords("Paste cells from a spreadsheet, or drop a file here")}
        rows={3}
        spellcheck={false}
        value={typed}
        onPaste={(event) => {
          if (typed.trim()) return;
          event.preventDefault();
          void openInput(workspace, pastedIn(event));
        }}
        onInput={({ currentTarget: { value } }) => {
          type(value);
          // Some phones' keyboards paste by typing it all at once.
          if (!typed && value.trim().includes("\n")) void open(value);
        }}
      />
      <div class="actions">
        {typed.trim() && (
          <button type="button" class="primary" onClick={() => open(typed)}>
            {inWords("Analyse these lines")}
          </button>
        )}
        <button type="button" onClick={() => chooser.current?.click()}>
          {inWords("Open a file")}
        </button>
        <button type="button" onClick={() => workspace.open(blankProject(), "data", "sample")}>
          {inWords("Type into an empty sheet")}
        </button>
      </div>
      <input
        ref={chooser}
        type="file"
        hidden
        onChange={async ({ currentTarget }) => {
          const file = currentTarget.files?.[0];
          if (file) await openInput(workspace, file);
          currentTarget.value = "";
        }}
      />
    </div>
  );
}
