// The project's file on the user's disk. Where the browser allows, the same file is written each time.
import { inWords } from "../../language/plain.ts";
import { projectAsFile } from "../../project/handing-on.ts";
import type { Project } from "../../project/project.ts";
import { download, fileStem } from "../controls/download.ts";
import type { Place } from "./shelf.ts";
import { readFiled, writeFiled } from "./store.ts";

/** In milliseconds. */
const QUICKEST_PERSON = 300;

const TYPE = "application/octet-stream";

/** The parts of the File System Access API that TypeScript does not know. */
type Handle = FileSystemFileHandle & { requestPermission?(wanted: { mode: "readwrite" }): Promise<PermissionState> };
const system = window as { showSaveFilePicker?(options: object): Promise<Handle> };

export const canRewrite = () => system.showSaveFilePicker !== undefined;

const nameOf = ({ title }: Project) => `${fileStem(title)}.runsheet`;

export class ProjectFile {
  /** The project as it was when it was last in a file. */
  filed: Project | undefined;
  private handle: Handle | undefined;
  private modified = 0;

  constructor(
    private readonly place: Place,
    private readonly redraw: () => void,
  ) {}

  /** Of the file that will be written again, or "". */
  get name(): string {
    return this.handle?.name ?? "";
  }

  /** `project` is the one that has just been taken from this place. */
  async recall(project: Project): Promise<void> {
    const { id, revision } = this.place;
    const known = await readFiled(id).catch(() => undefined);
    if (!known) return;
    [this.handle, this.modified] = [known.handle, known.modified];
    if (known.revision === revision) this.filed = project;
    this.redraw();
  }

  /** A change that is not the user's leaves nothing new to save. */
  carry(before: Project, after: Project): void {
    if (this.filed === before) this.filed = after;
  }

  private async remember(project: Project): Promise<void> {
    this.filed = project;
    this.redraw();
    const { handle, modified, place } = this;
    // Without this record the file is only asked for again.
    await writeFiled(place.id, { handle, modified, revision: place.revision }).catch(() => {});
  }

  download(project: Project): Promise<void> {
    download(nameOf(project), projectAsFile(project), TYPE);
    return this.remember(project);
  }

  /** The file written before, unless it has gone, may not be written, or has been changed by something else. */
  private async sameFile(): Promise<Handle | undefined> {
    const { handle } = this;
    if (!handle || (await handle.requestPermission?.({ mode: "readwrite" })) === "denied") return undefined;
    const file = await handle.getFile().catch(() => undefined);
    return file?.lastModified === this.modified ? handle : undefined;
  }

  /** Gives the name of the file that was written; "" after a download, or when the user thought better of it. */
  async save(project: Project): Promise<string> {
    let handle = await this.sameFile();
    const asked = performance.now();
    try {
      const types = [{ description: inWords("Runsheet project"), accept: { [TYPE]: [".runsheet"] } }];
      handle ??= await system.showSaveFilePicker?.({ suggestedName: nameOf(project), types });
    } catch (fault) {
      // A browser that may show no dialog answers as if it had been cancelled, but sooner than a person could.
      const isCancelled = fault instanceof DOMException && fault.name === "AbortError";
      if (isCancelled && performance.now() - asked > QUICKEST_PERSON) return "";
    }
    if (!handle) return this.download(project).then(() => "");
    const stream = await handle.createWritable();
    await stream.write(projectAsFile(project));
    await stream.close();
    [this.handle, this.modified] = [handle, (await handle.getFile()).lastModified];
    await this.remember(project);
    return handle.name;
  }
}
