//! The positions beside those of syn's full parser, in each function of this project.

use std::fs;
use std::path::Path;

use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, format_ident};
use syn::visit_mut::{self, VisitMut};

use super::{Syntax, types_among};

/// Renames the start of each path after what it is, and collects the bodies of functions.
#[derive(Default)]
struct Marker {
    bodies: Vec<TokenStream>,
}

fn mark(path: &mut syn::Path, name: &str) {
    path.segments[0].ident = format_ident!("{name}");
}

impl VisitMut for Marker {
    fn visit_type_path_mut(&mut self, ty: &mut syn::TypePath) {
        visit_mut::visit_type_path_mut(self, ty);
        if ty.qself.is_none() {
            mark(&mut ty.path, "__Type");
        }
    }

    fn visit_expr_path_mut(&mut self, value: &mut syn::ExprPath) {
        visit_mut::visit_expr_path_mut(self, value);
        if value.qself.is_none() {
            mark(&mut value.path, "__Value");
        }
    }

    fn visit_block_mut(&mut self, block: &mut syn::Block) {
        let outer_count = self.bodies.len();
        visit_mut::visit_block_mut(self, block);
        self.bodies.truncate(outer_count);
        self.bodies.push(block.to_token_stream());
    }
}

#[derive(Default)]
struct Tally {
    right: usize,
    wrong: Vec<String>,
}

impl Tally {
    fn add_tokens(&mut self, tokens: TokenStream, syntax: Syntax) {
        let tokens = Vec::from_iter(tokens);
        for (at, is_type) in types_among(&tokens, syntax).into_iter().enumerate() {
            match &tokens[at] {
                TokenTree::Group(group) => {
                    self.add_tokens(group.stream(), syntax.inside(group.delimiter(), is_type))
                }
                TokenTree::Ident(name) if name == "__Type" || name == "__Value" => {
                    if is_type == (name == "__Type") {
                        self.right += 1;
                    } else {
                        let lead = tokens[at.saturating_sub(12)..=at].iter().cloned();
                        self.wrong.push(TokenStream::from_iter(lead).to_string());
                    }
                }
                _ => {}
            }
        }
    }

    fn add_files(&mut self, path: &Path) {
        if path.is_dir() {
            fs::read_dir(path).unwrap().for_each(|entry| self.add_files(&entry.unwrap().path()));
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            let mut marker = Marker::default();
            let mut file = syn::parse_file(&fs::read_to_string(path).unwrap()).unwrap();
            marker.visit_file_mut(&mut file);
            marker.bodies.into_iter().for_each(|body| self.add_tokens(body, Syntax::Expression));
        }
    }
}

#[test]
fn types_and_values_are_told_apart_as_by_a_full_parser() {
    let mut tally = Tally::default();
    for name in ["automata", "build", "checks", "cli", "core", "plan", "runtime"] {
        tally.add_files(
            &Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("../lexgen-{name}/src")),
        );
    }
    assert!(tally.right > 10_000 && tally.wrong.is_empty(), "{}: {:#?}", tally.right, tally.wrong);
}
