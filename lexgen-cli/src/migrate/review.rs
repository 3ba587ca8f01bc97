//! What a person must look at in a file that has been rewritten.

use lexgen_build::internal::{Cfg, replace_derives};
use lexgen_core::reading::rules::EmptyMatch;
use lexgen_core::support::diagnostic::Severity;
use proc_macro2::Span;
use syn::visit_mut::{self, VisitMut};

use super::edits::line_of;
use super::files::tokenize;

#[derive(PartialEq)]
pub struct Finding {
    pub line: usize,
    pub message: String,
}

impl Finding {
    pub fn at(span: Span, message: String) -> Self {
        Self { line: span.start().line, message }
    }
}

/// In a file that is no Rust, such as a template.
pub fn mention(text: &str) -> Option<Finding> {
    let message = "this names logos, but is not plain Rust; rename it by hand".to_owned();
    Some(Finding { line: line_of(text, text.find("logos::")?), message })
}

/// Each lexer's enum with no feature on, and with all that the file's `text` names.
pub fn declarations(file: &syn::File, text: &str) -> Vec<syn::DeriveInput> {
    let (mut all_on, mut inputs) = (Cfg::default(), Vec::new());
    all_on.set("test", None);
    for rest in text.split("feature").skip(1) {
        all_on.set("feature", rest.split('"').nth(1));
    }
    for cfg in [Cfg::default(), all_on] {
        replace_derives(&mut file.clone(), &cfg, &mut |declaration| {
            inputs.push(declaration.input);
            Vec::new()
        });
    }
    inputs
}

pub fn check(text: &str) -> Vec<Finding> {
    let mut findings = Vec::from_iter(doc_test(text));
    let Ok(mut file) = tokenize(text).and_then(syn::parse2) else { return findings };
    let inputs = declarations(&file, text);
    let diagnostics =
        inputs.iter().flat_map(|input| lexgen_core::analyze(input, EmptyMatch::Refuse).diagnostics);
    for diagnostic in diagnostics.filter(|diagnostic| diagnostic.severity > Severity::Note) {
        let finding =
            Finding::at(diagnostic.span, format!("{}; {}", diagnostic.message, diagnostic.help));
        if !findings.contains(&finding) {
            findings.push(finding);
        }
    }
    let enums = Vec::from_iter(inputs.into_iter().map(|input| input.ident));
    Clashes { enums: &enums, findings: &mut findings }.visit_file_mut(&mut file);
    findings
}

/// Comments are not rewritten, but rustdoc runs this one.
fn doc_test(text: &str) -> Option<Finding> {
    let mut is_code = false;
    let line = text.lines().position(|line| {
        let Some(doc) =
            ["///", "//!"].into_iter().find_map(|start| line.trim_start().strip_prefix(start))
        else {
            return false;
        };
        is_code ^= doc.trim_start().starts_with("```");
        is_code && doc.contains("logos::")
    })?;
    Some(Finding {
        line: line + 1,
        message: "this example in a comment still uses logos".to_owned(),
    })
}

/// Finds the functions of a lexer's enum that the derive now declares too.
struct Clashes<'a> {
    enums: &'a [syn::Ident],
    findings: &'a mut Vec<Finding>,
}

impl VisitMut for Clashes<'_> {
    fn visit_item_impl_mut(&mut self, block: &mut syn::ItemImpl) {
        let is_lexer = matches!(&*block.self_ty, syn::Type::Path(ty) if ty.path.segments.last().is_some_and(|last| self.enums.contains(&last.ident)));
        for item in block.items.iter().filter(|_| is_lexer && block.trait_.is_none()) {
            if let syn::ImplItem::Fn(syn::ImplItemFn { sig: syn::Signature { ident, .. }, .. }) =
                item
                && (ident == "lexer" || ident == "lexer_with_extras")
            {
                self.findings.push(Finding::at(
                    ident.span(),
                    format!("the derive declares `{ident}` too; rename this one"),
                ));
            }
        }
        visit_mut::visit_item_impl_mut(self, block);
    }
}
