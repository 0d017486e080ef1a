// Projects in the browser's IndexedDB. Summaries are kept apart, so that listing them reads no data.

export interface Summary {
  id: string;
  title: string;
  /** A few words on what it holds. */
  about: string;
  /** When it was last changed, in milliseconds since 1970. */
  changed: number;
  /** Counts the writes, so that a tab can tell when another has written. */
  revision: number;
  /** How many of the last writes held nothing new of the user's. */
  minorWrites?: number;
  /** What follows the # in the link that it came from. */
  link?: string;
}

/** The last time that a project was saved as a file. */
export interface Filed {
  handle?: FileSystemFileHandle;
  /** The file's own time, by which a change from elsewhere is noticed. */
  modified: number;
  revision: number;
}

const STORES = ["summaries", "files"];

// Not prose: a key of the store.
const filedKey = (id: string) => `${id} filed`;

let opened: Promise<IDBDatabase> | undefined;

function connect(): Promise<IDBDatabase> {
  return new Promise((resolve, reject) => {
    const request = indexedDB.open("runsheet", 1);
    request.onupgradeneeded = () => {
      for (const name of STORES) request.result.createObjectStore(name);
    };
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

const resultOf = <Value>(request: IDBRequest<Value>) =>
  new Promise<Value>((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });

/** All of the work is stored, or none of it. After a failure the next call connects afresh. */
async function transact<Value>(
  mode: IDBTransactionMode,
  work: (summaries: IDBObjectStore, files: IDBObjectStore) => Promise<Value>,
): Promise<Value> {
  try {
    opened ??= connect();
    const transaction = (await opened).transaction(STORES, mode);
    const ended = new Promise((resolve, reject) => {
      transaction.oncomplete = resolve;
      transaction.onabort = () => reject(transaction.error);
    });
    const done = work(transaction.objectStore("summaries"), transaction.objectStore("files"));
    return (await Promise.all([done, ended]))[0];
  } catch (fault) {
    opened = undefined;
    throw fault;
  }
}

export const listStored = () => transact<Summary[]>("readonly", (summaries) => resultOf(summaries.getAll()));

export const readStored = (id: string) =>
  transact("readonly", async (summaries, files) => {
    const summary: Summary | undefined = await resultOf(summaries.get(id));
    return summary && { summary, text: String(await resultOf(files.get(id))) };
  });

/** `summary` has the revision that the writer last saw. Gives the new one, or nothing, with nothing written, when
 * another tab has since written what must not be lost. The user's work may overwrite a minor write. */
export const writeStored = (summary: Summary, text: string, isMinor: boolean) =>
  transact("readwrite", async (summaries, files) => {
    const stored: Summary | undefined = await resultOf(summaries.get(summary.id));
    const { revision: last, minorWrites = 0 } = stored ?? summary;
    const unseen = last - summary.revision;
    if (unseen < 0 || unseen > (isMinor ? 0 : minorWrites)) return undefined;
    files.put(text, summary.id);
    summaries.put({ ...summary, revision: last + 1, minorWrites: isMinor ? minorWrites + 1 : 0 }, summary.id);
    return last + 1;
  });

export const deleteStored = (id: string) =>
  transact("readwrite", async (summaries, files) => {
    summaries.delete(id);
    files.delete(id);
    files.delete(filedKey(id));
  });

export const readFiled = (id: string) =>
  transact<Filed | undefined>("readonly", (_, files) => resultOf(files.get(filedKey(id))));

export const writeFiled = (id: string, filed: Filed) =>
  transact("readwrite", (_, files) => resultOf(files.put(filed, filedKey(id))));
