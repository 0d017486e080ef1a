import { render } from "preact";
import { remoteEngine } from "../../engine/remote.ts";
import { keepForOffline } from "../saving/offline.ts";
import { App } from "./app.tsx";
import { applyLocale } from "./languages.ts";
import { spawnWorker } from "./workers.ts";

const engine = remoteEngine(spawnWorker);
applyLocale().finally(() => render(<App engine={engine} />, document.getElementById("app") ?? document.body));
addEventListener("languagechange", applyLocale);
keepForOffline();
