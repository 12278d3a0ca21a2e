//! The build script of every language crate: `grammars/<name>/grammar.js` becomes a compiled parser.

use std::path::PathBuf;
use std::{env, fs};

pub use anyhow::Result;
use anyhow::{Context, anyhow};
use tree_sitter_generate::{OptLevel, PARSER_HEADER, generate_parser_for_grammar, load_grammar_file};

pub fn build(names: &[&str]) -> Result<()> {
    // The gallery is embedded by a macro, which cannot tell Cargo about new files.
    println!("cargo:rerun-if-changed=gallery");
    names.iter().try_for_each(|name| compile(name).with_context(|| format!("in the grammar of {name}")))
}

fn compile(name: &str) -> Result<()> {
    let folder = format!("../../grammars/{name}");
    println!("cargo:rerun-if-changed={folder}");
    let grammar = fs::canonicalize(format!("{folder}/grammar.js"))?;
    let json = load_grammar_file(&grammar, Some("native")).map_err(|error| anyhow!("{error}"))?;
    let (_, parser) =
        generate_parser_for_grammar(&json, Some((0, 1, 0)), OptLevel::default(), &mut Vec::new())
            .map_err(|error| anyhow!("{error}"))?;

    let out = PathBuf::from(env::var("OUT_DIR")?).join(name);
    fs::create_dir_all(out.join("tree_sitter"))?;
    fs::write(out.join("tree_sitter/parser.h"), PARSER_HEADER)?;
    fs::write(out.join("parser.c"), parser)?;

    let mut compiler = cc::Build::new();
    compiler.std("c11").warnings(false).include(&out).file(out.join("parser.c"));
    if env::var("TARGET")?.starts_with("wasm32") {
        // Cargo passes this only to a crate that depends on tree-sitter-language directly.
        compiler.include(env::var("DEP_TREE_SITTER_LANGUAGE_WASM_HEADERS")?);
    }
    Ok(compiler.try_compile(&format!("tree-sitter-{name}"))?)
}
