import { Icon, Logo } from "./icon.tsx";
import { SaveMenu } from "./saving/save-menu.tsx";
import { useWorkspace } from "./workspace.ts";

const STEPS = [
  ["plan", "Plan"],
  ["data", "Data"],
  ["analysis", "Analysis"],
  ["report", "Report"],
] as const;

function switchTheme() {
  const { dataset } = document.documentElement;
  const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  dataset.theme = (dataset.theme ?? system) === "dark" ? "light" : "dark";
}

export function Header() {
  const { step, go, history, dispatch } = useWorkspace();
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
        <button
          type="button"
          class="quiet"
          title="Undo"
          aria-label="Undo"
          disabled={!history.past.length}
          onClick={() => dispatch("undo")}
        >
          <Icon name="undo" />
        </button>
        <button
          type="button"
          class="quiet"
          title="Redo"
          aria-label="Redo"
          disabled={!history.future.length}
          onClick={() => dispatch("redo")}
        >
          <Icon name="redo" />
        </button>
        <button type="button" class="quiet" title="Light or dark" aria-label="Light or dark" onClick={switchTheme}>
          <Icon name="theme" />
        </button>
        <SaveMenu />
      </div>
    </header>
  );
}
