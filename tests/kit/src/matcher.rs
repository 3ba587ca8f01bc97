//! One rule, run by the engines of the `regex` crate.

use std::cell::RefCell;
use std::collections::{HashMap, HashSet};
use std::ops::Range;

use regex_automata::hybrid::LazyStateID;
use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::nfa::thompson::pikevm::PikeVM;
use regex_automata::util::syntax;
use regex_automata::{Anchored, Input, MatchKind};
use regex_syntax::ast::{Ast, parse::Parser};

use crate::RuleSpec;
use crate::body::Body;

/// The most bytes that an assertion looks at.
const CHARACTER: usize = 4;

struct Walker {
    dfa: DFA,
    cache: RefCell<Cache>,
}

impl Walker {
    fn new(pattern: &str, kind: MatchKind) -> Self {
        // The cache is never cleared, so the numbers of the states stay good.
        let config = DFA::config().match_kind(kind).cache_capacity(usize::MAX / 4);
        let dfa = DFA::builder()
            .configure(config)
            .syntax(syntax::Config::new().utf8(false))
            .build(pattern);
        let dfa = dfa.expect("a valid pattern");
        Self { cache: RefCell::new(dfa.create_cache()), dfa }
    }

    fn start(&self) -> LazyStateID {
        let input = Input::new("").anchored(Anchored::Yes);
        self.dfa.start_state_forward(&mut self.cache.borrow_mut(), &input).unwrap()
    }

    fn next(&self, state: LazyStateID, byte: u8) -> LazyStateID {
        self.dfa.next_state(&mut self.cache.borrow_mut(), state, byte).unwrap()
    }

    /// The end of the byte at which a walk from `pos` dies, which may be the one past the text.
    fn horizon(&self, text: &[u8], pos: usize) -> usize {
        let mut state = self.start();
        let alive = text[pos..].iter().take_while(|&&byte| {
            state = self.next(state, byte);
            !state.is_dead()
        });
        pos + alive.count() + 1
    }

    fn accepts(&self, state: LazyStateID) -> bool {
        self.dfa.next_eoi_state(&mut self.cache.borrow_mut(), state).unwrap().is_match()
    }
}

/// Whether a pattern matches from a given place.
struct Test(PikeVM);

impl Test {
    fn new(pattern: &str) -> Self {
        let nfa = regex_automata::nfa::thompson::Config::new().utf8(false);
        let syntax = syntax::Config::new().utf8(false);
        Self(
            PikeVM::builder().syntax(syntax).thompson(nfa).build(pattern).expect("a valid pattern"),
        )
    }

    fn holds(&self, text: &[u8], pos: usize) -> bool {
        let input = Input::new(text).range(pos..).anchored(Anchored::Yes);
        self.0.is_match(&mut self.0.create_cache(), input)
    }
}

/// `followed_by` and `not_followed_by`.
#[derive(Default)]
pub struct Contexts {
    wanted: Option<Test>,
    unwanted: Option<Test>,
    walkers: Vec<Walker>,
}

impl Contexts {
    fn new(patterns: [&Option<String>; 2], ignores_case: bool) -> Self {
        let patterns =
            patterns.map(|pattern| pattern.as_ref().map(|pattern| cased(pattern, ignores_case)));
        let walkers =
            patterns.iter().flatten().map(|pattern| Walker::new(pattern, MatchKind::All)).collect();
        let [wanted, unwanted] = patterns.map(|pattern| pattern.as_deref().map(Test::new));
        Self { wanted, unwanted, walkers }
    }

    pub fn hold(&self, text: &[u8], pos: usize) -> bool {
        let holds = |test: &Test| test.holds(text, pos);
        self.wanted.as_ref().is_none_or(holds) && !self.unwanted.as_ref().is_some_and(holds)
    }

    pub fn horizon(&self, text: &[u8], pos: usize) -> usize {
        self.walkers.iter().map(|walker| walker.horizon(text, pos)).max().unwrap_or(0)
    }
}

