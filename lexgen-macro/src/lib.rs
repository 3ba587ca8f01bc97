//! The derive macro of `lexgen-rs`, which re-exports it. Depend on that crate, not this one.

#![forbid(unsafe_code)]

use std::path::PathBuf;
use std::{env, fs, io};

use lexgen_core::inspect::export::Export;
use lexgen_core::reading::rules::EmptyMatch;
use lexgen_core::reading::syntax::error_attributes;
use lexgen_core::support::diagnostic::{Diagnostic, Severity};
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

/// Compiles an enum's patterns into a lexer, and implements `Lex` for it.
///
/// | On | Attribute | Meaning |
/// |---|---|---|
/// | variant | `#[token("text", ...)]` | Matches this text. |
/// | variant | `#[regex("pattern", ...)]` | Matches a pattern in the syntax of the `regex` crate. |
/// | variant | `#[end(...)]` | Fires once at the end of the input. |
/// | variant | `#[fallback(...)]` | Takes unmatched text, in place of an error. |
/// | variant | `#[indent(after = Newline, ...)]`, `#[dedent]` | Come before a line that is deeper or shallower. |
/// | variant | `#[lexer(display = "...")]` | Its name in messages. |
/// | enum | `#[lexer(...)]` | `skip`, `end`, `modes`, `extras`, `error`, `subpattern`, `utf8`, `skip_bom`, `crate`, `type`, `lifetime`, `export_dir`, `limits`, `allow` |
///
/// After its text, a rule takes a callback, `priority = N`, `ignore(case)`, `ignore(ascii_case)`,
/// `followed_by = "..."`, `not_followed_by = "..."`, `except = "..."`, `until = "..."`,
/// `until("...", OPTIONS)`, `nested`, `take = group`, `mode(...)`,
/// `push = Mode`, `pop` and `goto = Mode`. The longest match wins, and then the highest
/// priority. A named field takes the group of its name, and an unnamed one the whole token: as a slice,
/// as a `Span`, in a `Cow`, `Box` or the like, or through `FromStr`.
///
/// `docs/reference.md`, in the package `lexgen-rs`, describes each with an example.
#[proc_macro_derive(Lexer, attributes(lexer, token, regex, end, fallback, indent, dedent))]
pub fn derive_lexer(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let mut input = syn::parse_macro_input!(input as syn::DeriveInput);
    if error_attributes(&input).next().is_some() {
        let lists = derives_in_source(&input.ident).unwrap_or(quote!(Unknown));
        input.attrs.push(syn::parse_quote!(#[derive(#lists)]));
    }
    let mut analysis = lexgen_core::analyze(&input, EmptyMatch::Refuse);
    for export in analysis.exports() {
        analysis.diagnostics.extend(write(&export).err().map(|error| export.failed(&error)));
    }
    let mut output: TokenStream = analysis.diagnostics.iter().map(report).collect();
    output.extend(analysis.code());
    output.into()
}

/// rustc has taken the derives up to this one's list off the input, but the source has them. `None` unless it
/// shows them plainly.
fn derives_in_source(name: &syn::Ident) -> Option<TokenStream> {
    let (own, name) = (proc_macro::Span::call_site(), name.span().unwrap());
    let path = own.local_file().filter(|path| name.local_file().as_ref() == Some(path))?;
    let text = fs::read_to_string(path).ok()?;
    let code = text.lines().take(name.line()).map(|line| line.split("//").next().unwrap_or(line));
    let lines = Vec::from_iter(code.map(str::trim));
    let last_item =
        lines.get(..own.line() - 1)?.iter().rposition(|line| line.ends_with(['{', '}', ';']));
    let first = last_item.map_or(0, |end| end + 1);
    // That end may lie inside an attribute, a string or a comment. Then not only attributes follow it.
    let is_attribute =
        |line: &&str| line.is_empty() || line.starts_with("#[") || line.starts_with("#![");
    lines.get(first..own.line())?.iter().all(is_attribute).then_some(())?;
    // Patterns may hold any text.
    let is_own = |line: &&&str| line.starts_with("#[lexer(") && line.matches("#[").count() == 1;
    let head = String::from_iter(lines[first..].iter().filter(|line| !is_own(line)).copied());
    let lists = head
        .split("derive")
        .skip(1)
        .map(|rest| rest.trim_start().strip_prefix('(')?.split(')').next());
    let names = lists.collect::<Option<Vec<_>>>()?.join(",");
    names
        .parse()
        .ok()
        .filter(|_| names.contains("Lexer") && !head.contains('$') && !head.contains("/*"))
}

fn write(export: &Export) -> io::Result<()> {
    let path =
        PathBuf::from(env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default()).join(&export.path);
    if fs::read(&path).is_ok_and(|old| old == export.contents.as_bytes()) {
        return Ok(());
    }
    path.parent().map_or(Ok(()), fs::create_dir_all)?;
    fs::write(path, &export.contents)
}

fn report(diagnostic: &Diagnostic) -> TokenStream {
    let text = diagnostic.to_plain_text();
    match diagnostic.severity {
        Severity::Error => syn::Error::new(diagnostic.span, text).into_compile_error(),
        // A deprecation is the only warning that a macro can raise on stable Rust.
        Severity::Warning => quote_spanned! {diagnostic.span=>
            const _: () = {
                #[deprecated = #text]
                struct LexerWarning;
                let _: LexerWarning;
            };
        },
        Severity::Note => TokenStream::new(),
    }
}
