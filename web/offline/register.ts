let registered = false;

/**
 * Makes the site work offline. Call it once the first result is on screen: the service worker
 * then downloads the rest of the site, which must not compete with the first load.
 */
export function registerOffline(): void {
  if (!import.meta.env.PROD || registered) return;
  registered = true;
  // Without a secure origin, or with storage blocked, the site simply needs the network.
  register().catch(() => {});
}

async function register(): Promise<void> {
  const registration = await navigator.serviceWorker.register(new URL("service-worker.js", location.href));
  await Promise.all([
    // Held until the tab closes, it tells a later release's worker to keep this one's files.
    navigator.locks.request(import.meta.url, { mode: "shared" }, () => new Promise(() => {})),
    // A browser looks for a new release by itself, but in its own time.
    registration.active && registration.update(),
  ]);
}
