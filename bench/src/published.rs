//! Published lexers, as their authors wrote them for logos and after `lexgen migrate`.
//!
//! They are fetched when the benchmark runs. bench/published has what surrounds each.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::Result;
use crate::inputs::Package::{Crates, Debian};
use crate::inputs::{Recipe, recipe, unpack_crate};
use crate::measure::{Duel, ROOT, numbers_of, output_of, print_duels, work_folder, write};

struct Published {
    /// The name of its file in bench/published.
    module: &'static str,
    package: &'static str,
    file: &'static str,
    input: Recipe,
}

const CYNIC: &str = "cynic-parser@0.11.2";
const LELWEL: &str = "lelwel@0.10.4";

const LEXERS: [Published; 5] = [
    Published {
        module: "cynic",
        package: CYNIC,
        file: "src/lexer/tokens.rs",
        input: recipe("github.graphql", "", Crates(&[CYNIC]), r"github__snapshot\.snap$"),
    },
    Published {
        module: "lelwel",
        package: LELWEL,
        file: "src/frontend/lexer.rs",
        input: recipe("grammars.llw", "", Crates(&[LELWEL]), r"\.llw$"),
    },
    Published {
        module: "nickel",
        package: "nickel-lang-parser@0.4.0",
        file: "src/lexer.rs",
        input: recipe("stdlib.ncl", "", Crates(&["nickel-lang-core@0.19.0"]), r"^stdlib/.*\.ncl$"),
    },
    Published {
        module: "protox",
        package: "protox-parse@0.10.0",
        file: "src/lex/mod.rs",
        input: recipe("grpc.proto", "", Debian("grpc-proto"), r"\.proto$"),
    },
    Published {
        module: "wgsl",
        package: "wgsl-parse@0.4.0",
        file: "src/lexer.rs",
        input: recipe("bevy.wgsl", "", Crates(&["bevy_pbr@0.16.1"]), r"\.wgsl$"),
    },
];

/// What the lexers' files import.
const DEPENDENCIES: &str = r#"codespan-reporting = "0.13"
itertools = "0.14"
lexical = { version = "7", features = ["format", "power-of-two"] }
logos = "=0.16.2"
malachite-base = "0.9"
malachite-q = "0.9"
wgsl-types = "0.4"
"#;

pub fn report() -> Result<()> {
    let folder = work_folder("published")?;
    for name in ["theirs", "ours"] {
        write_lexers(&folder.join(name), name)?;
    }
    let mut migrate = Command::new("cargo");
    migrate.args([
        "run",
        "--quiet",
        "--package=lexgen-cli",
        "--",
        "migrate",
        "--allow-dirty",
        "--path",
        ROOT,
    ]);
    output_of(migrate.arg(folder.join("ours")).current_dir(ROOT))?;
    let manifest = "[package]\nname = \"race\"\nedition = \"2024\"\n[workspace]
        [dependencies]\nours.path = \"ours\"\ntheirs.path = \"theirs\"";
    write(&folder.join("Cargo.toml"), manifest)?;
    let main = [include_str!("race.rs"), include_str!("../published/main.rs")].concat();
    write(&folder.join("src/main.rs"), &main)?;

    let (mut command, mut duels) = (Command::new("cargo"), Vec::new());
    command.args(["run", "--release", "--target-dir=target", "--"]).current_dir(&folder);
    for Published { package, input, .. } in &LEXERS {
        let loaded = input.load()?;
        command.arg(input.path()?);
        let name = format!("{} on {}", package.replace('@', " "), loaded.name);
        duels.push(Duel { name, bytes: loaded.text.len(), theirs: 0.0, ours: 0.0 });
    }
    for (duel, times) in duels.iter_mut().zip(numbers_of(&mut command)?.chunks(2)) {
        (duel.theirs, duel.ours) = (times[0], times[1]);
    }
    print_duels("Published lexers", "lexer and input", &duels);
    Ok(())
}

/// A crate with every lexer, for logos.
fn write_lexers(folder: &Path, name: &str) -> Result<()> {
    let package = format!("[package]\nname = {name:?}\nedition = \"2021\"");
    let manifest = format!("{package}\n[dependencies]\n{DEPENDENCIES}");
    write(&folder.join("Cargo.toml"), &manifest)?;
    let own = |file: &str| fs::read_to_string(format!("{ROOT}/bench/published/{file}.rs"));
    let modules = LEXERS.map(|lexer| lexer.module).join(" ");
    let root = format!("#![allow(warnings)]\n{}published!({modules});", own("lib")?);
    write(&folder.join("src/lib.rs"), &root)?;
    for Published { module, package, file, .. } in LEXERS {
        let lexer = fs::read_to_string(unpack_crate(package)?.join(file))?;
        let lexer = lexer.replace("crate::", &format!("crate::{module}::"));
        // This one was written for logos 0.14, and 0.16 wants to be told that a comment is greedy.
        let lexer = lexer.replace(
            r#"skip r"[ \t\r\n\f,\ufeff]+|#[^\n\r]*""#,
            r#"skip(r"[ \t\r\n\f,\ufeff]+|#[^\n\r]*", allow_greedy = true)"#,
        );
        write(&folder.join(format!("src/{module}/lexer.rs")), &lexer)?;
        write(&folder.join(format!("src/{module}/mod.rs")), &own(module)?)?;
    }
    Ok(())
}
