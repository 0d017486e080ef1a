import { Refusal } from "../../engine/engine.ts";
import { inWords } from "../../language/plain.ts";
import { say } from "../../language/say.ts";
import type { Text } from "../../language/text.ts";
import { projectAsText } from "../../project/file.ts";
import { handInProject } from "../../project/hand-in.ts";
import { linkTo } from "../../project/link.ts";
import type { Resolved } from "../../project/resolve.ts";
import { copy, NOT_COPIED } from "../controls/clipboard.ts";
import { download, fileStem } from "../controls/download.ts";
import { Field } from "../controls/fields.tsx";
import { TextInput } from "../controls/text-input.tsx";
import { useWorkspace } from "../shell/workspace.ts";

/** The student's entries and data as a file or a link, for the teacher. */
export function HandInForm({ resolved }: { resolved: Resolved }) {
  const { project, dispatch, tell, refuse } = useWorkspace();
  const { student, title } = project;
  const telling = (act: () => Text) => () => {
    try {
      tell({ level: "note", text: act() });
    } catch (fault) {
      refuse(fault);
    }
  };
  const save = () => {
    const name = `${fileStem(`${student} ${title.replace(`: ${student}`, "")}`)}.runsheet`;
    download(name, projectAsText(handInProject(project, resolved)), "application/octet-stream");
    return say("Your work is saved as {name}. Now send that file to your teacher.", { name });
  };
  const copyLink = () => {
    if (!copy({ "text/plain": linkTo(handInProject(project, resolved), location.href) })) throw new Refusal(NOT_COPIED);
    return say("The link is copied. Now send it to your teacher.");
  };
  return (
    <>
      <div class="controls">
        <Field label={say("Your name")}>
          {(id) => (
            <TextInput id={id} value={student} onCommit={(name) => dispatch({ type: "student", name: name.trim() })} />
          )}
        </Field>
        <button type="button" class="primary" onClick={telling(save)}>
          {inWords("Save a file to hand in")}
        </button>
        <button type="button" onClick={telling(copyLink)}>
          {inWords("Copy a link to hand in")}
        </button>
      </div>
      <p class="footnote">
        {inWords("It holds your name, the data and your entries, and none of your notes. This page sends nothing.")}
      </p>
    </>
  );
}
