//! The state code.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};
use syn::Lifetime;

use super::kinds::Kinds;
use super::number;
use super::tables::{CharSets, byte, byte_pattern, byte_ranges};
use crate::grammar::ActionId;
use crate::index::{Id, IdVec};
use crate::nfa::Condition;
use crate::pattern::{Look, WordEdge};
use crate::plan::doomed::TrackedId;
use crate::plan::flow::{Arm, ENTRY, Jump, Node, NodeId, NodeKind, Nodes, Read, Route, Target};
use crate::plan::layout::Machine;
use crate::plan::scans::{Scan, ScanTest};
use crate::symbols::Unit;

/// How many states share a function when they are not nested.
const STATES_PER_FUNCTION: usize = 128;

/// What the code is for, which decides how it ends.
#[derive(Clone, Copy, PartialEq)]
pub enum Goal {
    Token {
        is_tracked: bool,
    },
    Context,
    /// One step of a tracked state.
    Step,
}

pub struct States<'a> {
    kinds: &'a Kinds,
    char_sets: &'a CharSets,
    unit: Unit,
    goal: Goal,
}

/// Where the code stands.
#[derive(Clone, Copy)]
enum Place<'a> {
    /// `far` is the function for the rest.
    Nested {
        nodes: &'a Nodes,
        far: &'a Ident,
    },
    Flat,
}

fn label(prefix: &str, node: &Node) -> Lifetime {
    Lifetime::new(&format!("'{prefix}_{}", node.name), Span::call_site())
}

