import { inlinesOf, plainText } from "../../language/plain.ts";
import { say } from "../../language/say.ts";
import type { Text } from "../../language/text.ts";
import { type Step, useWorkspace } from "../shell/workspace.ts";

/** A message in which each tag is a link: to the step of that name, or with <practice> to practice mode, unless
 * `onFollow` says what it does. */
export function Linked({ text, onFollow }: { text: Text; onFollow?(tag: string): void }) {
  const { go, dispatch } = useWorkspace();
  const follow = (tag: string) =>
    tag === "practice" ? dispatch({ type: "practice", entries: {} }) && go("analysis") : go(tag as Step);
  return (
    <>
      {inlinesOf(text).map((part) =>
        typeof part === "object" && part.kind === "term" ? (
          <button type="button" class="link" onClick={() => (onFollow ?? follow)(part.explain)}>
            {part.text}
          </button>
        ) : (
          plainText(part)
        ),
      )}
    </>
  );
}

const FROM_ANYWHERE = say(`For the classroom: <exercises>set an exercise</exercises>, or look up
  <tables>statistical tables</tables>.`);
const FROM_DATA = say(`For the classroom: <practice>practise on these data</practice>,
  <exercises>set an exercise</exercises>, or look up <tables>statistical tables</tables>.`);

/** The quiet line that leads to the classroom. With `onData`, it speaks of the data on show. */
export const ClassroomLinks = ({ onData }: { onData?: boolean }) => (
  <p class="classroom-links">
    <Linked text={onData ? FROM_DATA : FROM_ANYWHERE} />
  </p>
);
