//! From a file with derives to a file without.

use std::collections::HashSet;
use std::path::Path;
use std::thread;

use lexgen_core::inspect::export::Export;
use lexgen_core::reading::rules::EmptyMatch;
use lexgen_core::support::diagnostic::{Diagnostic, Severity};
use lexgen_core::support::tokens::mentions;
use quote::{ToTokens, format_ident};
use syn::{DeriveInput, Item, parse_quote};

use crate::cfg::Cfg;
use crate::error::Error;
use crate::items::{replace_derives, with_attributes};
use crate::paths::Relocation;
use crate::print::print;
use crate::report::render;
use crate::source::Source;

pub struct Expansion {
    pub code: String,
    /// Rendered; empty if there are none.
    pub warnings: String,
}

/// `export` is called for each file that `export_dir` asks for.
pub fn expand(
    source: &Source,
    cfg: &Cfg,
    mut relocation: Option<&mut Relocation>,
    export: &dyn Fn(&Export) -> Option<Diagnostic>,
) -> Result<Expansion, Error> {
    let mut file = source.parse()?;
    if let Some(relocation) = &mut relocation {
        file = relocation.point_includes(file, &relocation.grammar.clone());
    }
    let (mut diagnostics, mut failed_cases, mut built) = (Vec::new(), Vec::new(), Vec::new());
    let cfg_mistakes = replace_derives(&mut file, cfg, &mut |declaration| {
        let mut own = Vec::new();
        let items = generate(&declaration.input, export, &mut own);
        own.retain(|diagnostic| diagnostic.severity > Severity::Note);
        if declaration.is_conditional && own.iter().any(Diagnostic::is_error) {
            // rustc may never pick this case, and it may be impossible.
            let name = Path::new(&source.name).file_name().unwrap_or_default();
            let report = render(&name.to_string_lossy(), &source.text, &own);
            failed_cases.push((declaration.path, own));
            return vec![parse_quote!(::core::compile_error!(#report);)];
        }
        built.push(declaration.path);
        diagnostics.extend(own);
        items
    });
    diagnostics.splice(..0, cfg_mistakes);
    diagnostics.extend(
        failed_cases.into_iter().filter(|(path, _)| !built.contains(path)).flat_map(|(_, own)| own),
    );
    let mut seen = HashSet::new();
    diagnostics.retain(|diagnostic| {
        seen.insert((diagnostic.span.byte_range(), diagnostic.message.clone()))
    });
    let report = source.render(&diagnostics);
    if diagnostics.iter().any(Diagnostic::is_error) {
        return Err(Error::rendered(report));
    }
    if built.is_empty() {
        return Err(source.has_no_lexer());
    }
    // A module's file is not a grammar, so it comes last.
    relocation.into_iter().for_each(|relocation| relocation.point_modules(&mut file.items));
    Ok(Expansion { code: print(file), warnings: report })
}

/// What the derive would give.
fn generate(
    input: &DeriveInput,
    export: &dyn Fn(&Export) -> Option<Diagnostic>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Item> {
    let mut analysis = lexgen_core::analyze(input, EmptyMatch::Refuse);
    diagnostics.append(&mut analysis.diagnostics);
    diagnostics.extend(analysis.exports().iter().filter_map(export));
    if analysis.automaton.is_none() {
        return Vec::new();
    }
    // In a macro's output these lints keep quiet, but in a file they would judge the generator's style.
    let mut levels = vec![
        parse_quote!(#[allow(clippy::collapsible_else_if, clippy::needless_return, clippy::needless_update)]),
        parse_quote!(#[allow(clippy::match_overlapping_arm, clippy::match_single_binding, clippy::nursery)]),
        parse_quote!(#[allow(clippy::never_loop, clippy::pedantic, clippy::single_match, clippy::unit_arg)]),
        parse_quote!(#[allow(clippy::collapsible_if, clippy::enum_variant_names, clippy::upper_case_acronyms)]),
    ];
    // The generated code must name the enum and its variants even if they are deprecated.
    if mentions(input.to_token_stream(), &format_ident!("deprecated")) {
        levels.push(parse_quote!(#[allow(deprecated)]));
    }
    let code = analysis.code();
    // Only a callback can be at fault, since the derive passes it on unread.
    match syn::parse2::<syn::File>(code) {
        Ok(code) => code.items.into_iter().map(|item| with_attributes(&levels, item)).collect(),
        Err(error) => {
            let help = "a callback must be a path or a closure, in valid Rust";
            diagnostics.push(Diagnostic::error(error.span(), error.to_string(), help));
            Vec::new()
        }
    }
}

/// Unoptimised, syn and prettyplease need more stack for nested code than a main thread may have.
/// A thread of its own also frees the source text that spans hold on to.
pub fn on_large_stack<T: Send>(work: impl FnOnce() -> T + Send) -> Result<T, Error> {
    thread::scope(|scope| {
        let thread = thread::Builder::new().stack_size(512 << 20).spawn_scoped(scope, work);
        let thread =
            thread.map_err(|error| Error::new(format!("cannot start a thread: {error}")))?;
        thread.join().map_err(|_| Error::new("lexgen failed; please report this with the grammar"))
    })
}
