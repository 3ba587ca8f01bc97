//! What only the second pass over a token has: its registers, and steps that read nothing.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::emitter::Emitter;
use super::literals::number;
use crate::automata::tagged::{Move, Value};
use crate::plan::flow::nodes::Step;
use crate::plan::groups::Pass;
use crate::reading::grammar::ActionId;

/// The constant of the kinds through which the actions see a pass.
pub fn pass_name(action: ActionId) -> Ident {
    format_ident!("GROUPS_{}", action.0)
}

impl Emitter<'_> {
    pub(super) fn step(&self, step: &Step, pass: &Pass) -> TokenStream {
        match step {
            Step::Scan(scan) => self.scan(scan, &quote!(pos)),
            &Step::Moves(moves) => assignment(&pass.tagged.moves[moves]),
            &Step::Bytes(count) => {
                let count = number(count);
                quote!(pos += #count;)
            }
            Step::Character => quote!(pos = input.past(pos);),
            Step::ToTokenEnd => quote!(pos = input.token_end(pos);),
        }
    }
}

fn value(value: Value) -> TokenStream {
    match value {
        Value::Here => quote!(pos),
        Value::BeforeSymbol => quote!(input.back(pos)),
        Value::Register(register) => {
            let register = number(register);
            quote!(marks[#register])
        }
    }
}

fn assignment(moves: &[Move]) -> TokenStream {
    let places = moves.iter().map(|each| value(Value::Register(each.register)));
    let values = moves.iter().map(|each| value(each.value));
    match moves.len() {
        1 => quote!(#(#places)* = #(#values)*;),
        _ => quote!((#(#places),*) = (#(#values),*);),
    }
}
