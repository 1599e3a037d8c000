//! Builds the stylesheet, the scripts and the WebAssembly half, compresses them, and embeds them.

#[path = "build/embed.rs"]
mod embed;
#[path = "build/npm.rs"]
mod npm;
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
/// or the npm packages.
const REQUIRE_WASM: &str = "DAYBOARD_REQUIRE_WASM";
/// Set by `scripts/dev`, to the code that reloads an open tab.
const DEV_SCRIPT: &str = "DAYBOARD_DEV_SCRIPT";

fn main() -> Result<()> {
    let server = PathBuf::from(env::var("CARGO_MANIFEST_DIR")?);
    let root = server
        .parent()
        .context("the server crate is outside its workspace")?;
    let out = PathBuf::from(env::var("OUT_DIR")?);
    println!("cargo::rerun-if-env-changed={DEV_SCRIPT}");
    // Clippy has a build script of its own, and makes no program.
    if cfg!(clippy) {
        return embed::write(Vec::new(), false, &out);
    }
    let inputs = [
        "style",
        "public",
        "editor/src",
        "package-lock.json",
        "Cargo.lock",
        "app/Cargo.toml",
    ];
    for input in inputs {
        println!("cargo::rerun-if-changed={}", root.join(input).display());
    }

    let mut files = Vec::new();
    let packages = npm::Packages::find(root, &out)?;
    match &packages {
        Some(packages) => {
            let editor = packages.minify(&root.join("editor/src/main.ts"), &["--bundle"])?;
            let teams = fs::read(packages.0.join(npm::TEAMS_LIBRARY))?;
            files.extend([("editor.js".into(), editor), ("teams-js.js".into(), teams)]);
        }
        None => go_without(
            "the npm packages, so icons are plain characters, the studio is a plain form and \
             Teams cannot sign in",
            "the npm packages could not be installed. Install Node.js and npm, and run `npm ci`",
            &out,
        )?,
    }

    let stylesheet = out.join("dayboard.css");
    fs::write(
        &stylesheet,
        styles::bundle(&root.join("style"), packages.as_ref())?,
    )?;
    let mut sources = vec![("dayboard.css".to_owned(), stylesheet)];
    for entry in fs::read_dir(root.join("public"))? {
        let entry = entry?;
        sources.push((entry.file_name().to_string_lossy().into(), entry.path()));
    }

    let toolchain = wasm::Toolchain::find()?;
    match &toolchain {
        Some(toolchain) => sources.extend(toolchain.build(root, &out)?),
        None => go_without(
            "WebAssembly, so pages have no behaviour in the browser, and forms and links work as \
             plain pages",
            "no compiler for WebAssembly was found. Run `rustup target add \
             wasm32-unknown-unknown`, or on Debian install rustc-web, cargo-web and rust-web-src",
            &out,
        )?,
    }

    for (name, path) in sources {
        let (name, mut bytes) = match (name.rsplit_once('.'), &packages) {
            (Some((_, "css" | "js")), Some(packages)) => (name, packages.minify(&path, &[])?),
            (Some((stem, "ts")), Some(packages)) => {
                (format!("{stem}.js"), packages.minify(&path, &[])?)
            }
            (Some((_, "ts")), None) => continue,
            _ => (name, fs::read(path)?),
        };
        if name == "dayboard.js" {
            bytes.extend(env::var(DEV_SCRIPT).unwrap_or_default().bytes());
        }
        files.push((name, bytes));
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