fn cased(pattern: &str, ignores_case: bool) -> String {
    format!("(?{}:{pattern})", if ignores_case { "i" } else { "" })
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct State {
    body: LazyStateID,
    except: Option<LazyStateID>,
}

pub struct Matcher {
    body: Walker,
    except: Option<Walker>,
    /// The body, up to the end of the text.
    whole: Option<Test>,
    is_lazy: bool,
    opening: Option<Test>,
    closing: Option<Test>,
    contexts: Contexts,
    pub closer_contexts: Contexts,
    alive: RefCell<HashMap<State, bool>>,
    open: RefCell<HashMap<State, bool>>,
}

/// What one rule makes of the text from one place.
#[derive(Default)]
pub struct Reach {
    pub longest: Option<usize>,
    /// The end of the longest text that a match could start with.
    pub viable: usize,
    /// No byte from here on matters. It is past the text's end if that matters.
    pub horizon: usize,
}

impl Matcher {
    pub fn new(rule: &RuleSpec) -> Self {
        let cased = |pattern: &str| cased(pattern, rule.ignore_case);
        let body = match &rule.literal {
            Some(literal) if rule.ignore_ascii_case => literal.chars().map(either_case).collect(),
            _ => cased(&rule.plain_pattern()),
        };
        let kind = if rule.is_lazy { MatchKind::LeftmostFirst } else { MatchKind::All };
        let assertion = |text: &str| (!text.is_empty()).then(|| Test::new(text));
        Self {
            body: Walker::new(&body, kind),
            except: rule.except.as_ref().map(|text| Walker::new(&cased(text), MatchKind::All)),
            whole: body.contains("(?<").then(|| Test::new(&format!(r"(?:{body})\z"))),
            is_lazy: rule.is_lazy,
            opening: assertion(&rule.opening),
            closing: assertion(&rule.closing),
            contexts: Contexts::new([&rule.followed_by, &rule.not_followed_by], rule.ignore_case),
            closer_contexts: match &rule.body {
                Some(Body::Until(until)) => {
                    Contexts::new([&until.followed_by, &until.not_followed_by], until.ignores_case)
                }
                _ => Contexts::default(),
            },
            alive: RefCell::default(),
            open: RefCell::default(),
        }
    }

    /// What the regex crate captures if the pattern must match all of `span`.
    pub fn group(&self, text: &[u8], span: Range<usize>, name: &str) -> Option<Range<usize>> {
        let Test(engine) = self.whole.as_ref()?;
        let mut captures = engine.create_captures();
        let input = Input::new(&text[..span.end]).range(span).anchored(Anchored::Yes);
        engine.captures(&mut engine.create_cache(), input, &mut captures);
        Some(captures.get_group_by_name(name)?.range())
    }

    pub fn start(&self) -> State {
        State { body: self.body.start(), except: self.except.as_ref().map(Walker::start) }
    }

    pub fn next(&self, state: State, byte: u8) -> State {
        let except =
            self.except.as_ref().zip(state.except).map(|(except, state)| except.next(state, byte));
        State { body: self.body.next(state.body, byte), except }
    }

    pub fn accepts(&self, state: State) -> bool {
        let veto = self.except.as_ref().zip(state.except);
        self.body.accepts(state.body) && !veto.is_some_and(|(except, state)| except.accepts(state))
    }

    /// Whether some text leads from `state` to a match.
    pub fn is_alive(&self, state: State) -> bool {
        !state.body.is_dead()
            && *self.alive.borrow_mut().entry(state).or_insert_with(|| self.search(state))
    }

    fn can_read_on(&self, state: State) -> bool {
        let search = || (0..=255).any(|byte| self.is_alive(self.next(state, byte)));
        *self.open.borrow_mut().entry(state).or_insert_with(search)
    }

    fn search(&self, from: State) -> bool {
        let (mut open, mut seen) = (vec![from], HashSet::new());
        while let Some(state) = open.pop() {
            if self.accepts(state) {
                return true;
            }
            let next = (0..=255).rev().map(|byte| self.next(state, byte));
            open.extend(next.filter(|next| !next.body.is_dead() && seen.insert(*next)));
        }
        false
    }

    pub fn reach(&self, text: &[u8], start: usize) -> Reach {
        if self.opening.as_ref().is_some_and(|test| !test.holds(text, start)) {
            return Reach { horizon: start + CHARACTER + 1, ..Reach::default() };
        }
        let (mut state, mut viable, mut ends) = (self.start(), start, Vec::new());
        for &byte in &text[start..] {
            let next = self.next(state, byte);
            if !self.is_alive(next) {
                break;
            }
            (state, viable) = (next, viable + 1);
            ends.extend(self.accepts(state).then_some(viable));
        }
        let fits = |&end: &usize| {
            self.closing.as_ref().is_none_or(|test| test.holds(text, end))
                && self.contexts.hold(text, end)
        };
        let candidates = if self.is_lazy { 1 } else { ends.len() };
        let has_assertion =
            self.opening.is_some() || self.closing.is_some() || self.contexts.wanted.is_some();
        let own = if has_assertion { CHARACTER } else { self.can_read_on(state).into() };
        let contexts = ends.iter().map(|&end| self.contexts.horizon(text, end));
        let horizon = contexts.fold(viable + own, usize::max);
        Reach { longest: ends.into_iter().rev().take(candidates).find(fits), viable, horizon }
    }
}

pub fn has_lazy_repeat(pattern: &str) -> bool {
    fn holds(ast: &Ast) -> bool {
        match ast {
            Ast::Repetition(repeat) => !repeat.greedy || holds(&repeat.ast),
            Ast::Group(group) => holds(&group.ast),
            Ast::Alternation(choice) => choice.asts.iter().any(holds),
            Ast::Concat(row) => row.asts.iter().any(holds),
            _ => false,
        }
    }
    holds(&Parser::new().parse(pattern).expect("a valid pattern"))
}

fn either_case(c: char) -> String {
    match c.is_ascii_alphabetic() {
        true => format!("[{}{}]", c.to_ascii_lowercase(), c.to_ascii_uppercase()),
        false => regex_syntax::escape(&c.to_string()),
    }
}

#[test]
fn an_optional_class_is_no_lazy_repeat() {
    assert!(!has_lazy_repeat(r"\P{Han}?\+?"));
    assert!(has_lazy_repeat("a|(b{1,2}?c)+"));
}
