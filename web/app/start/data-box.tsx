import { useRef } from "preact/hooks";
import { projectOf } from "../../project/project.ts";
import { openInput } from "../shell/intake.ts";
import { useWorkspace } from "../shell/workspace.ts";

const blankProject = () =>
  projectOf({ columns: ["treatment", "block", "response"].map((name) => ({ name, cells: Array(12).fill("") })) });

/** The three ways to bring data: paste, a file, or typing. */
export function DataBox() {
  const workspace = useWorkspace();
  const chooser = useRef<HTMLInputElement>(null);
  return (
    <div class="data-box">
      <textarea
        aria-label="Paste your data here"
        placeholder="Paste cells from a spreadsheet, or drop a file here"
        rows={3}
        value=""
        onPaste={(event) => {
          event.preventDefault();
          void openInput(
            workspace,
            event.clipboardData?.getData("text/plain") || (event.clipboardData?.files[0] ?? ""),
          );
        }}
        onInput={({ currentTarget }) => {
          // Some phones' keyboards paste by typing.
          if (currentTarget.value.trim().includes("\n")) void openInput(workspace, currentTarget.value);
        }}
      />
      <div class="actions">
        <button type="button" onClick={() => chooser.current?.click()}>
          Open a file
        </button>
        <button type="button" onClick={() => workspace.open(blankProject(), "data", "sample")}>
          Type into an empty sheet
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
