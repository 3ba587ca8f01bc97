//! The command line.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};

const EXIT_STATUS: &str = "Exit status:
  0  all is well
  1  the grammar or the input of `tokenize` has errors, or a checked copy is stale
  2  the command line is wrong, or a file cannot be used
  3  `check` found warnings, and no errors; or `migrate` left something for you to look at";

/// Checks, draws and traces a lexer's grammar. It compiles no code, and runs no callback.
#[derive(Parser)]
#[command(name = "lexgen", version, after_help = EXIT_STATUS)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Report errors and warnings
    #[command(after_help = EXIT_STATUS)]
    Check(Origin),
    /// Count states and classes, and say which fast paths apply
    Stats {
        #[command(flatten)]
        origin: Origin,
        /// Print one JSON object
        #[arg(long)]
        json: bool,
    },
    /// Print the minimal DFA's transitions by character class
    Table {
        #[command(flatten)]
        origin: Origin,
        /// Show only this mode
        #[arg(long, value_name = "NAME")]
        mode: Option<String>,
    },
    /// Draw an automaton
    Graph(Graph),
    /// Print the generated Rust
    Expand {
        #[command(flatten)]
        origin: Origin,
        /// Compare it with this checked-in copy instead
        #[arg(long, value_name = "COPY", conflicts_with = "output")]
        check: Option<PathBuf>,
        /// Write to this file
        #[arg(long, short, value_name = "PATH")]
        output: Option<PathBuf>,
    },
    /// Print the tokens of a file
    Tokenize(Tokenize),
    /// Explain each step of lexing a text
    Trace(Trace),
    /// Move a crate or a workspace from logos
    #[command(after_help = EXIT_STATUS)]
    Migrate(Migrate),
}

/// Where the grammar comes from.
#[derive(Args)]
pub struct Origin {
    /// A Rust file with an enum that derives Lexer; leave it out with --regex
    #[arg(value_name = "GRAMMAR", required_unless_present = "regex")]
    pub file: Option<PathBuf>,
    /// Pick one of several enums, by its name or as module::Name
    #[arg(long = "enum", value_name = "NAME", conflicts_with = "regex")]
    pub name: Option<String>,
    /// A rule, in place of a file; repeat it for more, the first having the highest priority
    #[arg(long, value_name = "PATTERN", allow_hyphen_values = true)]
    pub regex: Vec<String>,
    /// Set an option for #[cfg], such as unix or feature=extra; all others are off
    #[arg(long, value_name = "NAME[=VALUE]")]
    pub cfg: Vec<String>,
}

#[derive(Args)]
pub struct Graph {
    #[command(flatten)]
    pub origin: Origin,
    /// Which automaton
    #[arg(long, value_enum, default_value_t = Stage::Minimal)]
    pub stage: Stage,
    /// [default: by the extension of --output, or else dot]
    #[arg(long, value_enum)]
    pub format: Option<Format>,
    /// Draw only this mode
    #[arg(long, value_name = "NAME")]
    pub mode: Option<String>,
    /// Write to this file
    #[arg(long, short, value_name = "PATH")]
    pub output: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Stage {
    Nfa,
    Dfa,
    Minimal,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Format {
    Dot,
    #[value(alias = "mmd")]
    Mermaid,
    Svg,
}

#[derive(Args)]
pub struct Tokenize {
    #[command(flatten)]
    pub origin: Origin,
    /// The input; without it, or with -, standard input
    #[arg(value_name = "FILE")]
    pub input: Option<OsString>,
    /// Print JSON Lines
    #[arg(long)]
    pub json: bool,
    /// Start in this mode
    #[arg(long, value_name = "NAME")]
    pub mode: Option<String>,
}

#[derive(Args)]
pub struct Trace {
    #[command(flatten)]
    pub origin: Origin,
    /// The text itself, after -- if it starts with a dash; without it, standard input
    #[arg(value_name = "INPUT")]
    pub input: Option<OsString>,
    /// Write a page that steps through the trace, to this file or else to standard output
    #[arg(long, value_name = "PATH", num_args = 0..=1, default_missing_value = "-")]
    pub html: Option<PathBuf>,
    /// Start in this mode
    #[arg(long, value_name = "NAME")]
    pub mode: Option<String>,
}

#[derive(Args)]
pub struct Migrate {
    /// The folder of the crate or the workspace
    #[arg(default_value = ".")]
    pub folder: PathBuf,
    /// Depend on this checkout of lexgen
    #[arg(long, value_name = "CHECKOUT", required_unless_present = "git", conflicts_with = "git")]
    pub path: Option<PathBuf>,
    /// Depend on this repository of lexgen
    #[arg(long, value_name = "URL")]
    pub git: Option<String>,
    /// Print the diff, and write nothing
    #[arg(long)]
    pub dry_run: bool,
    /// Write even if the folder has uncommitted changes
    #[arg(long)]
    pub allow_dirty: bool,
}

impl Origin {
    /// With `--regex` there is no grammar file, so the first plain argument is the input.
    pub fn take_input(&mut self, second: Option<OsString>) -> Option<OsString> {
        second
            .or_else(|| self.file.take_if(|_| !self.regex.is_empty()).map(PathBuf::into_os_string))
    }
}
