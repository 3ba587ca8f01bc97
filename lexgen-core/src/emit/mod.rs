//! Writes a plan as Rust. No decision is left to take here.
//!
//! The output is two nested anonymous constants. The outer one has the impls for the user's enum, and
//! so the user's callbacks, and brings only names that start with `__` into their scope. The inner
//! one has the automaton and no user code, so it imports what it needs and reads plainly.

mod actions;
mod automaton;
mod generics;
mod kinds;
mod modes;
mod states;
mod tables;
mod token_impl;

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use crate::grammar::Grammar;
use crate::plan::Plan;
use generics::Signature;
use kinds::Kinds;

/// The version of `lexgen::internal` that this code is written for.
const INTERFACE: u32 = 2;

struct Emitter<'a> {
    grammar: &'a Grammar,
    /// The path of the runtime crate.
    runtime: TokenStream,
    signature: Signature,
    kinds: Kinds,
}

/// Without a plan, the impls are stubs that only keep a mistake from causing more errors.
pub fn emit(grammar: &Grammar, plan: Option<&Plan>) -> TokenStream {
    let runtime =
        grammar.options.runtime.as_ref().map_or(quote!(::lexgen), ToTokens::to_token_stream);
    let emitter = Emitter {
        grammar,
        runtime,
        signature: Signature::new(grammar),
        kinds: Kinds::new(grammar),
    };
    let runtime = &emitter.runtime;
    let interface = proc_macro2::Literal::u32_unsuffixed(INTERFACE);
    let (mode_enum, modal_impl) = (emitter.mode_enum(), emitter.modal_impl());
    let token_impls = emitter.token_impls(plan);
    let automaton = plan.map(|plan| emitter.automaton(plan));
    quote! {
        #mode_enum

        #[allow(
            unused, deprecated, nonstandard_style, unreachable_pub, unused_qualifications,
            unused_lifetimes, single_use_lifetimes, long_running_const_eval,
            clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction
        )]
        const _: () = {
            #runtime::internal::require_interface!(#interface);
            use ::core::option::Option::{None as __None, Some as __Some};
            use ::core::primitive::usize as __Index;
            use ::core::result::Result::{Err as __Err, Ok as __Ok};
            use #runtime::internal::{Action as __Action, input as __input};
            #token_impls
            #modal_impl
            #automaton
        };
    }
}

/// A number that stays the same from run to run: 64-bit FNV-1a.
fn fingerprint(text: &str) -> u64 {
    text.bytes().fold(0xCBF2_9CE4_8422_2325, |hash, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3)
    }) | 1
}

fn number(value: impl TryInto<u64>) -> proc_macro2::Literal {
    proc_macro2::Literal::u64_unsuffixed(value.try_into().unwrap_or(u64::MAX))
}

fn hex(value: u64) -> syn::LitInt {
    syn::LitInt::new(&format!("0x{value:X}"), proc_macro2::Span::call_site())
}
