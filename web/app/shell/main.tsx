import { render } from "preact";
import { remoteEngine } from "../../engine/remote.ts";
import { App } from "./app.tsx";
import { keepForOffline } from "../saving/offline.ts";
import { spawnWorker } from "./workers.ts";

render(<App engine={remoteEngine(spawnWorker)} />, document.getElementById("app") ?? document.body);
keepForOffline();
