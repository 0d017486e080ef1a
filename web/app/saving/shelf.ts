// The user's projects. Every change is written at once; what cannot be written stays in memory and is tried again.

import { Refusal } from "../../engine/engine.ts";
import { inWords, plainText } from "../../language/plain.ts";
import { say } from "../../language/say.ts";
import { projectAsText, projectFromText } from "../../project/file.ts";
import type { Project } from "../../project/project.ts";
import { giveWay } from "../shell/give-way.ts";
import { deleteStored, listStored, readStored, type Summary, writeStored } from "./store.ts";
import { keepTyped } from "./typed.ts";

/** Where a project is kept, and the revision of it that this tab last saw. */
export interface Place {
  id: string;
  revision: number;
  /** What follows the # in the link that it came from. */
  link?: string;
  /** Another tab has deleted it. */
  isDeleted?: boolean;
}

export interface Listed extends Summary {
  unsaved?: boolean;
}

export interface ShelfEvents {
  changed(): void;
  /** Another tab had changed the project first, so its place is now that of a copy. */
  copied(place: Place): void;
  /** Another tab has written or deleted something. */
  outrun(): void;
}

export const newPlace = (): Place => ({ id: crypto.getRandomValues(new Uint32Array(3)).join("-"), revision: 0 });

function summaryOf({ id, revision, link }: Place, { title, sheet, stages }: Project): Summary {
  const content = stages.at(-1)?.plan.name ?? sheet.columns.map(({ name }) => name).join(", ");
  const runs = sheet.runs.length;
  const about = content
    ? inWords("{runs, plural, one {# run} other {# runs}}: {content}", {
        runs,
        content: plainText(content).slice(0, 80),
      })
    : inWords("A plan in the making");
  return { id, revision, title, about, changed: Date.now(), link };
}

interface Waiting {
  project: Project;
  /** It holds nothing of the user's that is new, so it gives way to another tab's work. */
  isMinor: boolean;
}

export class Shelf {
  /** Why the last write failed: the storage is full, or the browser allows none. */
  trouble: "" | "full" | "denied" = "";
  /** Counts the times that the list of projects may have changed. */
  edition = 0;
  /** Whether the browser has promised not to clear the storage to make room. Undefined until it has been asked. */
  isPersistent: boolean | undefined;
  /** Settles when all that can be written has been. */
  stored = Promise.resolve();
  private readonly waiting = new Map<Place, Waiting>();
  private readonly tabs = new BroadcastChannel("runsheet");
  private writing = false;

  constructor(private readonly events: ShelfEvents) {
    this.tabs.onmessage = () => {
      this.changed();
      if (!document.hidden) events.outrun();
    };
  }

  get isSaved(): boolean {
    return this.waiting.size === 0;
  }

  keep(place: Place, project: Project, isMinor = false): void {
    this.waiting.set(place, { project, isMinor: isMinor && (this.waiting.get(place)?.isMinor ?? true) });
    if (!this.writing) this.stored = this.writeAll();
  }

  private async write(place: Place, { project, isMinor }: Waiting): Promise<void> {
    await giveWay(project);
    const text = projectAsText(project);
    const attempt = () => writeStored(summaryOf(place, project), text, isMinor);
    let revision = await attempt();
    for (; revision === undefined; revision = await attempt()) {
      if (isMinor) return void setTimeout(this.events.outrun);
      Object.assign(place, newPlace(), { link: undefined });
      this.events.copied(place);
    }
    place.revision = revision;
    place.isDeleted = false;
    this.tabs.postMessage(place.id);
    if (this.isPersistent === undefined) void this.askToPersist();
  }

  private async askToPersist(): Promise<void> {
    this.isPersistent = false;
    this.isPersistent = (await navigator.storage?.persist?.().catch(() => false)) ?? false;
    this.events.changed();
  }

  private async writeAll(): Promise<void> {
    this.writing = true;
    const failed = new Set<Waiting>();
    const next = () => [...this.waiting].find(([, each]) => !failed.has(each));
    for (let entry = next(); entry; entry = next()) {
      const [place, each] = entry;
      try {
        await this.write(place, each);
        if (this.waiting.get(place) === each) this.waiting.delete(place);
      } catch (fault) {
        failed.add(each);
        const isFull = fault instanceof DOMException && fault.name === "QuotaExceededError";
        this.trouble = isFull ? "full" : "denied";
      }
    }
    this.writing = false;
    this.changed();
  }

  private changed(): void {
    if (this.isSaved) this.trouble = "";
    this.edition++;
    this.events.changed();
  }

  /** The latest first. */
  async list(): Promise<Listed[]> {
    await this.stored;
    const stored = await listStored().catch(() => []);
    const unsaved = [...this.waiting].map(([place, { project }]) => ({ ...summaryOf(place, project), unsaved: true }));
    const others = stored.filter(({ id }) => !unsaved.some((own) => own.id === id));
    return [...unsaved, ...others.sort((a, b) => b.changed - a.changed)];
  }

  async take(id: string): Promise<{ place: Place; project: Project }> {
    await this.stored;
    for (const [place, { project }] of this.waiting) if (place.id === id) return { place, project };
    const stored = await readStored(id).catch(() => undefined);
    if (!stored)
      throw new Refusal(say("That project is not in this browser's storage. Open its file, if you saved one."));
    const { revision, link } = stored.summary;
    return { place: { id, revision, link }, project: projectFromText(stored.text) };
  }

  /** The project as another tab has since written it. If one has deleted it, the place is marked so. */
  async newer(place: Place): Promise<{ revision: number; project: Project } | undefined> {
    await this.stored;
    const { revision } = place;
    const listed = revision || place.isDeleted ? await listStored().catch(() => undefined) : undefined;
    if (!listed || !this.isSaved || revision !== place.revision) return undefined;
    const summary = listed.find(({ id }) => id === place.id);
    place.isDeleted = !summary;
    if (!summary) place.revision = 0;
    if (!summary || summary.revision === revision) return undefined;
    const taken = await this.take(place.id);
    return { revision: taken.place.revision, project: taken.project };
  }

  async remove(id: string): Promise<void> {
    await this.stored;
    for (const place of this.waiting.keys()) if (place.id === id) this.waiting.delete(place);
    keepTyped(id, []);
    // What cannot be deleted stays in the list, which shows as much.
    await deleteStored(id).catch(() => {});
    this.tabs.postMessage(id);
    if (!this.writing) this.stored = this.writeAll();
  }
}
