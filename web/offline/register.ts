/**
 * Makes the site work offline. Call it once the first result is on screen: the service worker
 * then downloads the rest of the site, which must not compete with the first load.
 */
export function registerOffline(): void {
  if (!import.meta.env.PROD) return;
  const register = async () => navigator.serviceWorker.register(new URL("service-worker.js", location.href));
  // Without a secure origin, or with storage blocked, the site simply needs the network.
  register().catch(() => {});
}
