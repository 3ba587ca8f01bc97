use std::path::Path;
use std::process::Command;

use lexgen_rustc_comparison::{Token, by_rustc};
use walkdir::WalkDir;

/// The crates are all that the main workspace uses.
#[test]
fn the_tokens_are_the_same_in_the_sources_of_crates() {
    let arguments = ["metadata", "--format-version=1", "--manifest-path=../../Cargo.toml"];
    let output = Command::new(env!("CARGO")).args(arguments).output().unwrap();
    let metadata: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    let (mut files, mut count, mut differences) = (0, 0, Vec::new());
    for package in metadata["packages"].as_array().unwrap() {
        let folder = Path::new(package["manifest_path"].as_str().unwrap()).with_file_name("src");
        for entry in WalkDir::new(folder)
            .into_iter()
            .flatten()
            .filter(|entry| entry.path().extension() == Some("rs".as_ref()))
        {
            let text = std::fs::read_to_string(entry.path()).unwrap();
            let (ours, theirs) =
                (Vec::from_iter(Token::lexer(&text).spanned()), Vec::from_iter(by_rustc(&text)));
            (files, count) = (files + 1, count + theirs.len());
            if ours != theirs {
                let first = ours.iter().zip(&theirs).find(|(our, their)| our != their);
                differences.push(format!("{}: {first:?}", entry.path().display()));
            }
        }
    }
    println!("{count} tokens in {files} files");
    assert!(files > 1000 && differences.is_empty(), "{differences:#?}");
}
