//! A crate outside the workspace, for tests of what rustc says to a user.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../..");

pub struct UserCrate {
    folder: PathBuf,
}

impl UserCrate {
    /// It depends on the derive alone, without `alloc`. All crates in `scratch` share one build.
    pub fn new(scratch: &str, name: &str, edition: &str, library: &str) -> Self {
        let folder = Path::new(scratch).join(name);
        let manifest = format!(
            "[package]\nname = {name:?}\nedition = {edition:?}\n[workspace]\n[dependencies]
            lexgen-rs = {{ path = {ROOT:?}, default-features = false, features = [\"derive\"] }}"
        );
        fs::create_dir_all(folder.join("src")).expect("a scratch folder");
        fs::copy(Path::new(ROOT).join("Cargo.lock"), folder.join("Cargo.lock"))
            .expect("the lock file");
        let user = Self { folder };
        user.write("Cargo.toml", &manifest);
        user.write("src/lib.rs", library);
        user
    }

    pub fn write(&self, path: &str, text: &str) {
        fs::write(self.folder.join(path), text).expect("a scratch file");
    }

    /// Runs `check` or `clippy`, and gives a line for each error or warning.
    pub fn messages(&self, subcommand: &str) -> Vec<String> {
        let mut command = Command::new(env!("CARGO"));
        command.args([
            subcommand,
            "--quiet",
            "--message-format=short",
            "--color=never",
            "--target-dir=../target",
        ]);
        let output = command.current_dir(&self.folder).output().expect("cargo");
        let text = String::from_utf8_lossy(&output.stderr);
        let messages: Vec<String> =
            text.lines().filter(|line| line.starts_with("src/")).map(str::to_owned).collect();
        assert!(output.status.success() || !messages.is_empty(), "{text}");
        messages
    }
}
