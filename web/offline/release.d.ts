/** `web/tools/write-service-worker.js` puts this before the service worker's source. */
declare const RELEASE: { version: string; files: string[] };
