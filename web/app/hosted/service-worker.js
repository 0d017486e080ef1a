// @ts-nocheck: a service worker's globals clash with the page's.
// Keeps the hosted page for use with no network. The page is one file, so there are never two versions' parts to mix:
// a visit gets the newest that can be had, and a page that is open is left alone.
const VERSION = "%version%";
const FAMILY = `runsheet ${registration.scope} `;
const CACHE = FAMILY + VERSION;
const FILES = ["./", "manifest.webmanifest", "icon.svg"].map((name) => new URL(name, registration.scope).href);

/** On a poor connection the kept page is used after this long. */
const PATIENCE_MS = 3000;

async function install() {
  const cache = await caches.open(CACHE);
  await cache.addAll(FILES.map((file) => new Request(file, { cache: "no-cache" })));
  await skipWaiting();
}

async function activate() {
  for (const name of await caches.keys()) if (name.startsWith(FAMILY) && name !== CACHE) await caches.delete(name);
  await clients.claim();
}

async function newestOf(file) {
  const kept = await caches.match(file, { cacheName: CACHE });
  const options = { cache: "no-cache", redirect: "manual" };
  if (!kept) return fetch(file, options);
  const late = new AbortController();
  const timer = setTimeout(() => late.abort(), PATIENCE_MS);
  try {
    const fresh = await fetch(file, { ...options, signal: late.signal });
    // A connection may stall or break after the headers, so the new page is used only once all of it is here.
    return fresh.ok ? new Response(await fresh.arrayBuffer(), fresh) : kept;
  } catch {
    return kept;
  } finally {
    clearTimeout(timer);
  }
}

addEventListener("install", (event) => event.waitUntil(install()));
addEventListener("activate", (event) => event.waitUntil(activate()));
addEventListener("fetch", (event) => {
  const file = event.request.url.replace(/[?#].*/s, "").replace(/index\.html$/, "");
  if (FILES.includes(file)) event.respondWith(newestOf(file));
});
