//! What comes from npm: esbuild, the editor's packages, the icons and the library for Teams.

use std::{
    fs,
    path::{Path, PathBuf},
    process::{Command, Stdio},
};

use anyhow::{Context, Result, ensure};

pub const ICONS: &str = "@fluentui/svg-icons/icons";
/// Microsoft's own minified bundle.
pub const TEAMS_LIBRARY: &str = "@microsoft/teams-js/dist/umd/MicrosoftTeams.min.js";
const NPM: &str = if cfg!(windows) { "npm.cmd" } else { "npm" };
const ESBUILD: &str = if cfg!(windows) {
    ".bin/esbuild.cmd"
} else {
    ".bin/esbuild"
};

/// A `node_modules` folder.
pub struct Packages(pub PathBuf);

impl Packages {
    /// The project's, or else one of our own, since a build must not write to the source. `None`
    /// if the packages are not there and cannot be installed.
    pub fn find(root: &Path, out: &Path) -> Result<Option<Self>> {
        if let Some(projects) = Self::usable_in(root) {
            return Ok(Some(projects));
        }
        let (folder, lock) = (out.join("npm"), "package-lock.json");
        let is_current = fs::read(folder.join(lock)).ok() == Some(fs::read(root.join(lock))?);
        if is_current && let Some(ours) = Self::usable_in(&folder) {
            return Ok(Some(ours));
        }
        fs::create_dir_all(&folder)?;
        for file in ["package.json", lock] {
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
        if !installed {
            fs::remove_file(folder.join(lock))?;
            return Ok(None);
        }
        Ok(Self::usable_in(&folder))
    }

    fn usable_in(project: &Path) -> Option<Self> {
        let folder = project.join("node_modules");
        let needed = ["@codemirror/view", ICONS, TEAMS_LIBRARY];
        let esbuild = Command::new(folder.join(ESBUILD)).arg("--version").output();
        let is_usable = needed.iter().all(|path| folder.join(path).exists())
            && esbuild.is_ok_and(|output| output.status.success());
        is_usable.then_some(Self(folder))
    }

    /// A stylesheet, or a module in JavaScript or TypeScript. `flags` are esbuild's.
    pub fn minify(&self, file: &Path, flags: &[&str]) -> Result<Vec<u8>> {
        let output = Command::new(self.0.join(ESBUILD))
            .env("NODE_PATH", &self.0)
            .arg(file)
            .args(["--minify", "--format=esm", "--target=es2022"])
            .args(flags)
            .stderr(Stdio::inherit())
            .output()
            .context("could not start esbuild")?;
        let name = file.display();
        ensure!(output.status.success(), "esbuild refused {name}; see above");
        Ok(output.stdout)
    }
}
