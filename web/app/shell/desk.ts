// The state behind the workspace: the open project and its history, tied to the shelf and to the browser's history.

import type { QueuedEngine } from "../../engine/queue.ts";
import { inWords } from "../../language/plain.ts";
import { say } from "../../language/say.ts";
import type { Change } from "../../project/changes.ts";
import { projectAsText } from "../../project/file.ts";
import { LACKED_MODEL } from "../../project/format-1.ts";
import { amended, type History, historyOf, reduce } from "../../project/history.ts";
import { emptyProject, inputsOf, type Project } from "../../project/project.ts";
import { resolve } from "../../project/resolve.ts";
import { type Revision, revised } from "../../project/revisions.ts";
import { ProjectFile } from "../saving/project-file.ts";
import { newPlace, type Place, Shelf } from "../saving/shelf.ts";
import { type Edit, keepTyped, typedIn } from "../saving/typed.ts";
import { packAside } from "./pack-aside.ts";
import { type Actions, messageOf, type Notice, type Step, titleOf } from "./workspace.ts";

const NO_ROWS: readonly number[] = [];

/** What an entry of the browser's history holds, so that a reload comes back to the same work. */
export interface Visit {
  step: Step;
  id: string;
  /** The file of a project that is not on the shelf. */
  sample?: string;
}

/** A field commits its text when it loses the focus. */
export function leaveField(): void {
  // Not prose: a selector.
  if (document.activeElement?.matches("input, textarea")) (document.activeElement as HTMLElement).blur();
}

export class Desk implements Actions {
  history = historyOf(emptyProject);
  place = newPlace();
  step: Step = "start";
  /** The project, while it is one that has not been put on the shelf. */
  sample: Project | undefined = emptyProject;
  picked = NO_ROWS;
  pickedColumn = "";
  notice: Notice | null = null;
  /** Returns to the project that this one was opened over. */
  goBack: (() => void) | undefined;
  /** A field holds text that is not yet in the project, and whether that text would outlast the tab. */
  typed: { isKept: boolean } | undefined;
  /** Settles when every revision that was asked for has been made. */
  idle: Promise<unknown> = Promise.resolve();
  file: ProjectFile;
  readonly shelf: Shelf;
  private rehearsal: Edit[] | undefined;
  /** The project is as another tab left it, and that tab will store its model. */
  private isFollowing = false;

  constructor(
    readonly engine: QueuedEngine,
    private readonly redraw: () => void,
  ) {
    this.shelf = new Shelf({
      changed: redraw,
      copied: (place) => this.becomeCopy(place),
      outrun: () => void this.follow(),
    });
    this.file = new ProjectFile(this.place, redraw);
  }

  private get project(): Project {
    return this.history.present;
  }

  mark(how: "pushState" | "replaceState" = "replaceState"): void {
    window.history[how](
      { step: this.step, id: this.place.id, sample: this.sample && projectAsText(this.sample) } satisfies Visit,
      "",
    );
  }

  private show(next: History): void {
    if (next.present.sheet.runs !== this.project.sheet.runs) this.picked = NO_ROWS;
    this.history = next;
    this.redraw();
  }

  private store(): void {
    this.isFollowing = false;
    this.shelf.keep(this.place, this.project);
    if (!this.sample) return;
    this.sample = undefined;
    this.mark();
  }

  tell = (notice: Notice | null) => {
    if (this.rehearsal) return;
    this.notice = notice;
    this.redraw();
  };

  refuse = (fault: unknown): false => {
    this.tell({ level: "warning", text: messageOf(fault) });
    return false;
  };

  pick: Actions["pick"] = (rows, column = "") => {
    [this.picked, this.pickedColumn] = [rows, column];
    this.redraw();
  };

  turnTo(step: Step): void {
    leaveField();
    this.step = step;
    this.redraw();
  }

  go = (step: Step) => {
    this.turnTo(step);
    this.mark(window.history.state?.step === step ? "replaceState" : "pushState");
    this.tell(null);
    scrollTo(0, 0);
  };

  dispatch: Actions["dispatch"] = (change) => {
    if (this.rehearsal && typeof change === "object") return this.rehearsal.push({ change }) > 0;
    if (change === "undo" && this.history.past.length === 0) this.goBack?.();
    else {
      try {
        const next = reduce(this.history, change);
        this.tell(null);
        if (next === this.history) return true;
        this.show(next);
        this.store();
      } catch (fault) {
        return this.refuse(fault);
      }
    }
    return true;
  };

  amend = (change: Change) => {
    if (this.rehearsal) return void this.rehearsal.push({ change });
    const [before, next] = [this.project, amended(this.history, change)];
    if (next.present === before) return;
    this.file.carry(before, next.present);
    this.show(next);
    if (!this.sample && !this.isFollowing && !this.place.isDeleted) this.shelf.keep(this.place, next.present, true);
  };

