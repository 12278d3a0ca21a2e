// How the tests and the benchmark start the system's Chromium.

import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

const NAMES = ["chromium", "chromium-browser", "google-chrome"];
const folders = (process.env.PATH ?? "").split(delimiter);
const onPath = NAMES.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);

export const launchOptions = {
  // With neither, Playwright looks for a browser of its own.
  executablePath: process.env.CHROMIUM ?? onPath,
  args: [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--no-first-run",
  ],
};
