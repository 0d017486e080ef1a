import { say } from "../../language/say.ts";
import { Linked } from "../controls/linked.tsx";
import { type Step, useWorkspace } from "../shell/workspace.ts";

const FROM_ANYWHERE = say(`For the classroom: <exercises>set an exercise</exercises>, or look up
  <tables>statistical tables</tables>.`);
const FROM_DATA = say(`For the classroom: <practice>practise on these data</practice>,
  <exercises>set an exercise</exercises>, or look up <tables>statistical tables</tables>.`);

const FROM_EXERCISE = say(
  `For the classroom: <exercises>go on with your exercise</exercises>, or look up <tables>statistical tables</tables>.`,
);

/** The quiet line that leads to the classroom. With `onData`, it speaks of the data on show. */
export function ClassroomLinks({ onData }: { onData?: boolean }) {
  const { project, go, dispatch } = useWorkspace();
  const follow = (tag: string) =>
    tag === "practice" ? dispatch({ type: "practice", entries: {} }) && go("analysis") : go(tag as Step);
  return (
    <p class="classroom-links">
      <Linked text={onData ? FROM_DATA : project.exercise ? FROM_EXERCISE : FROM_ANYWHERE} onFollow={follow} />
    </p>
  );
}