  /** How many are still being made. */
  revisions = 0;

  revise = (revision: Revision) => {
    if (this.rehearsal) return Promise.resolve(this.rehearsal.push({ revision }) > 0);
    const { place } = this;
    const make = async (): Promise<boolean> => {
      const before = this.project;
      const project = await revised(this.engine, before, revision, packAside);
      if (place !== this.place) return false;
      // Whatever was changed meanwhile must not be lost, so the revision is then made again.
      return before === this.project ? this.dispatch({ type: "replace", project }) : make();
    };
    this.revisions++;
    this.redraw();
    const made = this.idle
      .then(make)
      .catch(this.refuse)
      .finally(() => {
        this.revisions--;
        this.redraw();
      });
    this.idle = made;
    return made;
  };

  resolved: Actions["resolved"] = async (engine, project) => {
    const found = await resolve(engine, project);
    const now = inputsOf(this.project);
    if (!found.upkeep || inputsOf(project).some((part, i) => part !== now[i])) return found;
    const { lacksModel } = this.project;
    this.amend(found.upkeep);
    if (lacksModel && found.keep) this.tell({ level: "note", text: LACKED_MODEL });
    else if (found.keep?.isStated) {
      const offer = { label: say("Recognise it afresh"), take: () => this.dispatch({ type: "forget_design" }) };
      this.tell({
        level: "note",
        text: say("The design stays as it was, though it would now be recognised in another way."),
        offer,
      });
    }
    return found;
  };

  typing: Actions["typing"] = (commit) => {
    const { id } = this.place;
    if (!commit) {
      this.typed = undefined;
      void this.idle
        .then(() => this.shelf.stored)
        .then(() => (this.typed && id === this.place.id) || keepTyped(id, []));
      return;
    }
    const edits: Edit[] = [];
    this.rehearsal = edits;
    try {
      commit();
    } finally {
      this.rehearsal = undefined;
    }
    if (this.sample && edits.length) this.store();
    this.typed = { isKept: keepTyped(id, edits) };
  };

  /** Makes the changes that were being typed when the project was last left. */
  private async takeUpTyping(): Promise<void> {
    const edits = typedIn(this.place.id);
    for (const edit of edits) {
      if ("change" in edit) this.dispatch(edit.change);
      else await this.revise(edit.revision);
    }
    if (edits.length) this.typing(null);
  }

  open: Actions["open"] = (project, step, from) => {
    leaveField();
    this.place = typeof from === "object" ? from : newPlace();
    this.sample = from === "sample" ? project : undefined;
    this.file = new ProjectFile(this.place, this.redraw);
    [this.goBack, this.isFollowing] = [undefined, false];
    this.show(historyOf(project));
    if (!this.sample && this.place.revision === 0) this.store();
    else if (!this.sample) void this.file.recall(project);
    this.go(step);
    void this.takeUpTyping();
  };

  openOver: Actions["openOver"] = (project, step, from) => {
    leaveField();
    const { history, place, sample, file, step: left } = this;
    const isNew = from !== "sample" && !from?.revision;
    this.open(project, step, from);
    if (left === "start" || left === "examples" || history.present.sheet.columns.length === 0) return;
    const opened = this.place;
    this.goBack = () => {
      leaveField();
      if (isNew && this.history.future.length + this.history.past.length === 0) void this.shelf.remove(opened.id);
      Object.assign(this, { place, sample, file, goBack: undefined });
      this.show(history);
      this.go(left);
      void this.follow();
    };
    const text = sample
      ? say("This is a new project.")
      : say("This is a new project. “{title}” is as you left it, on the first screen.", {
          title: titleOf(history.present),
        });
    this.tell({ level: "note", text, offer: { label: say("Go back"), take: this.goBack } });
  };

  follow = async () => {
    const { place } = this;
    const newer = this.sample ? undefined : await this.shelf.newer(place).catch((fault) => void this.refuse(fault));
    if (place !== this.place) return this.project;
    if (newer && this.shelf.isSaved && newer.revision > place.revision) {
      place.revision = newer.revision;
      this.isFollowing = true;
      this.show(reduce(this.history, { type: "replace", project: newer.project }));
    }
    this.redraw();
    return this.project;
  };

  /** Two tabs changed the project in the same instant, and the other came first. */
  private becomeCopy(place: Place): void {
    if (place !== this.place) return;
    const time = new Date().toLocaleTimeString(undefined, { timeStyle: "short" });
    const title = inWords("{title} (copy of {time})", { title: titleOf(this.project), time });
    this.show(amended(this.history, { type: "describe", title }));
    this.store();
    this.mark();
    const text = say(
      `Another tab changed this project at the same moment, so your work here is now “{title}”. Both are on
      the first screen.`,
      { title },
    );
    this.tell({ level: "warning", text });
  }
}
