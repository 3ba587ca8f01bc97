//! Build times and code sizes, of small crates that each hold one grammar.

use std::fs;
use std::path::PathBuf;
use std::process::Command;
use std::time::Instant;

use lexgen_bench_codegen::rust::{Generator, items};
use lexgen_bench_codegen::{Grammar, grammars, keyword_spec};

use crate::Result;
use crate::measure::{ROOT, geometric_mean, heading, output_of, work_folder, write};

const REBUILT: [&str; 3] = ["c", "rust-unicode", "sql"];
pub const SINK: &str = include_str!("../peers/src/sink.rs");
const MAIN: &str = "fn main() {
    let mut sum = Checksum(0);
    drive(std::hint::black_box(&std::io::read_to_string(std::io::stdin()).unwrap()), &mut sum);
    println!(\"{}\", sum.0);
}";
const NO_LEXER: &str = "fn drive(text: &str, sink: &mut Checksum) { sink.put(0, 0..text.len()) }";

#[derive(Clone, Copy, Debug)]
enum Profile {
    Debug,
    Release,
}

struct Project {
    generator: Generator,
    folder: PathBuf,
}

/// Bytes of the release binary.
#[derive(Clone, Copy)]
struct Size {
    code: f64,
    data: f64,
}

/// For a program `user` in main.rs.
pub fn manifest(generators: &[Generator]) -> String {
    let dependency = |generator: &Generator| match generator {
        Generator::Lexgen => format!("lexgen-rs.path = {ROOT:?}\n"),
        Generator::Logos => "logos = \"=0.16.2\"\n".to_owned(),
    };
    let package = "package = { name = \"user\", edition = \"2024\" }";
    let dependencies = String::from_iter(generators.iter().map(dependency));
    format!(
        "{package}\nbin = [{{ name = \"user\", path = \"main.rs\" }}]\n[workspace]\n[dependencies]\n{dependencies}"
    )
}

/// Writes a program that lexes its standard input, and gives its folder.
pub fn write_crate(
    group: &str,
    generator: Generator,
    grammar: Option<&Grammar>,
) -> Result<PathBuf> {
    let folder = work_folder(&format!("{group}/{}", generator.name()))?;
    let lexer = grammar.map_or(NO_LEXER.to_owned(), |grammar| items(grammar, generator));
    write(&folder.join("Cargo.toml"), &manifest(&[generator]))?;
    fs::write(folder.join("main.rs"), [SINK, &lexer, MAIN].concat())?;
    Ok(folder)
}

impl Project {
    fn new(generator: Generator) -> Result<Self> {
        let project = Self { generator, folder: write_crate("builds", generator, None)? };
        project.cargo(&["fetch"])?;
        Ok(project)
    }

    fn cargo(&self, arguments: &[&str]) -> Result<String> {
        let mut command = Command::new("cargo");
        command.args(arguments).current_dir(&self.folder);
        // An edit to a grammar leaves an incremental build little to reuse.
        output_of(command.env("CARGO_INCREMENTAL", "0").env("CARGO_TARGET_DIR", "target"))
    }

    /// Seconds.
    fn build(&self, grammar: Option<&Grammar>, profile: Profile) -> Result<f64> {
        write_crate("builds", self.generator, grammar)?;
        let start = Instant::now();
        self.cargo(match profile {
            Profile::Debug => &["build"],
            Profile::Release => &["build", "--release"],
        })?;
        Ok(start.elapsed().as_secs_f64())
    }

    /// The best of three builds, or of fewer once they have taken 20 seconds.
    fn rebuild(&self, grammar: &Grammar, profile: Profile) -> Result<f64> {
        let mut times = Vec::new();
        while times.len() < 3 && times.iter().sum::<f64>() < 20.0 {
            times.push(self.build(Some(grammar), profile)?);
        }
        Ok(times.into_iter().fold(f64::INFINITY, f64::min))
    }

    fn clean_build(&self, grammar: &Grammar) -> Result<f64> {
        self.cargo(&["clean"])?;
        self.build(Some(grammar), Profile::Debug)
    }

    fn size(&self, grammar: Option<&Grammar>) -> Result<Size> {
        self.build(grammar, Profile::Release)?;
        let listing =
            output_of(Command::new("size").arg("-A").arg(self.folder.join("target/release/user")))?;
        let section = |name: &str| {
            let sizes = listing
                .lines()
                .filter_map(|line| line.strip_prefix(name)?.split_whitespace().next());
            sizes.filter_map(|size| size.parse::<f64>().ok()).sum::<f64>()
        };
        Ok(Size { code: section(".text "), data: section(".rodata ") + section(".data.rel.ro ") })
    }
}

pub fn report() -> Result<()> {
    let (logos, lexgen, grammars) =
        (Project::new(Generator::Logos)?, Project::new(Generator::Lexgen)?, grammars());
    let rebuilt =
        Vec::from_iter(grammars.iter().filter(|grammar| REBUILT.contains(&&*grammar.name)));
    let row = |name: String, theirs: f64, ours: f64| {
        println!("| {name} | {theirs:.2} | {ours:.2} | {:.2} |", ours / theirs);
        ours / theirs
    };
    heading("Build time, in seconds", &["build", "logos", "lexgen", "ratio"]);
    let mut clean = [f64::INFINITY; 2];
    for _ in 0..3 {
        clean = [
            logos.clean_build(rebuilt[0])?.min(clean[0]),
            lexgen.clean_build(rebuilt[0])?.min(clean[1]),
        ];
    }
    row(format!("clean, {}, Debug", rebuilt[0].name), clean[0], clean[1]);
    let empty = [logos.size(None)?, lexgen.size(None)?];
    let mut ratios = Vec::new();
    for profile in [Profile::Debug, Profile::Release] {
        for grammar in &rebuilt {
            let name = format!("rebuild, {}, {profile:?}", grammar.name);
            ratios.push(row(
                name,
                logos.rebuild(grammar, profile)?,
                lexgen.rebuild(grammar, profile)?,
            ));
        }
    }
    println!(
        "| geometric mean of the rebuilds | | | {:.2} |",
        geometric_mean(&ratios).unwrap_or_default()
    );

    heading(
        "Ten times the rules: lexgen's rebuild, in seconds",
        &["profile", "200 keywords", "2,000 keywords", "ratio"],
    );
    for profile in [Profile::Debug, Profile::Release] {
        row(
            format!("{profile:?}"),
            lexgen.rebuild(&keywords(200), profile)?,
            lexgen.rebuild(&keywords(2000), profile)?,
        );
    }

    heading(
        "Bytes that a lexer adds to a binary",
        &["grammar", "logos code", "lexgen code", "logos data", "lexgen data"],
    );
    for grammar in &grammars {
        let [theirs, ours] = [logos.size(Some(grammar))?, lexgen.size(Some(grammar))?];
        let code = format!("{} | {}", theirs.code - empty[0].code, ours.code - empty[1].code);
        println!(
            "| {} | {code} | {} | {} |",
            grammar.name,
            theirs.data - empty[0].data,
            ours.data - empty[1].data
        );
    }
    Ok(())
}

fn keywords(count: u64) -> Grammar {
    Grammar { name: format!("{count} keywords"), spec: keyword_spec(count) }
}
