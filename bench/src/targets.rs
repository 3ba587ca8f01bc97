//! The plain loop in other builds than Cargo's release profile for this machine.

use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use lexgen_bench_codegen::grammar;
use lexgen_bench_codegen::rust::{Generator, items};

use crate::inputs::{self, Input};
use crate::measure::{ROOT, geometric_mean, heading, numbers_of, output_of, work_folder, write};
use crate::{Result, builds};

const INPUTS: [&str; 9] = [
    "twitter.json",
    "citm_catalog.json",
    "canada.json",
    "sqlite3.c",
    "tokio.rs",
    "bootstrap.css",
    "cargo.toml",
    "made-up.log",
    "ring.S",
];
const WASM: &str = "wasm32-unknown-unknown";
const ARM: &str = "aarch64-unknown-linux-gnu";
const TIMED_BYTES: usize = 2_000_000;
/// An emulator that logs each instruction is slow.
const COUNTED_BYTES: usize = 50_000;

#[derive(Clone, Copy)]
struct Build {
    name: &'static str,
    target: Option<&'static str>,
    profile: &'static str,
    features: &'static str,
    flags: &'static str,
}

const RELEASE: Build =
    Build { name: "", target: None, profile: "release", features: "", flags: "" };

pub fn report_profiles() -> Result<()> {
    let builds = [
        Build { name: "debug", profile: "dev", ..RELEASE },
        Build { name: "`forbid_unsafe`", features: "lexgen-rs/forbid_unsafe", ..RELEASE },
        Build { name: "without AVX2", flags: "--cfg lexgen_ignore_avx2", ..RELEASE },
    ];
    print_table("Other builds: throughput over that of logos in the same build", &builds)
}

pub fn report_targets() -> Result<()> {
    let wasm = Build { name: "wasm32", target: Some(WASM), ..RELEASE };
    let arm = Build { name: "aarch64, by instruction counts", target: Some(ARM), ..RELEASE };
    let simd = Build { name: "wasm32 with `simd128`", flags: "-Ctarget-feature=+simd128", ..wasm };
    print_table("Other targets: throughput over that of logos", &[wasm, simd, arm])?;

    heading("The C lexer on other targets", &["", "logos", "lexgen"]);
    let [theirs, ours] = [Generator::Logos, Generator::Lexgen].map(|generator| -> Result<_> {
        let folder = builds::write_crate("cross", generator, Some(&grammar("c")))?;
        output_of(Command::new("cargo").arg("fetch").current_dir(&folder))?;
        let _ = std::fs::remove_dir_all(folder.join("target"));
        let start = Instant::now();
        Build { profile: "dev", ..arm }.compile(&folder)?;
        let seconds = start.elapsed().as_secs_f64();
        let size = |build: Build| {
            Ok::<_, Box<dyn std::error::Error>>(build.compile(&folder)?.metadata()?.len())
        };
        let with_lexer = [size(wasm)?, size(simd)?];
        builds::write_crate("cross", generator, None)?;
        Ok((seconds, [with_lexer[0] - size(wasm)?, with_lexer[1] - size(simd)?]))
    });
    let ((their_seconds, their_sizes), (our_seconds, our_sizes)) = (theirs?, ours?);
    println!("| clean debug build for aarch64, seconds | {their_seconds:.1} | {our_seconds:.1} |");
    println!("| bytes added to a .wasm file | {} | {} |", their_sizes[0], our_sizes[0]);
    println!("| the same with `simd128` | {} | {} |", their_sizes[1], our_sizes[1]);
    Ok(())
}

fn print_table(title: &str, builds: &[Build]) -> Result<()> {
    let inputs = INPUTS.iter().map(|name| inputs::named(name)).collect::<Result<Vec<_>>>()?;
    let columns = builds.iter().map(|build| build.ratios(&inputs)).collect::<Result<Vec<_>>>()?;
    heading(
        title,
        &Vec::from_iter(["input"].into_iter().chain(builds.iter().map(|build| build.name))),
    );
    let row = |name: &str, cell: &dyn Fn(&[f64]) -> f64| {
        let cells = columns.iter().map(|column| format!(" {:.2} |", cell(column)));
        println!("| {name} |{}", String::from_iter(cells));
    };
    INPUTS.iter().enumerate().for_each(|(index, name)| row(name, &|column| column[index]));
    row("geometric mean", &|column| geometric_mean(column).unwrap_or_default());
    Ok(())
}

