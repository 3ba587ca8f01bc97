//! The page of `trace --html`, in headless Chromium. `cargo test -- --ignored` runs these.

use std::fs;
use std::process::Command;

use crate::{ARITHMETIC, HOSTILE, hostile_pattern, out};

/// Loads the page, does each action, and gives a line for what it then shows.
fn drive(arguments: &[&str], actions: &[&str]) -> Vec<String> {
    let driver = include_str!("driver.js")
        .replace("/* actions */", &serde_json::to_string(actions).unwrap());
    let page = out(&[&["trace"], arguments, &["--html"]].concat())
        .replace("</body>", &format!("<script>{driver}</script>"));
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("trace.html");
    fs::write(&path, page).unwrap();

    let mut browser = Command::new(std::env::var_os("CHROMIUM").unwrap_or("chromium".into()));
    browser.args([
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-sync",
        "--dump-dom",
    ]);
    browser.args(["--disable-background-networking", "--disable-component-update"]);
    // Chromium's sandbox does not start as root.
    if Command::new("id").arg("-u").output().is_ok_and(|id| id.stdout == b"0\n") {
        browser.arg("--no-sandbox");
    }
    browser.arg(format!("--user-data-dir={}", folder.path().join("profile").display()));
    let output = browser.arg(&path).output().expect("`chromium` on PATH, or its path in CHROMIUM");
    let dom = String::from_utf8(output.stdout).unwrap();
    let log =
        dom.split_once("<pre>").and_then(|(_, rest)| rest.split_once("</pre>")).expect(&dom).0;
    log.replace("&lt;", "<")
        .replace("&gt;", ">")
        .replace("&amp;", "&")
        .lines()
        .map(str::to_owned)
        .collect()
}

#[test]
#[ignore = "needs Chromium"]
fn buttons_and_keys_step_through_the_trace() {
    let actions = [
        "ArrowLeft",
        "forward",
        "ArrowRight",
        "ArrowRight",
        "back",
        "last",
        "ArrowLeft",
        "ArrowLeft",
        "ArrowLeft",
        "Home",
    ];
    expect_test::expect![[r#"
        Step 1 of 22; state: 0; edge: ; pending: ; tokens: ; nodes: 7; images: 0
        Step 2 of 22; state: 4 Number; edge: [0-9]; pending: 1; tokens: ; nodes: 7; images: 0
        Step 3 of 22; state: 4 Number; edge: ; pending: 1; tokens: ; nodes: 7; images: 0
        Step 4 of 22; state: 4 Number; edge: ; pending: 1; tokens: Number "1"; nodes: 7; images: 0
        Step 3 of 22; state: 4 Number; edge: ; pending: 1; tokens: ; nodes: 7; images: 0
        Step 22 of 22; state: 6 Number; edge: ; pending: ; tokens: Number "1" Operator "+" Number "2.3"; nodes: 7; images: 0
        Step 21 of 22; state: 6 Number; edge: ; pending: 2.3; tokens: Number "1" Operator "+" Number "2.3"; nodes: 7; images: 0
        Step 20 of 22; state: 6 Number; edge: ; pending: 2.3; tokens: Number "1" Operator "+"; nodes: 7; images: 0
        Step 19 of 22; state: 6 Number; edge: [0-9]; pending: 2.3; tokens: Number "1" Operator "+"; nodes: 7; images: 0
        Step 1 of 22; state: 0; edge: ; pending: ; tokens: ; nodes: 7; images: 0"#]].assert_eq(&drive(&[ARITHMETIC, "1 + 2.3"], &actions).join("\n"));
}

#[test]
#[ignore = "needs Chromium"]
fn a_large_automaton_shows_the_path_and_keeps_text_as_text() {
    let lines = drive(
        &["--regex", &hostile_pattern(), "--regex", "[ab]*a[ab]{7}", "</script><img src=x"],
        &["End"],
    );
    assert!(
        lines[0].ends_with(r#"tokens: error "</script><img src=x"; nodes: 23; images: 0"#),
        "{lines:?}"
    );
    let lines = drive(&["--regex", "(?s).+", &format!("<!--{HOSTILE}")], &["End"]);
    assert!(lines[0].contains("<!--</script><img") && lines[0].ends_with("images: 0"), "{lines:?}");
}
