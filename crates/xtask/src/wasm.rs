//! Builds the engine into `web/generated/`.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::Result;
use wasm_bindgen_cli_support::Bindgen;

use crate::setup::{self, TARGET};
use crate::shell::{node, run};

/// Cargo features of `semlab`, each a module: the first visit downloads `fun` alone.
const MODULES: [&str; 2] = ["fun", "all"];

/// Its own folder, because two compilers would rebuild each other's build scripts.
const TARGET_DIR: &str = "target/wasm";

pub fn build(quick: bool) -> Result<()> {
    setup::node_packages()?;
    for module in MODULES {
        let compiled = if quick { compile("all", "wasm-quick")? } else { compile(module, "wasm")? };
        let folder = Path::new("web/generated").join(module);
        Bindgen::new()
            .input_path(compiled)
            .out_name("engine")
            .web(true)?
            .typescript(true)
            .remove_name_section(!quick)
            .remove_producers_section(true)
            .generate(&folder)?;
        if !quick {
            optimise(&folder.join("engine_bg.wasm"))?;
        }
    }
    run(node().arg("web/tools/write-catalog.js"))
}

fn compile(feature: &str, profile: &str) -> Result<PathBuf> {
    let mut cargo = setup::wasm_cargo()?;
    cargo.args(["--package", "semlab-wasm", "--profile", profile, "--target-dir", TARGET_DIR]);
    run(cargo.arg("--features").arg(format!("semlab/{feature}")))?;
    Ok([TARGET_DIR, TARGET, profile, "semlab_wasm.wasm"].iter().collect())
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
    let mut wasm_opt = node();
    wasm_opt.args(["node_modules/binaryen/bin/wasm-opt", "-O1"]).arg(module).arg("-o").arg(&optimised);
    run(wasm_opt.args(FEATURES.map(|feature| format!("--enable-{feature}"))))?;
    Ok(fs::rename(optimised, module)?)
}
