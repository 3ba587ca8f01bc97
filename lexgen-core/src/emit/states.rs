//! The state code.

use std::cell::Cell;

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{format_ident, quote};
use syn::Lifetime;

use super::emitter::Emitter;
use super::literals::{byte_pattern, doc, mode_pattern, number};
use crate::automata::nfa::Condition;
use crate::plan::flow::layout::Machine;
use crate::plan::flow::nodes::{
    Arm, ENTRY, Jump, Match, Node, NodeId, NodeKind, Nodes, Read, Route, Shortcut, Step, Target,
    TrackedId,
};
use crate::plan::groups::Pass;
use crate::reading::grammar::ActionId;
use crate::support::gather::{Collection, Gather};
use crate::support::index::{Id, IdVec};
use crate::support::symbols::SymbolSet;

/// How many states share a function when they are not nested.
const STATES_PER_FUNCTION: usize = 128;

/// What the code is for, which decides how it ends.
#[derive(Clone, Copy)]
pub enum Goal<'a> {
    Token {
        is_tracked: bool,
    },
    Context,
    Groups(&'a Pass<'a>),
    /// One step of a tracked state.
    Step,
}

pub struct States<'a> {
    emitter: &'a Emitter<'a>,
    goal: Goal<'a>,
    /// What the function being written has used so far, and so must declare.
    fails: Cell<bool>,
    sets_pos: Cell<bool>,
    sets_state: Cell<bool>,
    sets_case: Cell<bool>,
    shares_advance: Cell<bool>,
    uses_marks: Cell<bool>,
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

/// `mut`, if the variable was set since the last call.
fn mutability(is_set: &Cell<bool>) -> Option<TokenStream> {
    is_set.take().then(|| quote!(mut))
}

impl<'a> States<'a> {
    pub fn new(emitter: &'a Emitter<'a>, goal: Goal<'a>) -> Self {
        let (fails, sets_pos, sets_state, sets_case, shares_advance, uses_marks) =
            Default::default();
        Self { emitter, goal, fails, sets_pos, sets_state, sets_case, shares_advance, uses_marks }
    }

