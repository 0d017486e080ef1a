import { inWords, plainText } from "../../language/plain.ts";
import { say } from "../../language/say.ts";
import { Icon, Logo } from "../controls/icon.tsx";
import { HelpButton } from "../help/help.tsx";
import { SaveMenu } from "../saving/save-menu.tsx";
import { Search } from "../search/search.tsx";
import { LanguageMenu } from "./language-menu.tsx";
import { useViewSetting } from "./view-settings.ts";
import { useWorkspace } from "./workspace.ts";

const STEPS = [
  ["plan", say("Plan")],
  ["data", say("Data")],
  ["analysis", say("Analysis")],
  ["report", say("Report")],
] as const;

function ViewSwitches() {
  const [theme, setTheme] = useViewSetting("theme");
  const [projector, setProjector] = useViewSetting("projector");
  const switchTheme = () => {
    // Not prose: a media query.
    const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
    setTheme((theme || system) === system ? (system === "dark" ? "light" : "dark") : "");
  };
  return (
    <>
      <button
        type="button"
        class="quiet"
        title={inWords("Light or dark")}
        aria-label={inWords("Light or dark")}
        onClick={switchTheme}
      >
        <Icon name="theme" />
      </button>
      <button
        type="button"
        class="quiet projector-switch"
        title={inWords("Large type, for a projector")}
        aria-label={inWords("Projector mode")}
        aria-pressed={projector !== ""}
        onClick={() => setProjector(projector ? "" : "on")}
      >
        <Icon name="projector" />
      </button>
    </>
  );
}

const UNDO_AND_REDO = [
  ["undo", say("Undo")],
  ["redo", say("Redo")],
] as const;

export function Header() {
  const { step, go, history, canUndo, dispatch } = useWorkspace();
  return (
    <header class="masthead">
      <button type="button" class="wordmark" title={inWords("The first screen")} onClick={() => go("start")}>
        <Logo /> {inWords("Runsheet")}
      </button>
      <nav aria-label={inWords("Steps")}>
        {STEPS.map(([id, label]) => (
          <button key={id} type="button" aria-current={id === step ? "step" : undefined} onClick={() => go(id)}>
            {plainText(label)}
          </button>
        ))}
      </nav>
      <div class="tools">
        <Search />
        {UNDO_AND_REDO.map(([move, label]) => (
          <button
            key={move}
            type="button"
            class="quiet"
            title={plainText(label)}
            aria-label={plainText(label)}
            disabled={move === "undo" ? !canUndo : !history.future.length}
            onClick={() => dispatch(move)}
          >
            <Icon name={move} />
          </button>
        ))}
        <LanguageMenu />
        <ViewSwitches />
        <HelpButton />
        <SaveMenu />
      </div>
    </header>
  );
}
