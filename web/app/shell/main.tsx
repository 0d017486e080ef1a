import { render } from "preact";
import { remoteEngine } from "../../engine/remote.ts";
import { keepForOffline } from "../saving/offline.ts";
import { App } from "./app.tsx";
import { spawnWorker } from "./workers.ts";

render(<App engine={remoteEngine(spawnWorker)} />, document.getElementById("app") ?? document.body);
keepForOffline();
