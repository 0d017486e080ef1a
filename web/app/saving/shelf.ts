// The user's projects. Every change is written at once; what cannot be written stays in memory and is tried again.
import { Refusal } from "../../engine/engine.ts";
import { projectAsText, projectFromText } from "../../project/file.ts";
import type { Project } from "../../project/project.ts";
import { counted } from "../../report/compose.ts";
import { giveWay } from "../shell/give-way.ts";
import { deleteStored, listStored, readStored, type Summary, writeStored } from "./store.ts";

/** Where a project is kept, and the revision of it that this tab last saw. */
export interface Place {
  id: string;
  revision: number;
}

export interface Listed extends Summary {
  unsaved?: boolean;
}

export const newPlace = (): Place => ({ id: crypto.getRandomValues(new Uint32Array(3)).join("-"), revision: 0 });

function summaryOf({ id, revision }: Place, { title, sheet, stages }: Project): Summary {
  const content = stages.at(-1)?.plan.name ?? sheet.columns.map(({ name }) => name).join(", ");
  const about = content ? `${counted(sheet.runs.length, "run")}: ${content.slice(0, 80)}` : "A plan in the making";
  return { id, revision: revision + 1, title, about, changed: Date.now() };
}

export class Shelf {
  /** Why the last write failed, or "". */
  trouble = "";
  /** Counts the times that the list of projects may have changed. */
  edition = 0;
  private readonly waiting = new Map<Place, Project>();
  private writing = false;
  private written = Promise.resolve();

  /** `onCopy` hears that another tab had changed a project, so that its place is now that of a copy. */
  constructor(
    private readonly onChange: () => void,
    private readonly onCopy: () => void,
  ) {}

  get isSaved(): boolean {
    return this.waiting.size === 0;
  }

  keep(place: Place, project: Project): void {
    this.waiting.set(place, project);
    if (!this.writing) this.written = this.writeAll();
  }

  private async write(place: Place, project: Project): Promise<void> {
    await giveWay(project);
    const text = projectAsText(project);
    while (!(await writeStored(summaryOf(place, project), text))) {
      Object.assign(place, newPlace());
      this.onCopy();
    }
    place.revision++;
  }

  private async writeAll(): Promise<void> {
    this.writing = true;
    const failed = new Set<Project>();
    const next = () => [...this.waiting].find(([, project]) => !failed.has(project));
    for (let entry = next(); entry; entry = next()) {
      const [place, project] = entry;
      try {
        await this.write(place, project);
        if (this.waiting.get(place) === project) this.waiting.delete(place);
      } catch (fault) {
        failed.add(project);
        const isFull = fault instanceof DOMException && fault.name === "QuotaExceededError";
        this.trouble = isFull ? "This browser's storage is full" : "This browser does not let Runsheet store anything";
      }
    }
    this.writing = false;
    this.changed();
  }

  private changed(): void {
    if (this.isSaved) this.trouble = "";
    this.edition++;
    this.onChange();
  }

  /** The latest first. */
  async list(): Promise<Listed[]> {
    await this.written;
    const stored = await listStored().catch(() => []);
    const unsaved = [...this.waiting].map(([place, project]) => ({ ...summaryOf(place, project), unsaved: true }));
    const others = stored.filter(({ id }) => !unsaved.some((own) => own.id === id));
    return [...unsaved, ...others.sort((a, b) => b.changed - a.changed)];
  }

  async take(id: string): Promise<{ place: Place; project: Project }> {
    await this.written;
    for (const [place, project] of this.waiting) if (place.id === id) return { place, project };
    const stored = await readStored(id).catch(() => undefined);
    if (!stored) throw new Refusal("That project is not in this browser's storage. Open its file, if you saved one.");
    return { place: { id, revision: stored.summary.revision }, project: projectFromText(stored.text) };
  }

  async remove(id: string): Promise<void> {
    await this.written;
    for (const place of this.waiting.keys()) if (place.id === id) this.waiting.delete(place);
    // What cannot be deleted stays in the list, which shows as much.
    await deleteStored(id).catch(() => {});
    if (!this.writing) this.written = this.writeAll();
  }
}