fn scan(Scan { test, after }: &Scan) -> TokenStream {
    let (method, ranges) = match test {
        ScanTest::While(set) => (quote!(skip_while), vec![byte_ranges(set)]),
        ScanTest::WhileFew(range) => {
            (quote!(skip_any_more), vec![byte(range.low), byte(range.high)])
        }
        ScanTest::Until(set) => (quote!(skip_until), vec![byte_ranges(set)]),
        ScanTest::UntilLineEnd(set) => (quote!(skip_line), vec![byte_ranges(set)]),
        ScanTest::UntilPair(first, second) => {
            (quote!(skip_until_pair), vec![byte_ranges(first), byte_ranges(second)])
        }
    };
    match after.as_ref().map(byte_pattern) {
        None => quote!(pos = input.#method(pos, #(#ranges),*);),
        Some(pattern) => quote! {
            if let Some(#pattern) = input.byte(pos) {
                pos = input.#method(pos + 1, #(#ranges),*);
            }
        },
    }
}

impl<'a> States<'a> {
    pub fn new(kinds: &'a Kinds, char_sets: &'a CharSets, unit: Unit, goal: Goal) -> Self {
        Self { kinds, char_sets, unit, goal }
    }

    /// The function `name(input, start) -> Kind`, and those of its far part.
    pub fn functions(
        &self,
        name: &Ident,
        machine: &Machine,
        attributes: TokenStream,
    ) -> TokenStream {
        let far = format_ident!("far_{name}");
        let body = self.nested(ENTRY, &machine.nodes, &far);
        let failure = self.failure();
        let far_part = (!machine.far.is_empty()).then(|| self.far_functions(&far, &machine.far));
        quote! {
            #attributes
            fn #name(input: &mut Input<'_, '_>, start: usize) -> Kind {
                let (mut pos, mut best, mut best_end, mut case) = (start, Kind::NoMatch, start, 0);
                'fail: { #body }
                #failure
            }
            #far_part
        }
    }

    fn far_functions(&self, name: &Ident, nodes: &[(NodeId, Node)]) -> TokenStream {
        let failure = self.failure();
        let states = nodes.iter().map(|(id, node)| (id.index(), node));
        let (parts, choice) =
            self.split(name, states, quote!(input, &mut attempt), &|part, arms| {
                quote! {
                    fn #part(input: &mut Input<'_, '_>, attempt: &mut Attempt<Kind>) -> Kind {
                        let Attempt { mut state, mut pos, mut best, mut best_end } = *attempt;
                        'fail: loop {
                            state = match state {
                                #arms
                                _ => {
                                    *attempt = Attempt { state, pos, best, best_end };
                                    return Kind::Undecided;
                                }
                            };
                        }
                        #failure
                    }
                }
            });
        quote! {
            fn #name(input: &mut Input<'_, '_>, mut attempt: Attempt<Kind>) -> Kind {
                loop {
                    let state = attempt.state;
                    match #choice {
                        Kind::Undecided => {}
                        kind => return kind,
                    }
                }
            }
            #parts
        }
    }

    /// The function `step(input, state, pos) -> Step`.
    pub fn step_functions(&self, nodes: &IdVec<TrackedId, Node>) -> TokenStream {
        let signature = quote!((input: &mut Input<'_, '_>, state: u32, mut pos: usize) -> Step);
        let states = nodes.iter().enumerate();
        let (parts, choice) =
            self.split(&format_ident!("step"), states, quote!(input, state, pos), &|part, arms| {
                quote! {
                    fn #part #signature {
                        'fail: {
                            let state = match state { #arms _ => break 'fail };
                            return Step::To { state, pos };
                        }
                        input.touch(pos);
                        Step::Fail
                    }
                }
            });
        quote!(fn step #signature { #choice } #parts)
    }

    /// Spreads flat states, each an arm that gives the next state, over functions. Also gives the
    /// expression that calls the one for `state`.
    fn split<'n>(
        &self,
        name: &Ident,
        states: impl Iterator<Item = (usize, &'n Node)>,
        arguments: TokenStream,
        function: &dyn Fn(&Ident, TokenStream) -> TokenStream,
    ) -> (TokenStream, TokenStream) {
        let states: Vec<_> = states.collect();
        let (mut functions, mut calls) = (TokenStream::new(), TokenStream::new());
        let count = states.len().div_ceil(STATES_PER_FUNCTION);
        for (index, states) in states.chunks(STATES_PER_FUNCTION).enumerate() {
            let part = format_ident!("part_{index}_of_{name}");
            let arms = states.iter().map(|&(id, node)| {
                let (state, body) = (number(id), self.body(node, Place::Flat));
                quote!(#state => { #body })
            });
            functions.extend(function(&part, arms.collect()));
            let last = number(states[states.len() - 1].0);
            let pattern = if index + 1 == count { quote!(_) } else { quote!(..=#last) };
            calls.extend(quote!(#pattern => #part(#arguments),));
        }
        (functions, quote!(match state { #calls }))
    }

    fn failure(&self) -> TokenStream {
        let Goal::Token { is_tracked } = self.goal else {
            return quote!(input.touch(pos); Kind::NoMatch);
        };
        let note = is_tracked.then(|| quote!(input.note_failure(best_end, pos);));
        let is_utf8 = self.unit == Unit::Char;
        quote!(#note input.give_up::<Kind, #is_utf8>(best, best_end, pos))
    }

    fn accept(&self, action: ActionId) -> TokenStream {
        if self.goal == Goal::Context {
            return quote!(return Kind::ContextHolds);
        }
        let kind = self.kinds.path(Some(action));
        quote!(return input.accept(#kind, pos))
    }

    /// A node with its loop and its followers. Layout has bounded the depth of this recursion.
    fn nested(&self, id: NodeId, nodes: &Nodes, far: &Ident) -> TokenStream {
        let node = &nodes[id];
        let mut code = self.body(node, Place::Nested { nodes, far });
        for &follower in &node.followers {
            let (label, rest) = (label("to", &nodes[follower]), self.nested(follower, nodes, far));
            code = quote!(#label: { #code } #rest);
        }
        let label = label("after", node);
        if node.is_loop { quote!(#label: loop { #code }) } else { code }
    }

    fn body(&self, node: &Node, place: Place) -> TokenStream {
        let jump_or_fail =
            |jump: &Option<Jump>| jump.map_or(quote!(break 'fail), |jump| self.jump(jump, place));
        match &node.kind {
            NodeKind::Read(read) => self.read(read, place),
            NodeKind::Literal { text, next } => {
                let (len, text, next) = (
                    number(text.len()),
                    proc_macro2::Literal::byte_string(text),
                    self.jump(*next, place),
                );
                quote! {
                    if !input.has(pos, #text) {
                        pos = input.skip_prefix(pos, #text);
                        break 'fail;
                    }
                    pos += #len;
                    #next
                }
            }
            NodeKind::Test { condition, yes, no } => {
                let (condition, yes, no) =
                    (self.condition(*condition), jump_or_fail(yes), jump_or_fail(no));
                quote!(if #condition { #yes } else { #no })
            }
            NodeKind::Dispatch(cases) => {
                let arms = cases.iter().enumerate().map(|(index, &jump)| {
                    let (case, jump) = (number(index), self.jump(jump, place));
                    if index + 1 == cases.len() {
                        quote!(_ => { #jump })
                    } else {
                        quote!(#case => { #jump })
                    }
                });
                quote!(match case { #(#arms)* })
            }
        }
    }

    fn read(&self, read: &Read, place: Place) -> TokenStream {
        if let (Some(action), Goal::Context) = (read.accept, self.goal) {
            return self.accept(action);
        }
        let kind = read.accept.map(|action| self.kinds.path(Some(action)));
        let stop = read.accept.map_or(quote!(break 'fail), |action| self.accept(action));
        let at_end = kind.as_ref().map(|kind| quote!(None => return input.accept_at_end(#kind),));
        let save = read.saves.then(|| quote!(best = #kind; best_end = pos;));
        let scan = read.scan.as_ref().map(scan);
        let arms = read.arms.iter().map(|Arm { symbols, jump }| {
            let (pattern, code) = (byte_pattern(symbols), self.jump(*jump, place));
            quote!(Some(#pattern) => { pos += 1; #code })
        });
        let wide =
            self.wide_arms(read, &stop, place).map(|code| quote!(Some(0x80..=0xFF) => { #code }));
        quote! {
            #scan
            #save
            match input.byte(pos) {
                #(#arms)*
                #wide
                #at_end
                _ => #stop,
            }
        }
    }

    fn wide_arms(&self, read: &Read, stop: &TokenStream, place: Place) -> Option<TokenStream> {
        let (last, others) = read.wide_arms.split_last()?;
        let take = |arm: &Arm| {
            let jump = self.jump(arm.jump, place);
            quote!({ pos = next; #jump })
        };
        if read.is_wide_total && others.is_empty() {
            let jump = self.jump(last.jump, place);
            return Some(quote!(pos += input.width(pos); #jump));
        }
        let (tested, otherwise) = if read.is_wide_total {
            (others, take(last))
        } else {
            (&read.wide_arms[..], stop.clone())
        };
        let arms = tested.iter().map(|arm| {
            let (pattern, code) = (self.char_sets.pattern(&arm.symbols), take(arm));
            quote!(#pattern => #code)
        });
        Some(quote! {
            let (c, next) = input.decode(pos);
            match c { #(#arms)* _ => #otherwise }
        })
    }

    /// In nested code this never falls through. In flat code its value is the next state.
    fn jump(&self, jump: Jump, place: Place) -> TokenStream {
        let guard = jump.guard.map(|state| number(state.0));
        let guard = guard
            .map(|state| quote!(if input.is_doomed(AUTOMATON, step, #state, pos) { break 'fail; }));
        let case = jump.case.map(number).map(|case| quote!(case = #case;));
        let code = match (jump.target, place) {
            (Target::Accept(action), _) => self.accept(action),
            (Target::Untracked, _) => quote!(return Step::Accept),
            (Target::Tracked(TrackedId(state)), _) | (Target::Node(NodeId(state)), Place::Flat) => {
                let state = number(state);
                quote!(#state)
            }
            (Target::Node(id), Place::Nested { nodes, far }) => match jump.route {
                Route::Inline => self.nested(id, nodes, far),
                Route::Break => {
                    let label = label("to", &nodes[id]);
                    quote!(break #label)
                }
                Route::Continue => {
                    let label = label("after", &nodes[id]);
                    quote!(continue #label)
                }
                Route::Far => {
                    let state = number(id.0);
                    quote!(return #far(&mut input.reborrow(), Attempt { state: #state, pos, best, best_end }))
                }
            },
        };
        quote!(#guard #case #code)
    }

    fn condition(&self, condition: Condition) -> TokenStream {
        let (look, at) = match condition {
            Condition::Look(look) => (look, quote!(pos)),
            Condition::LookAtStart(look) => (look, quote!(input.start())),
            Condition::Context(context) => {
                let function = format_ident!("context_{}", context.0);
                return quote!(let Kind::ContextHolds = #function(input, pos));
            }
        };
        match look {
            Look::TextStart => quote!(input.before(#at).is_none()),
            Look::TextEnd => quote!(input.after(#at).is_none()),
            Look::LineStart { crlf } => quote!(input.at_line_start(#at, #crlf)),
            Look::LineEnd { crlf } => quote!(input.at_line_end(#at, #crlf)),
            Look::Word { edge, unicode } => {
                let words = if unicode { self.char_sets.words() } else { quote!(None) };
                let (before, after) =
                    (quote!(input.word_before(#at, #words)), quote!(input.word_after(#at, #words)));
                match edge {
                    WordEdge::Boundary => quote!(#before != #after),
                    WordEdge::NoBoundary => quote!(#before == #after),
                    WordEdge::Start => quote!(!#before && #after),
                    WordEdge::End => quote!(#before && !#after),
                    WordEdge::StartHalf => quote!(!#before),
                    WordEdge::EndHalf => quote!(!#after),
                }
            }
        }
    }
}
