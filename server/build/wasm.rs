//! Compiles the app's islands with a nested cargo.

use std::{
    collections::HashMap,
    env, fs,
    path::{Path, PathBuf},
    process::Command,
};

use anyhow::{Context, Result, ensure};

const TARGET: &str = "wasm32-unknown-unknown";
const SYSTEM_RUSTC: &str = "/usr/bin/rustc";
const SYSTEM_CARGO: &str = "/usr/bin/cargo";

pub enum Toolchain {
    /// The compiler building the server has the target.
    Own,
    /// Debian's compiler builds the standard library from source, and borrows rustup's linker.
    FromSource { linker: PathBuf },
}

impl Toolchain {
    pub fn find() -> Result<Option<Self>> {
        let Some(own) = libraries_of(&env::var("RUSTC")?) else {
            return Ok(None);
        };
        if own.join(TARGET).exists() {
            return Ok(Some(Self::Own));
        }
        let linker = own.join(env::var("HOST")?).join("bin/rust-lld");
        let has_source = libraries_of(SYSTEM_RUSTC)
            .is_some_and(|system| system.join("src/rust/library").exists());
        let usable = has_source && linker.exists() && Path::new(SYSTEM_CARGO).exists();
        Ok(usable.then_some(Self::FromSource { linker }))
    }

    /// The module and its JavaScript glue, by the names that they are served under.
    pub fn build(&self, root: &Path, out: &Path) -> Result<[(String, PathBuf); 2]> {
        // Beside the profiles' folders, so that check, test and release builds share it.
        let target_dir = out
            .ancestors()
            .nth(4)
            .context("OUT_DIR is outside a target folder")?
            .join("islands");
        let status = self
            .cargo()?
            .current_dir(root)
            .args([
                "--package",
                "dayboard-app",
                "--lib",
                "--crate-type",
                "cdylib",
            ])
            .args([
                "--features",
                "hydrate",
                "--target",
                TARGET,
                "--profile",
                "wasm",
                "--target-dir",
            ])
            .arg(&target_dir)
            .status()
            .context("could not start cargo for the WebAssembly build")?;
        ensure!(
            status.success(),
            "the WebAssembly build failed; its errors are above"
        );

        let module = target_dir.join(TARGET).join("wasm/dayboard_app.wasm");
        rerun_if_sources_change(&fs::read_to_string(module.with_extension("d"))?);

        wasm_bindgen_cli_support::Bindgen::new()
            .input_path(module)
            .out_name("dayboard")
            .web(true)?
            .typescript(false)
            .remove_name_section(true)
            .remove_producers_section(true)
            .generate(out)?;
        let (glue, module) = (out.join("dayboard.js"), out.join("dayboard_bg.wasm"));
        let mut numbers = HashMap::new();
        for file in [&glue, &module] {
            fs::write(file, number_imports(fs::read(file)?, &mut numbers))?;
        }
        Ok([
            ("dayboard.js".into(), glue),
            ("dayboard.wasm".into(), module),
        ])
    }

    fn cargo(&self) -> Result<Command> {
        let mut cargo = match self {
            Self::Own => Command::new(env::var("CARGO")?),
            Self::FromSource { .. } => Command::new(SYSTEM_CARGO),
        };
        for (name, _) in
            env::vars_os().filter(|(name, _)| is_for_outer_build(&name.to_string_lossy()))
        {
            cargo.env_remove(name);
        }
        cargo.arg("rustc");
        match self {
            Self::Own => cargo.env("RUSTC", env::var("RUSTC")?),
            Self::FromSource { linker } => cargo
                .env("RUSTC", SYSTEM_RUSTC)
                .env("RUSTC_BOOTSTRAP", "1")
                .env("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER", linker)
                .arg("-Zbuild-std=std,panic_abort"),
        };
        Ok(cargo)
    }
}

/// wasm-bindgen ends each import's name with 16 random digits, which come to 5 KB that no
/// compression can shrink. Numbers of the same length tell the imports apart as well.
fn number_imports(mut bytes: Vec<u8>, numbers: &mut HashMap<Vec<u8>, usize>) -> Vec<u8> {
    for name in bytes.split_mut(|byte| !byte.is_ascii_alphanumeric() && *byte != b'_') {
        let is_import = name.windows(6).any(|part| part == b"__wbg_");
        if let Some(([.., b'_'], hash)) = name.split_last_chunk_mut::<16>()
            && is_import
            && hash.iter().all(u8::is_ascii_hexdigit)
        {
            let next = numbers.len();
            let number = *numbers.entry(hash.to_vec()).or_insert(next);
            hash.copy_from_slice(format!("{number:016}").as_bytes());
        }
    }
    bytes
}

/// Cargo lists what went into the module as a Makefile rule.
fn rerun_if_sources_change(rule: &str) {
    for source in rule.replace("\\ ", "\0").split_whitespace().skip(1) {
        println!("cargo::rerun-if-changed={}", source.replace('\0', " "));
    }
}

fn is_for_outer_build(variable: &str) -> bool {
    let starts = |prefixes: &[&str]| prefixes.iter().any(|prefix| variable.starts_with(prefix));
    starts(&["CARGO", "RUSTC", "RUSTFLAGS", "CLIPPY", "LD_LIBRARY_PATH"])
        && !starts(&[
            "CARGO_HOME",
            "CARGO_REGISTR",
            "CARGO_HTTP",
            "CARGO_NET",
            "CARGO_MAKEFLAGS",
        ])
}

fn libraries_of(rustc: &str) -> Option<PathBuf> {
    let output = Command::new(rustc)
        .args(["--print", "sysroot"])
        .env_remove("LD_LIBRARY_PATH")
        .output()
        .ok()?;
    output
        .status
        .success()
        .then(|| Path::new(String::from_utf8_lossy(&output.stdout).trim()).join("lib/rustlib"))
}
