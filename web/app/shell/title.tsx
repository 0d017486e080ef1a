import { inWords } from "../../language/plain.ts";
import type { Children } from "../controls/children.ts";
import { TextInput } from "../controls/text-input.tsx";
import { titleOf, useWorkspace } from "./workspace.ts";

/** The project's title, which is edited in place, with a step's own buttons beside it. */
export function Title({ children }: { children?: Children }) {
  const { project, dispatch } = useWorkspace();
  return (
    <div class="title-line">
      <h1 class="unseen">{titleOf(project)}</h1>
      <TextInput
        class="title"
        aria-label={inWords("Title of the experiment")}
        placeholder={inWords("Untitled experiment")}
        value={project.title}
        onCommit={(title) => dispatch({ type: "describe", title: title.trim() })}
      />
      {children}
    </div>
  );
}
