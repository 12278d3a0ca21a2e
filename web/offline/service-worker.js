// Keeps one whole release for use offline. Online, pages still come from the network, so a new
// release shows at the next load; its worker then takes over and drops the old copy.

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
const SITE = worker.registration.scope;
/** One origin may hold several copies of the site, each with its own caches. */
const CACHE_PREFIX = `semlab ${SITE} `;
const CACHE = CACHE_PREFIX + RELEASE.version;
const FILES = new Set(RELEASE.files.map((path) => new URL(path, SITE).href));
/** The names of these files hold a hash of their content, so no copy is ever stale. */
const ASSETS = `${SITE}assets/`;
/** How long a failing network may keep the reader from the saved copy. */
const PATIENCE_MILLISECONDS = 3000;

worker.addEventListener("install", (event) =>
  event.waitUntil(saveRelease().then(() => worker.skipWaiting())),
);

worker.addEventListener("activate", (event) =>
  event.waitUntil(dropOldReleases().then(() => worker.clients.claim())),
);

worker.addEventListener("fetch", (event) => {
  const { request } = event;
  if (request.method !== "GET") return;
  const address = request.url.replace(/[?#].*/, "").replace(/\/$/, "/index.html");
  if (address.startsWith(ASSETS)) event.respondWith(savedFirst(request, address));
  else if (FILES.has(address)) event.respondWith(networkFirst(request, address));
  if (request.mode === "navigate") event.waitUntil(dropOldReleases());
});

/** All or nothing: if one file fails, the release before stays in charge. */
async function saveRelease() {
  const download = async (/** @type {string} */ address) => {
    const saved = address.startsWith(ASSETS) ? await caches.match(address) : undefined;
    const response =
      saved ?? (await fetch(address, { cache: address.startsWith(ASSETS) ? "default" : "no-cache" }));
    if (!response.ok) throw new Error(`${address} answered ${response.status}`);
    // A copy forgets any redirect, which a browser would refuse as the answer to a navigation.
    return { address, response: new Response(await response.blob(), response) };
  };
  const files = await Promise.all([...FILES].map(download));
  const cache = await caches.open(CACHE);
  await Promise.all(files.map(({ address, response }) => cache.put(address, response)));
}

/** A tab opened before this release still loads parts of its own, and holds a lock to say so. */
async function dropOldReleases() {
  const { installing, waiting } = worker.registration;
  // The other cache may then be the next release, not an old one.
  if (installing || waiting) return;
  const others = (await caches.keys()).filter((name) => name.startsWith(CACHE_PREFIX) && name !== CACHE);
  const { held = [] } = await navigator.locks.query();
  const oldScripts = held.flatMap(({ name = "" }) =>
    name.startsWith(ASSETS) && !FILES.has(name) ? [name] : [],
  );
  for (const cacheName of others) {
    const needed = await Promise.all(oldScripts.map((script) => caches.match(script, { cacheName })));
    if (!needed.some(Boolean)) await caches.delete(cacheName);
  }
}

/** @type {(request: Request, address: string) => Promise<Response>} */
async function savedFirst(request, address) {
  return (await caches.match(address, { ignoreVary: true })) ?? fetch(request);
}

/** @type {(request: Request, address: string) => Promise<Response>} */
async function networkFirst(request, address) {
  const saved = await caches.match(address, { cacheName: CACHE, ignoreVary: true });
  if (!saved) return fetch(request);
  const fresh = fetch(request, { cache: "no-cache" }).then(
    (response) => (response.status >= 500 ? saved : response),
    () => saved,
  );
  return Promise.race([fresh, new Promise((resolve) => setTimeout(resolve, PATIENCE_MILLISECONDS, saved))]);
}
