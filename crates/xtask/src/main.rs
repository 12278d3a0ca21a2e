//! `cargo xtask`: installs what is missing, then builds, serves or tests.

mod setup;
mod shell;
mod wasm;

use anyhow::{Result, bail};
use shell::{cargo, npm, run};

const USAGE: &str = "\
cargo xtask serve [--quick] [--port N]   build, then serve the playground on loopback
cargo xtask build [--quick]              write the site to dist/ and the npm package to lib/
cargo xtask test                         run every lint and test
cargo xtask wasm [--quick]               build only the engine, into web/generated/

--quick builds a larger, slower engine in a fraction of the time.";

fn main() -> Result<()> {
    let mut arguments: Vec<String> = std::env::args().skip(1).collect();
    let quick = arguments.iter().any(|argument| argument == "--quick");
    arguments.retain(|argument| argument != "--quick");
    std::env::set_current_dir(shell::root()?)?;
    match arguments.split_first().map(|(task, rest)| (task.as_str(), rest)) {
        Some(("wasm", [])) => wasm::build(quick),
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

fn test() -> Result<()> {
    setup::test_tools()?;
    run(cargo().args(["fmt", "--all", "--check"]))?;
    run(cargo().args(["clippy", "--workspace", "--all-targets", "--locked", "--", "--deny", "warnings"]))?;
    run(cargo().args(["test", "--workspace", "--locked"]))?;
    build(false)?;
    run(npm().args(["run", "lint"]))?;
    run(npm().arg("test"))
}
