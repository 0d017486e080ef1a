import { useWorkspace } from "../shell/workspace.ts";

/** The quiet line that leads to the classroom. With `onData`, it speaks of the data on show. */
export function ClassroomLinks({ onData }: { onData?: boolean }) {
  const { go, dispatch } = useWorkspace();
  const link = (label: string, follow: () => unknown) => (
    <button type="button" class="link" onClick={follow}>
      {label}
    </button>
  );
  const practise = () => dispatch({ type: "practice", entries: {} }) && go("analysis");
  return (
    <p class="classroom-links">
      For the classroom: {onData && <>{link("practise on these data", practise)}, </>}
      {link("set an exercise", () => go("exercises"))}, or look up {link("statistical tables", () => go("tables"))}.
    </p>
  );
}