impl Build {
    fn ratios(self, inputs: &[Input]) -> Result<Vec<f64>> {
        let bytes = match self {
            Self { target: Some(ARM), .. } => COUNTED_BYTES,
            Self { profile: "dev", .. } => TIMED_BYTES / 4,
            _ => TIMED_BYTES,
        };
        let name = self.name.replace(|c: char| !c.is_alphanumeric(), "");
        let folder = work_folder(&format!("targets/{name}"))?;
        write_program(&folder, inputs, bytes)?;
        let program = self.compile(&folder)?;
        let costs = match self.target {
            Some(ARM) => count_instructions(&program, 2 * inputs.len())?,
            Some(_) => {
                let script = Path::new(ROOT).join("bench/programs/race.js");
                numbers_of(Command::new("node").arg(script).arg(program))?
            }
            None => numbers_of(&mut Command::new(program))?,
        };
        Ok(costs.chunks(2).map(|pair| pair[0] / pair[1]).collect())
    }

    /// Gives the path of the program `user`.
    fn compile(self, folder: &Path) -> Result<PathBuf> {
        let mut cargo = Command::new("cargo");
        if let Some(target) = self.target {
            cargo = Command::new(Path::new(ROOT).join("scripts/cargo-for"));
            cargo.arg(target);
        }
        cargo.args(["build", "--target-dir=target", "--profile", self.profile]);
        cargo.args(["--features", self.features]).env("RUSTFLAGS", self.flags);
        output_of(cargo.current_dir(folder))?;
        let profile = if self.profile == "dev" { "debug" } else { self.profile };
        let name = if self.target == Some(WASM) { "user.wasm" } else { "user" };
        Ok(folder.join("target").join(self.target.unwrap_or_default()).join(profile).join(name))
    }
}

/// A program with both generators' lexers, and `bytes` from the middle of each input.
fn write_program(folder: &Path, inputs: &[Input], bytes: usize) -> Result<()> {
    let parts = [builds::SINK, include_str!("race.rs"), include_str!("../programs/jobs.rs")];
    let (mut code, mut jobs) = (format!("#![allow(dead_code)]\n{}", parts.concat()), String::new());
    for Input { name, grammar: language, text } in inputs {
        let middle = text.floor_char_boundary(text.len().saturating_sub(bytes) / 2);
        let start = text[..middle].rfind('\n').map_or(0, |end| end + 1);
        write(&folder.join(name), &text[start..text.floor_char_boundary(start + bytes)])?;
        for generator in [Generator::Logos, Generator::Lexgen] {
            let module = format!("{}_{language}", generator.name());
            if !code.contains(&format!("mod {module} ")) {
                let items = items(&grammar(language), generator);
                code += &format!("mod {module} {{\nuse crate::*;\n{items}}}\n");
            }
            let text = format!("std::hint::black_box(include_str!({name:?}))");
            jobs += &format!("|sum| {module}::drive({text}, sum),\n");
        }
    }
    write(
        &folder.join("main.rs"),
        &format!("{code}static JOBS: &[fn(&mut Checksum)] = &[{jobs}];"),
    )?;
    write(&folder.join("Cargo.toml"), &builds::manifest(&[Generator::Logos, Generator::Lexgen]))
}

/// The instructions of each job, less those of a run that does none.
fn count_instructions(program: &Path, jobs: usize) -> Result<Vec<f64>> {
    let (mut counts, mut sums) = (Vec::new(), Vec::new());
    for job in 0..=jobs {
        let mut qemu = Command::new("qemu-aarch64-static");
        qemu.args(["-L", "/usr/aarch64-linux-gnu", "-d", "exec,nochain"]).arg(program);
        // The name depends on the version of qemu.
        qemu.env("QEMU_SINGLESTEP", "1").env("QEMU_ONE_INSN_PER_TB", "1");
        let mut run =
            qemu.arg(job.to_string()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
        let log = BufReader::new(run.stderr.take().ok_or("qemu has no log")?);
        counts.push(log.split(b'\n').count() as f64);
        sums.push(String::from_utf8(run.wait_with_output()?.stdout)?.trim().parse::<u64>()?);
    }
    if sums.chunks_exact(2).any(|pair| pair[0] != pair[1]) {
        return Err("on aarch64, logos and lexgen have other checksums".into());
    }
    Ok(counts[..jobs].iter().map(|count| count - counts[jobs]).collect())
}
