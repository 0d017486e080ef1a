import { Icon, Logo } from "../controls/icon.tsx";
import { SaveMenu } from "../saving/save-menu.tsx";
import { useViewSetting } from "./view-settings.ts";
import { useWorkspace } from "./workspace.ts";

const STEPS = [
  ["plan", "Plan"],
  ["data", "Data"],
  ["analysis", "Analysis"],
  ["report", "Report"],
] as const;

function ViewSwitches() {
  const [theme, setTheme] = useViewSetting("theme");
  const [projector, setProjector] = useViewSetting("projector");
  const switchTheme = () => {
    const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
    setTheme((theme || system) === system ? (system === "dark" ? "light" : "dark") : "");
  };
  return (
    <>
      <button type="button" class="quiet" title="Light or dark" aria-label="Light or dark" onClick={switchTheme}>
        <Icon name="theme" />
      </button>
      <button
        type="button"
        class="quiet projector-switch"
        title="Large type, for a projector"
        aria-label="Projector mode"
        aria-pressed={projector !== ""}
        onClick={() => setProjector(projector ? "" : "on")}
      >
        <Icon name="projector" />
      </button>
    </>
  );
}

const UNDO_AND_REDO = [
  ["undo", "Undo"],
  ["redo", "Redo"],
] as const;

export function Header() {
  const { step, go, history, canUndo, dispatch } = useWorkspace();
  return (
    <header class="masthead">
      <button type="button" class="wordmark" title="The first screen" onClick={() => go("start")}>
        <Logo /> Runsheet
      </button>
      <nav aria-label="Steps">
        {STEPS.map(([id, label]) => (
          <button key={id} type="button" aria-current={id === step ? "step" : undefined} onClick={() => go(id)}>
            {label}
          </button>
        ))}
      </nav>
      <div class="tools">
        {UNDO_AND_REDO.map(([move, label]) => (
          <button
            key={move}
            type="button"
            class="quiet"
            title={label}
            aria-label={label}
            disabled={move === "undo" ? !canUndo : !history.future.length}
            onClick={() => dispatch(move)}
          >
            <Icon name={move} />
          </button>
        ))}
        <ViewSwitches />
        <SaveMenu />
      </div>
    </header>
  );
}
