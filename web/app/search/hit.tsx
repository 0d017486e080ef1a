// One thing that the search found, and where it leads.

import { gallery } from "../../examples/gallery.ts";
import { inWords, plainText } from "../../language/plain.ts";
import { say, sentences } from "../../language/say.ts";
import type { Text } from "../../language/text.ts";
import { openHelp } from "../help/manual.ts";
import { askedKind, want } from "../shell/wanted.ts";
import { type Step, useWorkspace, type Workspace } from "../shell/workspace.ts";
import { openExample } from "../start/example.tsx";
import type { Entry } from "./entries.ts";
import type { Found } from "./finder.ts";

const KINDS: Readonly<Record<Entry["kind"], Text>> = {
  topic: say("Analysis"),
  way: say("How to"),
  plan: say("Plan"),
  plan_topic: say("Plan"),
  example: say("Example"),
  explanation: say("Meaning"),
  manual: say("Manual"),
};

interface Route {
  follow?(): void;
  /** Why there is nowhere to go with this project. */
  lacks?: Text;
  /** Opens an example at the same place. */
  illustrate?(): void;
}

/** `applying` has the topics that apply to the data: null where there is no analysis, and undefined until that is known. */
function routeOf(entry: Entry, workspace: Workspace, applying: readonly string[] | null | undefined): Route {
  const { project, go } = workspace;
  const to = (step: Step, part?: string) => () => {
    go(step);
    if (part) want(part);
  };
  const inExample = (id: string | undefined, step: Step, part?: string) => {
    const example = gallery.find((each) => each.id === id);
    return (
      example &&
      (() => {
        openExample(workspace, example, step);
        if (part) want(part);
      })
    );
  };
  const noResults = say("There are no results to analyse yet.");
  switch (entry.kind) {
    case "topic": {
      if (applying === undefined || applying?.includes(entry.id)) return { follow: to("analysis", entry.id) };
      const lacks = sentences(applying ? say("It does not apply to these data.") : noResults, entry.needs);
      return { lacks, illustrate: inExample(entry.example, "analysis", entry.id) };
    }
    case "way": {
      const { step, part, example } = entry.way;
      const illustrate = inExample(example, step, part);
      const lacksData = project.sheet.columns.length === 0 && ["data", "analysis", "report"].includes(step);
      return lacksData ? { lacks: noResults, illustrate } : { follow: to(step, part), illustrate };
    }
    case "plan":
      return { follow: to("plan", askedKind(entry.id)) };
    case "plan_topic":
      return project.draft || project.stages.length
        ? { follow: to("plan", entry.id) }
        : { follow: to("plan"), lacks: say("It needs a plan. Choose one first.") };
    case "example":
      return { follow: () => openExample(workspace, entry.example) };
    case "manual":
      return { follow: () => openHelp(entry.page, entry.heading) };
    case "explanation":
      return {};
  }
}

interface HitProps {
  found: Found;
  applying: readonly string[] | null | undefined;
  onLeave(): void;
}

export function Hit({ found: { entry, name }, applying, onLeave }: HitProps) {
  const { follow, lacks, illustrate } = routeOf(entry, useWorkspace(), applying);
  const leaving = (action: () => void) => () => {
    onLeave();
    action();
  };
  const title = plainText(entry.title);
  return (
    <li lang={entry.kind === "manual" ? "en" : undefined}>
      <div>
        {follow ? (
          <button type="button" class="link hit-title" onClick={leaving(follow)}>
            {title}
          </button>
        ) : (
          <strong class="hit-title">{title}</strong>
        )}
        {name && <span class="other-name">{name}</span>}
        <small>{plainText(KINDS[entry.kind])}</small>
      </div>
      {entry.about && <p>{plainText(entry.about)}</p>}
      {(lacks || illustrate) && (
        <p class="lacks">
          {plainText(lacks ?? "")}{" "}
          {illustrate && (
            <button type="button" class="link" onClick={leaving(illustrate)}>
              {inWords("See it in an example")}
            </button>
          )}
        </p>
      )}
    </li>
  );
}
