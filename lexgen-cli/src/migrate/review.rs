//! What a person must look at in a file that has been rewritten.

use std::cmp::Reverse;

use lexgen_build::internal::{Cfg, Declaration, replace_derives};
use lexgen_core::automata::automaton::Automaton;
use lexgen_core::reading::grammar::{Grammar, INITIAL, RuleId};
use lexgen_core::reading::pattern::{Pattern, SetPool};
use lexgen_core::reading::rules::EmptyMatch;
use lexgen_core::support::diagnostic::Severity;
use lexgen_core::support::text::sample;
use proc_macro2::Span;
use syn::visit_mut::{self, VisitMut};

use super::edits::line_of;
use super::files::without_shebang;
use super::manifest::Usage;

/// Up to this version, a class added 1 to a pattern's priority, and not 2.
const CLASS_COUNTS_ONE: u32 = 13;

#[derive(PartialEq)]
pub struct Finding {
    pub line: usize,
    pub message: String,
}

fn at(span: Span, message: String) -> Finding {
    Finding { line: span.start().line, message }
}

/// In a file that is no Rust, such as a template.
pub fn mention(text: &str) -> Option<Finding> {
    let message = "this names logos, but is not plain Rust; rename it by hand".to_owned();
    Some(Finding { line: line_of(text, text.find("logos::")?), message })
}

pub fn check(text: &str, usage: &Usage) -> Vec<Finding> {
    let mut findings = Vec::from_iter(doc_test(text));
    let Ok(mut file) = syn::parse_str::<syn::File>(&without_shebang(text)) else { return findings };
    // Most enums are seen with either no option on, or all.
    let mut all_on = Cfg::default();
    all_on.set("test", None);
    for rest in text.split("feature").skip(1) {
        all_on.set("feature", rest.split('"').nth(1));
    }
    let mut names = Vec::new();
    for cfg in [Cfg::default(), all_on] {
        replace_derives(&mut file.clone(), &cfg, &mut |Declaration { input, .. }| {
            for finding in check_grammar(&input, usage) {
                if !findings.contains(&finding) {
                    findings.push(finding);
                }
            }
            names.push(input.ident);
            Vec::new()
        });
    }
    Clashes { enums: &names, findings: &mut findings }.visit_file_mut(&mut file);
    findings
}

fn check_grammar(input: &syn::DeriveInput, usage: &Usage) -> Vec<Finding> {
    let analysis = lexgen_core::analyze(input, EmptyMatch::Refuse);
    let shown =
        analysis.diagnostics.iter().filter(|diagnostic| diagnostic.severity > Severity::Note);
    let mut findings =
        Vec::from_iter(shown.map(|it| at(it.span, format!("{}; {}", it.message, it.help))));
    if let Some(automaton) = analysis.automaton.as_ref().filter(|_| usage.minor <= CLASS_COUNTS_ONE)
    {
        findings.extend(changed_winners(&analysis.grammar, automaton));
    }
    findings
}

fn old_priority(pattern: &Pattern, pool: &SetPool) -> usize {
    let of = |part| old_priority(part, pool);
    match pattern {
        &Pattern::Set(set, _) => 1 + usize::from(pool.sets[set].as_single().is_some()),
        Pattern::Look(..) | Pattern::Tag(_) => 0,
        Pattern::Concat(parts) => parts.iter().map(of).fold(0, usize::saturating_add),
        Pattern::Alternate(branches) => branches.iter().map(of).min().unwrap_or(0),
        Pattern::Repeat(repeat) => of(&repeat.inner).saturating_mul(repeat.min as usize),
    }
}

fn changed_winners(grammar: &Grammar, automaton: &Automaton) -> Vec<Finding> {
    let (subsets, rules) = (&automaton.modes[INITIAL].subsets, &automaton.rules);
    let priorities = |id: RuleId| {
        let (rule, translated) = (&grammar.rules[id], rules.rules[id].as_ref()?);
        let is_same = rule.priority.is_some() || rule.is_literal;
        Some((
            if is_same {
                translated.rank.priority
            } else {
                old_priority(&translated.pattern, &rules.pool)
            },
            translated.rank.priority,
        ))
    };
    let (paths, mut seen, mut findings) = (subsets.dfa.shortest_paths(), Vec::new(), Vec::new());
    for (state, matches) in subsets.matches.entries() {
        let mut rivals =
            matches.iter().map(|&fragment| automaton.nfa.fragments[fragment].rule).peekable();
        let Some(&new) = rivals.peek() else { continue };
        let Some(old) = rivals.min_by_key(|&rule| Reverse(priorities(rule).map(|(old, _)| old)))
        else {
            continue;
        };
        if grammar.rules[old].action != grammar.rules[new].action && !seen.contains(&[old, new]) {
            seen.push([old, new]);
            let message = format!(
                "{} went to {} and now goes to {}, since a class counted 1 before logos 0.14 and counts 2 now; to keep it, give this rule `priority = {}`",
                sample(&automaton.alphabet.spell(&paths.to(state))),
                grammar.describe_rule(old),
                grammar.describe_rule(new),
                priorities(new).map_or(0, |(_, new)| new).saturating_add(1),
            );
            findings.push(at(grammar.rules[old].pattern.span, message));
        }
    }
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
                self.findings.push(at(
                    ident.span(),
                    format!("the derive declares `{ident}` too; rename this one"),
                ));
            }
        }
        visit_mut::visit_item_impl_mut(self, block);
    }
}
