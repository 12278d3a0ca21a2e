//! `cargo xtask`: installs what is missing, then builds, serves, tests or measures.

mod setup;
mod shell;
mod wasm;

use std::path::Path;

use anyhow::{Result, bail};
use shell::{cargo, npm, run};

const USAGE: &str = "\
cargo xtask serve [--quick] [--port N]   build, then serve the playground on loopback
cargo xtask build [--quick]              write the site to dist/ and the npm package to lib/
cargo xtask test                         run every lint and test
cargo xtask wasm [--quick] [fun | all]   build only the engine, or one module of it, into web/generated/
cargo xtask bench [FOLDER] [MEASURE...]  build, then measure beside the peers (docs/performance.md)

--quick builds a larger, slower engine in a fraction of the time.";

fn main() -> Result<()> {
    let mut arguments: Vec<String> = std::env::args().skip(1).collect();
    let quick = arguments.iter().any(|argument| argument == "--quick");
    arguments.retain(|argument| argument != "--quick");
    let started_in = std::env::current_dir()?;
    std::env::set_current_dir(shell::root()?)?;
    match arguments.split_first().map(|(task, rest)| (task.as_str(), rest)) {
        Some(("wasm", [])) => wasm::build(quick),
        Some(("wasm", [module])) if wasm::MODULES.contains(&module.as_str()) => {
            wasm::build_module(module, quick)
        }
        Some(("bench", choices)) if !quick => bench(choices, &started_in),
        Some(("build", [])) => build(quick),
        Some(("serve", flags)) => {
            build(quick)?;
            run(shell::node().arg("bin/semlab-playground.js").args(flags))
        }
        Some(("test", [])) => test(),
        _ => bail!("usage:\n{USAGE}"),
    }
}

fn build(quick: bool) -> Result<()> {
    wasm::build(quick)?;
    run(npm().args(["run", "build"]))
}

/// The harness runs where the user stands, so that a relative FOLDER means what they typed.
fn bench(choices: &[String], started_in: &Path) -> Result<()> {
    if choices.iter().any(|choice| started_in.join(choice).join("../reference/maude").is_dir()) {
        setup::maude()?;
    }
    build(false)?;
    run(shell::node().arg(shell::root()?.join("bench/main.js")).args(choices).current_dir(started_in))
}

fn test() -> Result<()> {
    setup::test_tools()?;
    run(cargo().args(["fmt", "--all", "--check"]))?;
    run(cargo().args(["clippy", "--workspace", "--all-targets", "--locked", "--", "--deny", "warnings"]))?;
    run(cargo().args(["test", "--workspace", "--locked"]))?;
    build(false)?;
    run(npm().args(["run", "lint"]))?;
    run(npm().arg("test"))
}
