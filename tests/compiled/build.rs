//! Compiles the cases, the benchmark's grammars and the random grammars.
//!
//! `LEXGEN_SEEDS=FROM..TO` picks other random grammars than the usual ones. `LEXGEN_FAILURE` names
//! the file of a failed trial, whose grammars are then compiled with fewer rules.

use std::error::Error;
use std::path::PathBuf;
use std::{env, fs};

use lexgen_testkit::{
    Case, Spec, Trial, declaring_spec, keyword_spec, long_literal_spec, random_spec,
};

const CASE_FILES: [&str; 4] = ["basics", "pitfalls", "features", "regressions"];

/// How many smaller pairs of grammars one build tries.
const SMALLER_PAIRS: usize = 32;

#[derive(Clone, Copy, Debug)]
enum FrontEnd {
    Derive,
    Build,
}

struct Output {
    folder: PathBuf,
    modules: String,
    count: usize,
    /// The next lexers get `par_pieces`.
    is_parallel: bool,
}

impl Output {
    /// Adds a module with the lexer, and gives the expression of its `Compiled`.
    fn add(
        &mut self,
        name: &str,
        spec: &Spec,
        front_end: FrontEnd,
    ) -> Result<String, Box<dyn Error>> {
        self.count += 1;
        let module = format!("lexer_{}", self.count);
        let mut code = spec.to_enum();
        if let FrontEnd::Build = front_end {
            let path = self.folder.join(format!("{module}.rs"));
            fs::write(&path, code)?;
            code = lexgen_build::Config::new().cargo_messages(false).generate(path)?;
        }
        let (lexers, text) = if spec.is_bytes { ("Bytes", "[u8]") } else { ("Str", "str") };
        let modal = if spec.modes.is_empty() { "" } else { ", modal lexer" };
        let parallel = if self.is_parallel { ", parallel lexer" } else { "" };
        let variants = spec.variants().into_iter().enumerate().map(|(index, name)| {
            let slice = if spec.holds_slice(name) { "(slice)" } else { "" };
            let fields =
                String::from_iter(spec.fields(name).iter().map(|field| format!(" {}", field.name)));
            format!(" {index} {name} [{fields}] {slice}")
        });
        let (token, variants, json) =
            (spec.type_name(), String::from_iter(variants), spec.to_json());
        self.modules += &format!(
            "mod {module} {{\n{code}\nprobe!({token}, 's, {text}{modal}{parallel};{variants});\n}}\n"
        );
        Ok(format!(
            "Compiled {{ name: {name:?}, json: {json:?}, lexers: Lexers::{lexers}(&{module}::Probe) }},\n"
        ))
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo:rerun-if-changed=cases\ncargo:rerun-if-changed=../../bench/grammars");
    println!("cargo:rerun-if-env-changed=LEXGEN_SEEDS");
    println!("cargo:rerun-if-env-changed=LEXGEN_FAILURE");
    let folder = env::var("OUT_DIR")?.into();
    let mut output = Output { folder, modules: String::new(), count: 0, is_parallel: false };
    let [mut cases, mut languages, mut random, mut declaring, mut smaller] =
        [const { String::new() }; 5];

    let is_wanted = !cfg!(feature = "random_only");
    for file in CASE_FILES.into_iter().filter(|_| is_wanted) {
        for case in Case::list(&fs::read_to_string(format!("cases/{file}.json"))?) {
            for front_end in [FrontEnd::Derive, FrontEnd::Build] {
                cases += &output.add(&format!("{file}/{}", case.name), &case.spec, front_end)?;
            }
        }
    }
    let mut paths: Vec<_> =
        fs::read_dir("../../bench/grammars")?.flatten().map(|entry| entry.path()).collect();
    paths.sort();
    for path in paths.into_iter().filter(|_| is_wanted) {
        let spec = Spec::from_json(&fs::read_to_string(&path)?);
        languages += &output.add(
            &path.file_stem().unwrap_or_default().to_string_lossy(),
            &spec,
            FrontEnd::Derive,
        )?;
    }
    let mut large = String::new();
    for (name, spec) in [("keywords", keyword_spec(2000)), ("literals", long_literal_spec())]
        .iter()
        .filter(|_| is_wanted)
    {
        large += &output.add(name, spec, FrontEnd::Derive)?;
    }
    let seeds = env::var("LEXGEN_SEEDS").unwrap_or("0..160".to_owned());
    let (from, to) = seeds.split_once("..").ok_or("LEXGEN_SEEDS must be FROM..TO")?;
    for seed in from.parse::<u64>()?..to.parse()? {
        let front_end = if seed % 8 < 2 { FrontEnd::Build } else { FrontEnd::Derive };
        output.is_parallel = false;
        random += &output.add(&format!("random {seed}"), &random_spec(seed), front_end)?;
        output.is_parallel = seed % 3 == 0;
        if seed % 5 < 2 || cfg!(feature = "random_only") {
            declaring +=
                &output.add(&format!("declaring {seed}"), &declaring_spec(seed), front_end)?;
        }
    }
    if let Some(path) = env::var_os("LEXGEN_FAILURE").map(PathBuf::from) {
        println!("cargo:rerun-if-changed={}", path.display());
        output.is_parallel = true;
        for spec in Trial::read(&path).smaller_grammars().take(SMALLER_PAIRS).flatten() {
            smaller += &output.add("a smaller grammar", &spec, FrontEnd::Derive)?;
        }
    }

    let lists = [
        ("CASES", cases),
        ("LANGUAGES", languages),
        ("LARGE", large),
        ("RANDOM", random),
        ("DECLARING", declaring),
        ("SMALLER", smaller),
    ];
    let lists =
        lists.map(|(name, list)| format!("pub static {name}: &[Compiled] = &[\n{list}];\n"));
    Ok(fs::write(output.folder.join("lexers.rs"), output.modules + &lists.concat())?)
}
