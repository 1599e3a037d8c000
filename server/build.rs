//! Builds the stylesheet, the editor and the WebAssembly half, compresses them, and embeds them.

#[path = "build/editor.rs"]
mod editor;
#[path = "build/embed.rs"]
mod embed;
#[path = "build/styles.rs"]
mod styles;
#[path = "build/wasm.rs"]
mod wasm;

use std::{
    env, fs,
    path::{Path, PathBuf},
};

use anyhow::{Context, Result, bail};

/// Set by the project's scripts, which must not settle for a build without WebAssembly
/// or the editor.
const REQUIRE_WASM: &str = "DAYBOARD_REQUIRE_WASM";

fn main() -> Result<()> {
    let server = PathBuf::from(env::var("CARGO_MANIFEST_DIR")?);
    let root = server
        .parent()
        .context("the server crate is outside its workspace")?;
    let out = PathBuf::from(env::var("OUT_DIR")?);
    let inputs = [
        "style",
        "public",
        "editor/src",
        "package-lock.json",
        "Cargo.lock",
        "app/Cargo.toml",
        "app/src/lib.rs",
        "app/src/islands",
    ];
    for input in inputs {
        println!("cargo::rerun-if-changed={}", root.join(input).display());
    }

    let mut files = vec![(
        "dayboard.css".to_owned(),
        styles::bundle(&root.join("style"))?.into_bytes(),
    )];
    for entry in fs::read_dir(root.join("public"))? {
        let entry = entry?;
        files.push((
            entry.file_name().to_string_lossy().into_owned(),
            fs::read(entry.path())?,
        ));
    }

    match editor::bundle(root, &out)? {
        Some(bundle) => {
            files.push(("editor.js".to_owned(), bundle));
            let teams = editor::teams_library(root, &out)?;
            files.extend(teams.map(|library| ("teams-js.js".to_owned(), library)));
        }
        None => go_without(
            "the code editor and teams-js, so the studio is a plain form and Teams cannot sign in",
            "their npm packages could not be installed. Install Node.js and npm, and run `npm ci`",
            &out,
        )?,
    }

    let toolchain = wasm::Toolchain::find()?;
    match &toolchain {
        Some(toolchain) => files.extend(toolchain.build(root, &out)?),
        None => go_without(
            "hydration, so person cards open as pages",
            "no compiler for WebAssembly was found. Run `rustup target add \
             wasm32-unknown-unknown`, or on Debian install rustc-web, cargo-web and rust-web-src",
            &out,
        )?,
    }
    embed::write(files, toolchain.is_some(), &out)
}

fn go_without(what: &str, cause: &str, out: &Path) -> Result<()> {
    if env::var_os(REQUIRE_WASM).is_some() {
        bail!("{REQUIRE_WASM} asks for a complete build, but {cause}");
    }
    println!("cargo::warning=Building without {what}: {cause}");
    // A file that does not exist makes the next build look for the missing tool again.
    println!(
        "cargo::rerun-if-changed={}",
        out.join("missing-tool").display()
    );
    Ok(())
}
