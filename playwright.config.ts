import { defineConfig } from "@playwright/test";
import { launchOptions } from "./tests/browser/chromium.js";

const port = process.env.SEMLAB_TEST_PORT ?? "4173";
const baseURL = `http://127.0.0.1:${port}/`;

export default defineConfig({
  testDir: "tests",
  testMatch: "**/*.spec.{js,ts}",
  fullyParallel: true,
  workers: 2,
  forbidOnly: Boolean(process.env.CI),
  reporter: "list",
  // Generous, since no test is about speed and the machine may be busy.
  timeout: 180_000,
  expect: { timeout: 45_000 },
  use: { baseURL, launchOptions },
  webServer: { command: `node bin/semlab-playground.js --port ${port}`, url: baseURL },
});
