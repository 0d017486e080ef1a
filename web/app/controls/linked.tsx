import { inlinesOf, plainText } from "../../language/plain.ts";
import type { Text } from "../../language/text.ts";
import { type Step, useWorkspace } from "../shell/workspace.ts";

/** A message in which each tag is a link: to the step of that name, unless `onFollow` says what it does. */
export function Linked({ text, onFollow }: { text: Text; onFollow?(tag: string): void }) {
  const { go } = useWorkspace();
  const follow = onFollow ?? ((tag: string) => go(tag as Step));
  return (
    <>
      {inlinesOf(text).map((part) =>
        typeof part === "object" && part.kind === "term" ? (
          <button type="button" class="link" onClick={() => follow(part.explain)}>
            {part.text}
          </button>
        ) : (
          plainText(part)
        ),
      )}
    </>
  );
}
