// The engine in a worker. The worker holds nothing but a cache, so it is simply replaced to stop it or when it crashes.
import { say } from "../language/say.ts";
import { type Engine, engineOver, Refusal, type Reply } from "./engine.ts";
import { type QueuedEngine, queued } from "./queue.ts";

/** Work that nobody waits for gets this long to finish, since that keeps the worker's cache. */
const GRACE_MS = 300;

class Crash extends Error {}

export type WorkerLike = Pick<Worker, "postMessage" | "terminate" | "onmessage" | "onerror">;

function connect(worker: WorkerLike) {
  const waiting: { resolve(reply: Reply): void; reject(reason: unknown): void }[] = [];
  let ended: unknown;
  const end = (reason: unknown) => {
    ended = reason;
    worker.terminate();
    for (const { reject } of waiting.splice(0)) reject(reason);
  };
  worker.onmessage = ({ data }) => ("crash" in data ? end(new Crash(data.crash)) : waiting.shift()?.resolve(data));
  worker.onerror = (event) => end(new Crash(event.message));
  const send = (name: string, request: unknown) =>
    new Promise<Reply>((resolve, reject) => {
      if (ended) return reject(ended);
      waiting.push({ resolve, reject });
      worker.postMessage({ name, request });
    });
  return { engine: engineOver(send), end };
}

/** A call that crashes the worker is tried once more in a new one, and then refused. */
export function remoteEngine(spawn: () => WorkerLike): QueuedEngine {
  let live = connect(spawn());
  const engine: Engine = {
    async call(name, request, table) {
      for (let attempt = 1; ; attempt++) {
        try {
          return await live.engine.call(name, request, table);
        } catch (fault) {
          if (!(fault instanceof Crash)) throw fault;
          live = connect(spawn());
          if (attempt === 2) {
            console.error(fault);
            throw new Refusal(say("The calculation failed. Your data are safe. Try a smaller model."));
          }
        }
      }
    },
  };
  return queued(engine, (call) => {
    const timer = setTimeout(() => {
      live.end(new DOMException("The work was stopped.", "AbortError"));
      live = connect(spawn());
    }, GRACE_MS);
    call.catch(() => {}).finally(() => clearTimeout(timer));
  });
}
