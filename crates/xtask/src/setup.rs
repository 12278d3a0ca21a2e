//! Finds or installs the tools. It never removes a package, and without root it says what to run.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, bail};

use crate::shell::{self, exists, npm, output, run};

pub const TARGET: &str = "wasm32-unknown-unknown";

/// Debian's own Rust, which comes with the source of the standard library.
const DEBIAN_RUST: [&str; 4] = ["rustc-web", "cargo-web", "rust-web-src", "lld-22"];

/// `cargo build` for WebAssembly, with a compiler for Rust and one for tree-sitter's C.
pub fn wasm_cargo() -> Result<Command> {
    let mut command = if has_wasm_target() || add_wasm_target() {
        let mut command = shell::cargo();
        command.arg("build");
        command
    } else {
        debian_cargo()?
    };
    if std::env::var_os("CC_wasm32_unknown_unknown").is_none() {
        let (clang, archiver) = wasm_clang()?;
        command.env("CC_wasm32_unknown_unknown", clang).env("AR_wasm32_unknown_unknown", archiver);
    }
    command.args(["--target", TARGET]);
    Ok(command)
}

fn has_wasm_target() -> bool {
    output("rustc", &["--print", "target-libdir", "--target", TARGET])
        .is_some_and(|path| Path::new(&path).exists())
}

fn add_wasm_target() -> bool {
    !has_debian_rust() && output("rustup", &["target", "add", TARGET]).is_some() && has_wasm_target()
}

fn has_debian_rust() -> bool {
    DEBIAN_RUST.iter().all(|package| {
        output("dpkg-query", &["--show", "--showformat=${db:Status-Status}", package]).as_deref()
            == Some("installed")
    })
}

/// Where rustup cannot fetch the target, the standard library is built from Debian's source.
fn debian_cargo() -> Result<Command> {
    if !has_debian_rust() {
        install(&DEBIAN_RUST)
            .with_context(|| format!("`rustup target add {TARGET}` failed, and so did the fallback"))?;
    }
    let mut command = shell::without_package_variables(Command::new("/usr/bin/cargo"));
    command
        .args(["build", "-Zbuild-std=std,panic_abort"])
        .env("RUSTC", "/usr/bin/rustc")
        .env("RUSTC_BOOTSTRAP", "1")
        .env("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER", "wasm-ld-22")
        // `cargo run` points this at the other compiler's libraries.
        .env_remove("LD_LIBRARY_PATH");
    Ok(command)
}

fn wasm_clang() -> Result<(String, String)> {
    let find = || {
        let homebrew =
            ["/opt/homebrew/opt/llvm/bin/", "/usr/local/opt/llvm/bin/"].map(|folder| (folder, String::new()));
        let versioned = (15..=30).rev().map(|version| ("", format!("-{version}")));
        let places = versioned.chain([("", String::new())]).chain(homebrew);
        places
            .map(|(folder, suffix)| (format!("{folder}clang{suffix}"), format!("{folder}llvm-ar{suffix}")))
            .find(|(clang, archiver)| {
                output(clang, &["--print-targets"]).is_some_and(|targets| targets.contains("wasm32"))
                    && exists(archiver)
            })
    };
    if find().is_none() {
        let advice =
            "tree-sitter needs a clang that targets WebAssembly, and llvm-ar (on macOS: `brew install llvm`)";
        install(&["clang-19", "llvm-19"]).context(advice)?;
    }
    find().context("no clang that targets WebAssembly; name one in CC_wasm32_unknown_unknown")
}

pub fn node_packages() -> Result<()> {
    const STAMP: &str = "node_modules/.semlab-lock.json";
    let lock = fs::read("package-lock.json")?;
    if fs::read(STAMP).ok().as_ref() != Some(&lock) {
        // The package's `prepare` script would start this build again.
        run(npm().args(["ci", "--ignore-scripts", "--include=dev"]))
            .context("Semlab needs Node 20.19 or later, with npm")?;
        fs::write(STAMP, lock)?;
    }
    Ok(())
}

pub fn test_tools() -> Result<()> {
    for (subcommand, component) in [("fmt", "rustfmt"), ("clippy", "clippy")] {
        if output("cargo", &[subcommand, "--version"]).is_none() {
            run(Command::new("rustup").args(["component", "add", component]))?;
        }
    }
    let has_browser = std::env::var_os("CHROMIUM").is_some()
        || ["chromium", "chromium-browser", "google-chrome"].into_iter().any(exists);
    let wanted = [("chromium", has_browser), ("z3", exists("z3"))];
    let missing: Vec<&str> =
        wanted.into_iter().filter(|(_, present)| !present).map(|(package, _)| package).collect();
    if missing.is_empty() { Ok(()) } else { install(&missing) }
}

pub fn maude() -> Result<()> {
    if exists("maude") { Ok(()) } else { install(&["maude"]) }
}

fn install(packages: &[&str]) -> Result<()> {
    let flags = ["install", "--yes", "--no-install-recommends", "--no-remove"];
    if !exists("apt-get") {
        bail!("install your system's counterparts of these Debian packages: {}", packages.join(" "));
    }
    if output("id", &["-u"]).as_deref() != Some("0") {
        let line = [&flags, packages].concat().join(" ");
        bail!(
            "some tools are missing; run this, then try again:\n  sudo apt-get update && sudo apt-get {line}"
        );
    }
    run(Command::new("apt-get").arg("update"))?;
    run(Command::new("apt-get").args(flags).args(packages).env("DEBIAN_FRONTEND", "noninteractive"))
}