    /// The parameters that the function just written has before its state and position.
    fn parameters(&self) -> TokenStream {
        let Goal::Groups(pass) = self.goal else { return quote!(input: &mut Input<'_, Kind>) };
        let name = if self.uses_marks.take() { quote!(marks) } else { quote!(_) };
        let count = number(pass.tagged.registers);
        quote!(input: &mut Input<'_, Kind>, #name: &mut [usize; #count])
    }

    /// A call of a function of flat states.
    fn call(&self, function: &Ident) -> TokenStream {
        let marks = matches!(self.goal, Goal::Groups(_)).then(|| quote!(marks,));
        self.uses_marks.set(true);
        quote!(#function(input, #marks state, pos))
    }

    /// The function `name(input, pos) -> Kind`, and those of its far part.
    pub fn functions(
        &self,
        name: &Ident,
        machine: &Machine,
        attributes: TokenStream,
    ) -> TokenStream {
        let far = format_ident!("far_{name}");
        let body = self.or_failure(self.nested(ENTRY, &machine.nodes, &far));
        let (pos, case) =
            (mutability(&self.sets_pos), self.sets_case.take().then(|| quote!(let mut case;)));
        let parameters = self.parameters();
        let far_part = (!machine.far.is_empty()).then(|| {
            let states = Vec::of(machine.far.iter().map(|(id, node)| (id.index(), node)));
            let doc = doc(&format!(
                "The states of `{name}` that are too far from its start to be nested."
            ));
            self.flat_functions(&far, &states, &doc)
        });
        quote! {
            #attributes
            fn #name(#parameters, #pos pos: usize) -> Kind { #case #body }
            #far_part
        }
    }

    /// The function `step(input, state, pos) -> Step`.
    pub fn step_functions(&self, nodes: &IdVec<TrackedId, Node>) -> TokenStream {
        let doc =
            doc("One step of a state that can fail after a long attempt. It keeps time linear.");
        self.flat_functions(&format_ident!("step"), &Vec::of(nodes.iter().enumerate()), &doc)
    }

    /// The function `name(input, state, pos)`. Many states are spread over several that it calls.
    fn flat_functions(
        &self,
        name: &Ident,
        states: &[(usize, &Node)],
        doc: &TokenStream,
    ) -> TokenStream {
        if states.len() <= STATES_PER_FUNCTION {
            return self.flat_function(name, states, doc);
        }
        let (mut functions, mut calls) = (TokenStream::new(), TokenStream::new());
        let (mut parts, mut parameters) =
            (states.chunks(STATES_PER_FUNCTION).enumerate().peekable(), None);
        while let Some((index, states)) = parts.next() {
            let part = format_ident!("part_{index}_of_{name}");
            functions.add_all(self.flat_function(&part, states, doc));
            let last = number(states[states.len() - 1].0);
            let pattern = if parts.peek().is_none() { quote!(_) } else { quote!(..=#last) };
            let call = self.call(&part);
            calls.add_all(quote!(#pattern => #call,));
            parameters = Some(self.parameters());
        }
        let result = if matches!(self.goal, Goal::Step) { quote!(Step) } else { quote!(Kind) };
        quote! {
            #doc
            fn #name(#parameters, state: u32, pos: usize) -> #result {
                match state { #calls }
            }
            #functions
        }
    }

    fn flat_function(
        &self,
        name: &Ident,
        states: &[(usize, &Node)],
        doc: &TokenStream,
    ) -> TokenStream {
        let arms = states.iter().map(|&(id, node)| {
            let (state, body) = (number(id), self.body(node, Place::Flat));
            quote!(#state => { #body })
        });
        let arms: TokenStream = arms.gather();
        let advance = self.shares_advance.take().then(|| quote!(pos = input.past(pos);));
        let (result, body) = match self.goal {
            Goal::Step => {
                let next = advance.map(|_| quote!(let next = input.past(pos);));
                (quote!(Step), quote!(#next match state { #arms _ => Step::Fail }))
            }
            _ => {
                let body = quote!(loop { match state { #arms _ => return input.hand_over(state, pos) } #advance });
                (quote!(Kind), self.or_failure(body))
            }
        };
        let (state, pos) = (mutability(&self.sets_state), mutability(&self.sets_pos));
        let parameters = self.parameters();
        quote! {
            #doc
            fn #name(#parameters, #state state: u32, #pos pos: usize) -> #result { #body }
        }
    }

    /// `body`, and what follows if it fails.
    fn or_failure(&self, body: TokenStream) -> TokenStream {
        let method = match self.goal {
            Goal::Token { is_tracked: true } => quote!(fail_and_remember),
            Goal::Token { is_tracked: false } => quote!(fail),
            _ => quote!(does_not_follow),
        };
        if self.fails.take() { quote!('fail: { #body } input.#method(pos)) } else { body }
    }

    fn fail(&self) -> TokenStream {
        if matches!(self.goal, Goal::Step) {
            return quote!(input.fail_step(pos));
        }
        self.fails.set(true);
        quote!(break 'fail)
    }

    fn kind(&self, action: ActionId) -> TokenStream {
        let name = self.emitter.kinds.make(action);
        quote!(Kind::#name)
    }

    fn accept(&self, action: ActionId, end: &TokenStream) -> TokenStream {
        if matches!(self.goal, Goal::Context | Goal::Groups(_)) {
            return quote!(return input.follows(#end));
        }
        let kind = self.kind(action);
        quote!(return input.accept(#kind, #end))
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
        match &node.kind {
            NodeKind::Read(read) => self.read(read, &quote!(pos), place),
            NodeKind::Shape { shape, next } => {
                let (len, literal) = (number(shape.0.len()), shape.as_literal());
                let (test, skip, shape) = match literal.as_deref().map(Literal::byte_string) {
                    Some(text) => (quote!(has), quote!(skip_prefix), quote!(#text)),
                    None => (quote!(fits), quote!(skip_fitting), self.emitter.shapes.name(shape)),
                };
                let (next, fail) = (self.jump(*next, Some(quote!(#len)), place), self.fail());
                self.sets_pos.set(true);
                quote! {
                    if !input.#test(pos, #shape) {
                        pos = input.#skip(pos, #shape);
                        #fail;
                    }
                    #next
                }
            }
            NodeKind::Test { condition, yes, no } => {
                let fail = || match condition {
                    // No more input could help a mode that has no rule for the first symbol.
                    Condition::Mode(_) => quote!(return input.accept(Kind::NoMatch, pos)),
                    _ => self.fail(),
                };
                let [yes, no] = [yes, no]
                    .map(|jump| jump.map_or_else(fail, |jump| self.jump(jump, None, place)));
                let condition = self.condition(*condition);
                quote!(if #condition { #yes } else { #no })
            }
            NodeKind::Steps { steps, next } => {
                let Goal::Groups(pass) = self.goal else { return self.fail() };
                let steps = steps.iter().map(|step| {
                    let moves = matches!(step, Step::Moves(_));
                    if moves { &self.uses_marks } else { &self.sets_pos }.set(true);
                    self.emitter.step(step, pass)
                });
                steps.chain([self.jump(*next, None, place)]).gather()
            }
            NodeKind::Dispatch(cases) => {
                let arms = cases.iter().enumerate().map(|(index, &jump)| {
                    let (case, jump) = (number(index), self.jump(jump, None, place));
                    let pattern = if index + 1 == cases.len() { quote!(_) } else { quote!(#case) };
                    quote!(#pattern => { #jump })
                });
                quote!(match case { #(#arms)* })
            }
        }
    }

    /// Its scan, if it has one, starts at `from`.
    fn read(&self, read: &Read, from: &TokenStream, place: Place) -> TokenStream {
        if let (Some(action), Goal::Context | Goal::Groups(_)) = (read.accept, self.goal) {
            return self.accept(action, &quote!(pos));
        }
        let stop =
            || read.accept.map_or_else(|| self.fail(), |action| self.accept(action, &quote!(pos)));
        let kind = read.accept.map(|action| self.kind(action));
        let method = if read.is_blank { quote!(accept_last_blanks) } else { quote!(accept_last) };
        let at_end = kind.as_ref().map(|kind| quote!(None => return input.#method(#kind),));
        let save = read.saves.then(|| quote!(input.save(#kind, pos);));
        let scan = read.scan.as_ref().map(|scan| self.emitter.scan(scan, from));
        self.sets_pos.set(self.sets_pos.get() || scan.is_some());
        if kind.is_some() && read.arms.is_empty() && read.wide_arms.is_empty() {
            let method = if read.is_blank { quote!(accept_blanks) } else { quote!(accept_run) };
            return quote!(#scan return input.#method(#kind, pos));
        }
        let at_token_end = read.at_token_end.map(|jump| {
            self.sets_pos.set(true);
            let next = self.jump(jump, None, place);
            quote!(if pos >= input.end { pos = input.end; #next })
        });
        let shortcut = read.shortcut.as_ref().map(|shortcut| self.shortcut(shortcut, place));
        let arms = read.arms.iter().enumerate().map(|(index, Arm { symbols, jump })| {
            let code = self.pass_symbol(*jump, quote!(1), place);
            if index < read.likely_arms {
                let set = self.emitter.byte_sets.name(symbols);
                return quote!(Some(c) if #set.has(c) => { #code });
            }
            let pattern = byte_pattern(symbols);
            quote!(Some(#pattern) => { #code })
        });
        let arms: TokenStream = arms.gather();
        let wide = self.wide_arms(read, &stop, place);
        let bytes: usize = read.arms[read.likely_arms..].iter().map(|arm| arm.symbols.len()).sum();
        let is_total = at_end.is_some() && bytes + wide.as_ref().map_or(0, |_| 0x80) == 0x100;
        let (wide, otherwise) = (wide.into_iter(), (!is_total).then(stop).into_iter());
        let state = number(read.state.0);
        quote! {
            #scan
            #save
            #at_token_end
            #shortcut
            match input.read(#state, pos) {
                #arms
                #(Some(0x80..=0xFF) => { #wide })*
                #at_end
                #(_ => #otherwise,)*
            }
        }
    }

    fn shortcut(&self, Shortcut { shape, passed, jump }: &Shortcut, place: Place) -> TokenStream {
        let save = passed.map(|Match { action, len }| {
            let (kind, len) = (self.kind(action), number(len));
            quote!(input.save(#kind, pos + #len);)
        });
        let (name, len) = (self.emitter.shapes.name(shape), number(shape.0.len()));
        let next = self.jump(*jump, Some(quote!(#len)), place);
        quote!(if input.may_pass(pos, #name) { #save #next })
    }

    fn wide_arms(
        &self,
        read: &Read,
        stop: &dyn Fn() -> TokenStream,
        place: Place,
    ) -> Option<TokenStream> {
        let (last, others) = read.wide_arms.split_last()?;
        let take = |arm: &Arm| self.pass_symbol(arm.jump, quote!(width), place);
        let (tested, otherwise) = match read.is_wide_total {
            true => (others, take(last)),
            false => (&read.wide_arms[..], stop()),
        };
        let mut handled = SymbolSet::default();
        let arms = tested.iter().map(|arm| {
            let (pattern, code) =
                (self.emitter.char_sets.pattern(&arm.symbols, &handled), take(arm));
            handled = handled.union(&arm.symbols);
            quote!(#pattern => { #code })
        });
        let needs_width = read.wide_arms.iter().any(|arm| !Self::needs_no_width(arm.jump, place));
        let width = needs_width.then(|| quote!(let width = input.width(pos);));
        Some(match tested {
            [] => quote!(#width #otherwise),
            _ => quote!(#width match input.decode(pos) { #(#arms)* _ => { #otherwise } }),
        })
    }

    /// Flat states share one step to the next symbol. That is much of their code, of which there is a lot.
    fn needs_no_width(jump: Jump, place: Place) -> bool {
        matches!(place, Place::Flat)
            && jump.guard.is_none()
            && !matches!(jump.target, Target::Accept(_))
    }

    fn pass_symbol(&self, jump: Jump, width: TokenStream, place: Place) -> TokenStream {
        match jump.target {
            Target::Node(NodeId(state)) | Target::Tracked(TrackedId(state))
                if Self::needs_no_width(jump, place) =>
            {
                let state = number(state);
                self.shares_advance.set(true);
                if matches!(self.goal, Goal::Step) {
                    return quote!(Step::To(#state, next));
                }
                self.sets_state.set(true);
                self.sets_pos.set(true);
                quote!(state = #state)
            }
            _ => self.jump(jump, Some(width), place),
        }
    }

    /// Passes `advance` bytes and jumps. This never falls through.
    fn jump(&self, jump: Jump, advance: Option<TokenStream>, place: Place) -> TokenStream {
        let end = advance.as_ref().map_or(quote!(pos), |advance| quote!(pos + #advance));
        let id = match jump.target {
            Target::Accept(action) => return self.accept(action, &end),
            Target::Untracked => return quote!(Step::Accept),
            Target::Tracked(TrackedId(state)) => {
                let state = number(state);
                return quote!(Step::To(#state, #end));
            }
            Target::Node(id) => id,
        };
        if let (Place::Nested { nodes, .. }, Route::Inline, None, None) =
            (place, jump.route, jump.guard, jump.case)
            && let Node { kind: NodeKind::Read(read), is_loop: false, followers, .. } = &nodes[id]
            && read.scan.is_some()
            && followers.is_empty()
            && matches!(self.goal, Goal::Token { .. })
        {
            return self.read(read, &end, place);
        }
        let advance = advance.inspect(|_| self.sets_pos.set(true)).into_iter();
        let guard = jump.guard.map(|TrackedId(state)| {
            let (state, fail) = (number(state), self.fail());
            quote!(if input.is_doomed(GRAMMAR, step, #state, pos) { #fail; })
        });
        let case = jump.case.inspect(|_| self.sets_case.set(true)).map(number).into_iter();
        let state = number(id.0);
        let code = match (place, jump.route) {
            (Place::Flat, _) => {
                self.sets_state.set(true);
                quote!(state = #state; continue;)
            }
            (Place::Nested { nodes, far }, Route::Inline) => self.nested(id, nodes, far),
            (Place::Nested { nodes, .. }, Route::Break) => {
                let label = label("to", &nodes[id]);
                quote!(break #label;)
            }
            (Place::Nested { nodes, .. }, Route::Continue) => {
                let label = label("after", &nodes[id]);
                quote!(continue #label;)
            }
            (Place::Nested { far, .. }, Route::Far) => {
                let call = self.call(far);
                let far = match self.goal {
                    Goal::Groups(_) => quote!(|input, state, pos| #call),
                    _ => quote!(#far),
                };
                quote!(return input.go_far(#state, pos, #far);)
            }
        };
        quote!(#(pos += #advance;)* #guard #(case = #case;)* #code)
    }

    fn condition(&self, condition: Condition) -> TokenStream {
        match condition {
            Condition::Look(look) => self.emitter.look(look, quote!(pos)),
            Condition::LookAtStart(look) => self.emitter.look(look, quote!(input.start)),
            Condition::Mode(modes) => {
                let modes = mode_pattern(modes.modes());
                quote!(let #modes = input.mode())
            }
            Condition::Context(context) => {
                let function = format_ident!("context_{}", context.0);
                quote!(input.is_followed_by(#function, pos))
            }
        }
    }
}
