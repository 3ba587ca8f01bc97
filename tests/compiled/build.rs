//! Compiles the cases, the benchmark's grammars and the random grammars.
//!
//! `LEXGEN_SEEDS=FROM..TO` picks other random grammars than the usual ones.

use std::error::Error;
use std::path::PathBuf;
use std::{env, fs};

use lexgen_testkit::{Case, Spec, declaring_spec, keyword_spec, long_literal_spec, random_spec};

const CASE_FILES: [&str; 4] = ["basics", "pitfalls", "features", "regressions"];

#[derive(Clone, Copy, Debug)]
enum FrontEnd {
    Derive,
    Build,
}

struct Output {
    folder: PathBuf,
    modules: String,
    count: usize,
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
        let modes = if spec.modes.is_empty() { "" } else { ", modal" };
        let variants = spec.variants().into_iter().enumerate();
        let variants = String::from_iter(
            variants
                .map(|(index, name)| format!("{index} {name} [{}] ", spec.fields(name).join(" "))),
        );
        self.modules +=
            &format!("mod {module} {{\n{code}\nprobe!(Token{modes} {{ {variants} }});\n}}\n");
        Ok(format!("Compiled::new::<{module}::Token>({name:?}, {:?}),\n", spec.to_json()))
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo:rerun-if-changed=cases\ncargo:rerun-if-changed=../../bench/grammars");
    println!("cargo:rerun-if-env-changed=LEXGEN_SEEDS");
    let mut output =
        Output { folder: env::var("OUT_DIR")?.into(), modules: String::new(), count: 0 };
    let [mut cases, mut languages, mut random, mut declaring] = [const { String::new() }; 4];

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
        random += &output.add(&seed.to_string(), &random_spec(seed), front_end)?;
        if seed % 5 < 2 {
            let whole = output.add(&seed.to_string(), &declaring_spec(seed), front_end)?;
            declaring += &whole.replacen("Compiled", "InPieces", 1);
        }
    }

    let lists = [("CASES", cases), ("LANGUAGES", languages), ("LARGE", large), ("RANDOM", random)];
    let lists =
        lists.map(|(name, list)| format!("pub static {name}: &[Compiled] = &[\n{list}];\n"));
    let declaring = format!("pub static DECLARING: &[InPieces] = &[\n{declaring}];\n");
    Ok(fs::write(output.folder.join("lexers.rs"), output.modules + &lists.concat() + &declaring)?)
}
