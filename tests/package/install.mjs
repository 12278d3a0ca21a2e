// Installs the last commit from a git URL, outside the checkout: `npm run test:install`.
// These are whole builds. They share only the download caches of npm and cargo, and a folder of
// compiled crates.io dependencies; all of Semlab's own code is compiled anew from the clone.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import {
  announcedAddress,
  CHECKOUT,
  run,
  runScript,
  SCOPING_PROGRAM,
  scratchFolder,
  userEnvironment,
} from "./support.js";

const commit = run(CHECKOUT, "git", ["rev-parse", "HEAD"]).trim();
const env = { ...userEnvironment, CARGO_TARGET_DIR: join(CHECKOUT, "target/install") };

/** A project folder, and the URL of a repository that holds what is committed and nothing else. */
function prepare(context) {
  const [project, repository] = [scratchFolder(), scratchFolder()];
  context.after(() => [project, repository].map((folder) => folder.remove()));
  run(repository.path, "git", ["init", "--bare", "--initial-branch=main"]);
  run(repository.path, "git", ["fetch", "--update-shallow", CHECKOUT, `${commit}:refs/heads/main`]);
  return { project: project.path, url: pathToFileURL(repository.path).href };
}

test("cargo install --git gives the command", (context) => {
  const { project, url } = prepare(context);
  run(project, "cargo", ["install", "--locked", "--git", url, "--root", project, "semlab-cli"], env);
  writeFileSync(join(project, "k.fun"), SCOPING_PROGRAM);
  assert.equal(
    run(project, join(project, "bin/semlab"), ["run", "k.fun", "--scoping", "dynamic"]).trim(),
    "2",
  );
});

test("npm install from a git URL builds the package", async (context) => {
  const { project, url } = prepare(context);
  writeFileSync(join(project, "package.json"), '{"private": true}');
  run(project, "npm", ["install", "--prefer-offline", "--no-audit", `git+${url}`], env);
  const request = JSON.stringify({ language: "fun", job: "run", source: SCOPING_PROGRAM });
  assert.equal(runScript(project, `console.log(JSON.stringify(await evaluate(${request})))`).value, "1");

  const server = spawn(join(project, "node_modules/.bin/semlab-playground"), ["--port", "0"]);
  context.after(() => server.kill());
  const address = await announcedAddress(server);
  assert.match(await (await fetch(address)).text(), /<title>[^<]*Semlab/);
  assert.equal((await fetch(`${address}semlab-widget.js`)).status, 200);
});
