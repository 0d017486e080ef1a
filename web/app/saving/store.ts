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

/** Writes nothing, and gives false, when the stored project is not the revision before this one. */
export const writeStored = (summary: Summary, text: string) =>
  transact("readwrite", async (summaries, files) => {
    const stored: Summary | undefined = await resultOf(summaries.get(summary.id));
    if (stored && stored.revision !== summary.revision - 1) return false;
    files.put(text, summary.id);
    summaries.put(summary, summary.id);
    return true;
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
