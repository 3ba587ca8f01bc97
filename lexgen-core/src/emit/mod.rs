//! Writes a plan as Rust. No decision is left to take here.
//!
//! The output is one anonymous constant: the rules, the automaton, the actions, the tables and the
//! glue. The user's callbacks stand in it, so it brings only names that start with `__` into their
//! scope. The automaton has a scope of its own, with no code of the user's, and reads plainly.
//!
//! None of it needs an `allow` of a rustc lint, so nothing is written that is not used.

mod actions;
mod automaton;
mod bodies;
mod char_sets;
mod emitter;
mod generics;
mod glue;
mod groups;
mod indentation;
mod kinds;
mod literals;
mod mode_table;
mod modes;
mod positions;
mod primitives;
mod scopes;
mod states;
mod tables;
mod tokens;
mod type_arguments;

use proc_macro2::TokenStream;
use quote::quote;

use crate::plan::Plan;
use crate::reading::grammar::Grammar;
use emitter::Emitter;

/// The version of `lexgen::internal` that this code is written for.
const INTERFACE: u32 = 10;

/// Without a plan, the impls are stubs that only keep a mistake from causing more errors.
pub fn emit(grammar: &Grammar, plan: Option<&Plan>) -> TokenStream {
    let emitter = Emitter::new(grammar, plan);
    let (runtime, interface) = (&emitter.runtime, literals::number(INTERFACE));
    let automaton = plan.map(|plan| emitter.automaton(plan));
    let tables = plan.map(|plan| {
        let indentation = grammar.indentation.as_ref().zip(plan.usual_lines.as_ref());
        let indenting = indentation.map(|(rules, lines)| emitter.indenting_impl(rules, lines));
        let (tables, mode_table) = (emitter.tables(plan), emitter.mode_table(plan));
        let (byte_sets, shapes) = (emitter.byte_sets.declarations(), emitter.shapes.declarations());
        quote!(#tables #mode_table #byte_sets #shapes #indenting)
    });
    let (functions, kinds) =
        (emitter.functions(plan), plan.map(|plan| emitter.kinds.declaration(grammar, plan)));
    let (mode_enum, glue, modal_impl) =
        (emitter.mode_enum(), emitter.glue(plan), emitter.modal_impl());
    let (helpers, char_sets) =
        (emitter.signature.arguments.helpers(), emitter.char_sets.declarations());
    quote! {
        #mode_enum

        const _: () = {
            #runtime::internal::require_interface!(#interface);
            use #runtime::internal as __rt;
            #kinds
            #automaton
            #functions
            #tables
            #glue
            #modal_impl
            #helpers
            #char_sets
        };
    }
}
