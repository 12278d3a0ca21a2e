//! Builds the engine into `web/generated/`.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::Result;
use wasm_bindgen_cli_support::Bindgen;

use crate::setup::{self, TARGET};
use crate::shell::{node, run};

/// The first visit downloads `fun` alone.
pub const MODULES: [&str; 2] = ["fun", "all"];

/// `fun` is made as small as can be, which halves the speed of the reference machine. `all` need not be.
/// The level of `semlab-wasm` is also that of the link-time optimiser.
const QUICKER_IN_ALL: [(&str, &str); 6] = [
    ("semlab-fun", "3"),
    ("semlab-base", "3"),
    ("dashu-int", "3"),
    ("talc", "3"),
    ("tree-sitter", "'s'"),
    ("semlab-wasm", "3"),
];

/// Its own folder, because two compilers would rebuild each other's build scripts.
const TARGET_DIR: &str = "target/wasm";

pub fn build(quick: bool) -> Result<()> {
    for module in MODULES {
        build_module(module, quick)?;
    }
    run(node().arg("web/tools/write-catalog.js"))
}

pub fn build_module(module: &str, quick: bool) -> Result<()> {
    setup::node_packages()?;
    let package = if module == "fun" && !quick { "semlab-wasm-first" } else { "semlab-wasm" };
    let compiled = compile(package, if quick { "wasm-quick" } else { "wasm" })?;
    let folder = Path::new("web/generated").join(module);
    // What the folder was made from, and by what.
    let modified = |path: &Path| fs::metadata(path)?.modified();
    let origin = format!(
        "{:?}",
        (&compiled, keeps_names(), modified(&compiled)?, modified(&std::env::current_exe()?)?)
    );
    let stamp = folder.join("origin.txt");
    if fs::read_to_string(&stamp).is_ok_and(|kept| kept == origin) {
        return Ok(());
    }
    fs::create_dir_all(&folder)?;
    fs::write(&stamp, "")?;
    Bindgen::new()
        .input_path(compiled)
        .out_name("engine")
        .web(true)?
        .typescript(true)
        .remove_name_section(!quick && !keeps_names())
        .remove_producers_section(true)
        .generate(&folder)?;
    if !quick {
        optimise(&folder.join("engine_bg.wasm"))?;
    }
    Ok(fs::write(stamp, origin)?)
}

fn compile(package: &str, profile: &str) -> Result<PathBuf> {
    let mut cargo = setup::wasm_cargo()?;
    cargo.args(["--package", package, "--profile", profile, "--target-dir", TARGET_DIR]);
    if (package, profile) == ("semlab-wasm", "wasm") {
        for (package, level) in QUICKER_IN_ALL {
            cargo.args(["--config", &format!("profile.wasm.package.{package}.opt-level={level}")]);
        }
    }
    run(&mut cargo)?;
    Ok([TARGET_DIR, TARGET, profile, &format!("{}.wasm", package.replace('-', "_"))].iter().collect())
}

/// For a profiler.
fn keeps_names() -> bool {
    std::env::var_os("SEMLAB_WASM_NAMES").is_some()
}

fn optimise(module: &Path) -> Result<()> {
    const FEATURES: [&str; 6] = [
        "bulk-memory",
        "multivalue",
        "mutable-globals",
        "nontrapping-float-to-int",
        "reference-types",
        "sign-ext",
    ];
    let optimised = module.with_extension("optimised");
    // Higher levels take many times as long, and the module compresses no better.
    let mut wasm_opt = node();
    wasm_opt.args(["node_modules/binaryen/bin/wasm-opt", "-O1"]).arg(module).arg("-o").arg(&optimised);
    wasm_opt.args(keeps_names().then_some("--debuginfo"));
    run(wasm_opt.args(FEATURES.map(|feature| format!("--enable-{feature}"))))?;
    Ok(fs::rename(optimised, module)?)
}
