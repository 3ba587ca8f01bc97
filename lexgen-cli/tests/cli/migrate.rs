//! `lexgen migrate`. Each file of tests/migrations is a project, with a snapshot of its diff beside it.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use expect_test::expect_file;
use tempfile::TempDir;

use crate::{Run, lexgen};

const GIT: [&str; 2] = ["--git", "https://example.com/lexgen"];

struct Project {
    folder: TempDir,
    names: Vec<String>,
}

impl Project {
    /// In the file, `=== PATH` starts each file of the project.
    fn new(name: &str, save: impl Fn(&str) -> String) -> Self {
        let (folder, mut names) = (TempDir::new().unwrap(), Vec::new());
        let all = fs::read_to_string(format!("tests/migrations/{name}.txt")).unwrap();
        for (name, text) in all.split("=== ").skip(1).map(|part| part.split_once('\n').unwrap()) {
            fs::create_dir_all(folder.path().join(name).parent().unwrap()).unwrap();
            fs::write(folder.path().join(name), save(text)).unwrap();
            names.push(name.to_owned());
        }
        Self { folder, names }
    }

    fn plain(name: &str) -> Self {
        Self::new(name, str::to_owned)
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    fn migrate(&self, arguments: &[&str]) -> Run {
        lexgen(&[&["migrate", self.folder.path().to_str().unwrap()], arguments].concat())
    }

    fn texts(&self) -> Vec<String> {
        self.names.iter().map(|name| fs::read_to_string(self.path(name)).unwrap()).collect()
    }

    fn run(&self, program: &str, arguments: &str) {
        let mut command = Command::new(program);
        command.args(arguments.split(' ')).current_dir(self.folder.path());
        let output = command
            .env("CARGO_TARGET_DIR", Path::new(env!("CARGO_TARGET_TMPDIR")).join("target"))
            .output()
            .unwrap();
        let [out, err] =
            [output.stdout, output.stderr].map(|text| String::from_utf8(text).unwrap());
        assert!(output.status.success() && !err.contains("warning"), "{out}{err}");
    }
}

#[test]
fn a_dry_run_prints_the_diff_and_what_needs_a_look() {
    for (name, status) in [("workspace", 0), ("old", 3)] {
        let project = Project::plain(name);
        let (before, run) = (project.texts(), project.migrate(&[GIT[0], GIT[1], "--dry-run"]));
        expect_file![format!("../migrations/{name}.diff")].assert_eq(&(run.out + &run.err));
        assert_eq!((run.status, project.texts()), (status, before));
    }
}

#[test]
fn the_result_builds_with_no_warning_and_a_second_run_changes_nothing() {
    let (project, checkout) =
        (Project::plain("workspace"), Path::new("..").canonicalize().unwrap());
    let arguments = ["--path", checkout.to_str().unwrap()];
    assert_eq!(project.migrate(&arguments).status, 0);
    let after = project.texts();
    assert_eq!((project.migrate(&arguments).status, project.texts()), (0, after));
    fs::copy("../Cargo.lock", project.path("Cargo.lock")).unwrap();
    project.run("cargo", "check --offline --workspace");
    project.run("cargo", "test --offline --workspace --all-features --lib");
}

#[test]
fn a_relative_path_counts_from_each_manifest() {
    let project = Project::plain("workspace");
    assert_eq!(project.migrate(&["--path", ".."]).status, 0);
    let manifest = fs::read_to_string(project.path("optional/Cargo.toml")).unwrap();
    let path = manifest.split("path = \"").nth(1).unwrap().split('"').next().unwrap();
    assert!(
        path.starts_with("../") && project.path("optional").join(path).join("lexgen-cli").is_dir(),
        "{path}"
    );
    assert!(
        Project::plain("old").migrate(&["--path", "."]).err.contains("is no checkout of lexgen")
    );
}

#[test]
fn crlf_and_a_byte_order_mark_stay() {
    let save = |text: &str| format!("\u{FEFF}{}", text.replace('\n', "\r\n"));
    for name in ["workspace", "old"] {
        let (plain, saved) = (Project::plain(name), Project::new(name, save));
        assert_eq!(plain.migrate(&GIT).err, saved.migrate(&GIT).err);
        assert_eq!(Vec::from_iter(plain.texts().iter().map(|text| save(text))), saved.texts());
    }
}

#[test]
fn nothing_is_written_if_a_file_does_not_parse() {
    let cases: [(&str, &[u8], &str); 4] = [
        ("renamed/src/broken.rs", b"\nfn f( {", "broken.rs:2: this does not parse as Rust"),
        (
            "renamed/tests.rs",
            b"use lg::Logos\nfn f() {}",
            "tests.rs:2: this does not parse as Rust",
        ),
        ("renamed/src/latin.rs", b"\n// caf\xE9", "latin.rs:2: this is not UTF-8"),
        (
            "renamed/Cargo.toml",
            b"[dependencies]\nlogos = ",
            "Cargo.toml:2: this does not parse as TOML",
        ),
    ];
    for (name, bytes, message) in cases {
        let project = Project::plain("workspace");
        fs::write(project.path(name), bytes).unwrap();
        let (before, run) = (project.texts(), project.migrate(&GIT));
        assert!(
            run.status == 2 && run.err.contains(message) && project.texts() == before,
            "{run:?}"
        );
    }
}

#[test]
fn uncommitted_changes_are_refused_unless_allowed() {
    let project = Project::plain("workspace");
    project.run("git", "init --quiet");
    let (before, run) = (project.texts(), project.migrate(&GIT));
    assert!(
        run.status == 2 && run.err.contains("--allow-dirty") && project.texts() == before,
        "{run:?}"
    );
    project.run("git", "add --all");
    project.run(
        "git",
        "-c user.name=test -c user.email= -c commit.gpgsign=false commit --quiet -m First",
    );
    assert_eq!(project.migrate(&GIT).status, 0);
    project.run("git", "checkout --quiet -- .");
    fs::write(project.path("notes"), "").unwrap();
    assert_eq!(project.migrate(&[GIT[0], GIT[1], "--allow-dirty"]).status, 0);
    assert_ne!(project.texts(), before);
}

#[test]
fn a_member_that_inherits_logos_points_to_its_workspace() {
    let project = Project::plain("workspace");
    let run = lexgen(&["migrate", project.path("core").to_str().unwrap(), GIT[0], GIT[1]]);
    assert!(run.status == 2 && run.err.contains("takes logos from its workspace"), "{run:?}");
}
