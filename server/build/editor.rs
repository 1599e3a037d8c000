//! What comes from npm: the studio's editor, bundled with esbuild, and the library for Teams.

use std::{
    fs,
    hash::{DefaultHasher, Hash, Hasher},
    path::{Path, PathBuf},
    process::{Command, Stdio},
};

use anyhow::{Context, Result, ensure};

const TEAMS_LIBRARY: &str = "@microsoft/teams-js/dist/umd/MicrosoftTeams.min.js";
const NPM: &str = if cfg!(windows) { "npm.cmd" } else { "npm" };
const ESBUILD: &str = if cfg!(windows) {
    ".bin/esbuild.cmd"
} else {
    ".bin/esbuild"
};

/// `None` if the npm packages are not there and cannot be installed.
pub fn bundle(root: &Path, out: &Path) -> Result<Option<Vec<u8>>> {
    let cached = out.join(format!("editor-{:016x}.js", fingerprint(root)?));
    if let Ok(bundle) = fs::read(&cached) {
        return Ok(Some(bundle));
    }
    let Some(packages) = find_packages(root, out)? else {
        return Ok(None);
    };
    let output = Command::new(packages.join(ESBUILD))
        .current_dir(root)
        .env("NODE_PATH", &packages)
        .arg("editor/src/main.ts")
        .args(["--bundle", "--minify", "--format=esm", "--target=es2022"])
        .stderr(Stdio::inherit())
        .output()
        .context("could not start esbuild")?;
    ensure!(
        output.status.success(),
        "the editor could not be bundled; esbuild's errors are above"
    );
    fs::write(cached, &output.stdout)?;
    Ok(Some(output.stdout))
}

/// Microsoft's own minified bundle. `None` as for [`bundle`].
pub fn teams_library(root: &Path, out: &Path) -> Result<Option<Vec<u8>>> {
    let cached = out.join(format!("teams-js-{:016x}.js", fingerprint(root)?));
    if !cached.exists() {
        let Some(packages) = find_packages(root, out)? else {
            return Ok(None);
        };
        fs::copy(packages.join(TEAMS_LIBRARY), &cached)?;
    }
    Ok(Some(fs::read(cached)?))
}

fn fingerprint(root: &Path) -> Result<u64> {
    let mut inputs = vec![root.join("package-lock.json")];
    for entry in fs::read_dir(root.join("editor/src"))? {
        inputs.push(entry?.path());
    }
    inputs.sort();
    let mut hasher = DefaultHasher::new();
    for input in inputs {
        fs::read(&input)
            .with_context(|| input.display().to_string())?
            .hash(&mut hasher);
    }
    Ok(hasher.finish())
}

/// The project's `node_modules`, or else one of our own, since a build must not write to the source.
fn find_packages(root: &Path, out: &Path) -> Result<Option<PathBuf>> {
    let own = root.join("node_modules");
    if is_usable(&own) {
        return Ok(Some(own));
    }
    let folder = out.join("npm");
    fs::create_dir_all(&folder)?;
    for file in ["package.json", "package-lock.json"] {
        fs::copy(root.join(file), folder.join(file))?;
    }
    let installed = Command::new(NPM)
        .current_dir(&folder)
        .args(["ci", "--omit=dev", "--ignore-scripts"])
        .args(["--no-audit", "--no-fund", "--no-update-notifier"])
        // Cargo reads a build script's standard output as instructions.
        .stdout(Stdio::null())
        .status()
        .is_ok_and(|status| status.success());
    let packages = folder.join("node_modules");
    Ok((installed && is_usable(&packages)).then_some(packages))
}

fn is_usable(packages: &Path) -> bool {
    packages.join("@codemirror/view").exists()
        && packages.join(TEAMS_LIBRARY).exists()
        && Command::new(packages.join(ESBUILD))
            .arg("--version")
            .output()
            .is_ok_and(|output| output.status.success())
}
