//! The second pass over a token, which finds its groups.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::emitter::Emitter;
use super::literals::{byte_pattern, doc, number};
use crate::automata::tagged::{Move, Value};
use crate::plan::Plan;
use crate::plan::groups::{Arm, Block, Exit, Pass, Step};
use crate::reading::grammar::ActionId;
use crate::support::symbols::{SymbolSet, Unit};

impl Emitter<'_> {
    pub(super) fn pass_name(action: ActionId) -> Ident {
        format_ident!("groups_{}", action.0)
    }

    /// As functions of the kinds, which the actions can see.
    pub(super) fn passes(&self, plan: &Plan) -> Option<TokenStream> {
        let passes = plan
            .groups
            .entries()
            .filter_map(|(id, groups)| Some((id, groups.as_ref()?.pass.as_ref()?)));
        let functions = Vec::from_iter(passes.map(|(id, pass)| self.pass(id, pass)));
        (!functions.is_empty()).then(|| quote!(impl Kind { #(#functions)* }))
    }

    fn pass(&self, action: ActionId, pass: &Pass) -> TokenStream {
        let body = match pass.blocks.first() {
            Some((_, only)) if pass.blocks.len() == 1 => self.block(only),
            _ => {
                let last = pass.blocks.last().map(|(id, _)| id);
                let arms = pass.blocks.iter().map(|(id, block)| {
                    let (state, code) = (number(id.0), self.block(block));
                    if Some(id) == last {
                        quote!(_ => { #code })
                    } else {
                        quote!(#state => { #code })
                    }
                });
                quote!(let mut state = 0; loop { match state { #(#arms)* } })
            }
        };
        // Which variables the code uses is simplest to tell from the code.
        let text = body.to_string();
        let variable = |name: &str, is_set: bool, value: TokenStream| {
            let (ident, mutability) = (format_ident!("{name}"), is_set.then(|| quote!(mut)));
            text.contains(name).then(|| quote!(let #mutability #ident = #value;))
        };
        let (name, marks, registers) =
            (Self::pass_name(action), number(pass.marks), number(pass.registers));
        let pos =
            variable("pos", text.contains("pos =") || text.contains("pos +="), quote!(input.start));
        let sets_marks = text.contains("] =") || text.contains(") = (");
        let registers = variable("marks", sets_marks, quote!([ABSENT; #registers]));
        let input = if pos.is_some() || text.contains("input") { quote!(input) } else { quote!(_) };
        let doc = doc(&format!(
            "Where the groups of a token of `{}` start and end.",
            self.kinds.names[action]
        ));
        quote! {
            #doc
            #[inline]
            fn #name(#input: &mut Input<'_, Self>) -> [usize; #marks] { #pos #registers #body }
        }
    }

    fn block(&self, Block { steps, exit }: &Block) -> TokenStream {
        let step = |step: &Step| match step {
            Step::Scan(scan) => self.scan(scan),
            Step::IfEnded(exit) => {
                let exit = self.exit(exit);
                quote!(if pos >= input.end { #exit })
            }
            Step::Moves(moves) => assignment(moves),
            &Step::Bytes(count) => {
                let count = number(count);
                quote!(pos += #count;)
            }
            Step::Character => quote!(pos = input.past(pos);),
        };
        steps.iter().map(step).chain([self.exit(exit)]).collect()
    }

    fn exit(&self, exit: &Exit) -> TokenStream {
        match exit {
            Exit::Goto(state) => {
                let state = number(state.0);
                quote!(state = #state;)
            }
            Exit::Return(values) => {
                let values = values.iter().map(|&each| value(each, quote!(input.end)));
                quote!(return [#(#values),*];)
            }
            Exit::Test { look, at_start, answers } => {
                let test = self
                    .look(*look, if *at_start { quote!(input.start) } else { quote!(input.end) });
                let [no, yes] = answers.each_ref().map(|answer| self.exit(answer));
                quote!(if #test { #yes } else { #no })
            }
            Exit::Branch(arms) => self.branch(arms),
        }
    }

    fn branch(&self, arms: &[Arm]) -> TokenStream {
        let Some((last, tested)) = arms.split_last() else { return TokenStream::new() };
        let narrow =
            if self.grammar.unit() == Unit::Char { SymbolSet::ascii() } else { Unit::Byte.all() };
        let (mut on_bytes, mut on_characters) = (TokenStream::new(), Vec::new());
        let (otherwise, mut handled) = (self.block(&last.block), SymbolSet::default());
        for Arm { symbols, block } in tested {
            let (bytes, characters, code) =
                (symbols.intersection(&narrow), symbols.difference(&narrow), self.block(block));
            if !bytes.is_empty() {
                let pattern = byte_pattern(&bytes);
                on_bytes.extend(quote!(Some(#pattern) => { #code }));
            }
            if !characters.is_empty() {
                let pattern = self.char_sets.pattern(&characters, &handled);
                on_characters.push(quote!(#pattern => { #code }));
                handled = handled.union(&characters);
            }
        }
        let wide = (!on_characters.is_empty()).then(|| quote!(Some(0x80..=0xFF) => match input.decode(pos) { #(#on_characters)* _ => { #otherwise } },));
        quote!(match input.byte(pos) { #on_bytes #wide _ => { #otherwise } })
    }
}

fn value(value: Value, position: TokenStream) -> TokenStream {
    match value {
        Value::Position => position,
        Value::Register(register) => {
            let register = number(register);
            quote!(marks[#register])
        }
    }
}

fn assignment(moves: &[Move]) -> TokenStream {
    let places = moves.iter().map(|each| value(Value::Register(each.register), TokenStream::new()));
    let values = moves.iter().map(|each| value(each.value, quote!(pos)));
    match moves.len() {
        1 => quote!(#(#places)* = #(#values)*;),
        _ => quote!((#(#places),*) = (#(#values),*);),
    }
}
