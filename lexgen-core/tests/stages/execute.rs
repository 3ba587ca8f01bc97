//! Does what a plan says, beside the minimal DFA. It needs no rustc, so it can try many grammars.

use lexgen_core::automata::automaton::Automaton;
use lexgen_core::automata::runner::Runner;
use lexgen_core::plan::fast_paths::keyword_table::perfect_hash::Table;
use lexgen_core::plan::fast_paths::keyword_table::words::Word;
use lexgen_core::plan::flow::layout::Machine;
use lexgen_core::plan::flow::nodes::{ENTRY, Jump, Node, NodeId, NodeKind, Nodes, Route, Target};
use lexgen_core::plan::flow::nodes::{Scan, Shape};
use lexgen_core::plan::verdicts::Verdict;
use lexgen_core::plan::{FamilyPlan, Plan, plan};
use lexgen_core::reading::grammar::{ActionId, Case, Grammar, ModeId};
use lexgen_core::reading::rules::EmptyMatch;
use lexgen_core::support::symbols::SymbolSet;
use lexgen_testkit::{Oracle, Rng, Spec, long_literal_spec, random_input, random_spec};

/// The action and end of the longest match, or else where reading stopped.
type Found = Result<(ActionId, usize), usize>;

struct Executor<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    plan: &'a Plan<'a>,
    mode: ModeId,
    text: &'a [u8],
    runner: Runner<'a>,
}

impl Executor<'_> {
    fn by_dfa(&self, start: usize) -> Found {
        let dfa = &self.automaton.modes[self.mode].minimal;
        let attempt = self.runner.attempt(dfa, start, &mut drop);
        attempt.best.map(|best| (best.action, best.end)).ok_or(attempt.stop)
    }

    fn past_skips(&self, start: usize) -> (usize, Found) {
        match self.by_dfa(start) {
            Ok((action, end)) if self.grammar.actions[action].is_plain_skip() => {
                self.past_skips(end)
            }
            found => (start, found),
        }
    }

    fn has(&self, set: &SymbolSet, pos: usize) -> bool {
        self.text.get(pos).is_some_and(|&byte| set.contains(byte.into()))
    }

    fn fitting(&self, shape: &Shape, pos: usize) -> usize {
        shape.0.iter().zip(pos..).take_while(|&(lane, pos)| self.has(lane, pos)).count()
    }

    fn scan(&self, scan: &Scan, pos: usize) -> usize {
        let passes = |pos: usize| match scan {
            Scan::While(set) | Scan::WhileMany(set) | Scan::WhileFew(set) => self.has(set, pos),
            Scan::Until(set) | Scan::UntilLineEnd(set) => !self.has(set, pos),
            Scan::UntilPair(first, second) => {
                pos + 1 < self.text.len() && !(self.has(first, pos) && self.has(second, pos + 1))
            }
        };
        (pos..self.text.len()).find(|&pos| !passes(pos)).unwrap_or(self.text.len())
    }

    /// Reads what `node` reads after its scan, and gives the jump that it takes.
    fn step(&self, node: &Node, start: usize, pos: &mut usize, case: usize) -> Option<Jump> {
        match &node.kind {
            NodeKind::Dispatch(cases) => Some(cases[case]),
            NodeKind::Steps { .. } => unreachable!("only the pass for groups has them"),
            NodeKind::Test { condition, yes, no } => {
                if self.runner.holds(*condition, start, *pos) {
                    *yes
                } else {
                    *no
                }
            }
            NodeKind::Shape { shape, next } => {
                let len = self.fitting(shape, *pos);
                *pos += len;
                (len == shape.0.len()).then_some(*next)
            }
            NodeKind::Read(read) => {
                if let Some(arm) = read.arms.iter().find(|arm| self.has(&arm.symbols, *pos)) {
                    *pos += 1;
                    return Some(arm.jump);
                }
                let (symbol, len) = self.runner.symbol_at(*pos).filter(|(_, len)| *len > 1)?;
                let last = read.wide_arms.last().filter(|_| read.is_wide_total);
                let arm =
                    read.wide_arms.iter().find(|arm| arm.symbols.contains(symbol)).or(last)?;
                *pos += len;
                Some(arm.jump)
            }
        }
    }

    /// Whether the single steps from `target` come to no match.
    fn is_doomed(&self, mut target: Target, start: usize, mut pos: usize) -> bool {
        while let Target::Tracked(id) = target {
            let Some(jump) = self.step(&self.plan.tracked[id], start, &mut pos, 0) else {
                return true;
            };
            target = jump.target;
        }
        false
    }

    fn by_machine(&self, machine: &Machine, start: usize) -> Found {
        let (mut node, mut pos, mut best, mut case) = (&machine.nodes[ENTRY], start, None, 0);
        loop {
            let read = node.as_read();
            pos = read.and_then(|read| read.scan.as_ref()).map_or(pos, |scan| self.scan(scan, pos));
            let here = read.and_then(|read| read.accept).map(|action| (action, pos));
            best = if read.is_some_and(|read| read.saves) { here } else { best };
            let shortcut = read.and_then(|read| read.shortcut.as_ref());
            let jump = match shortcut.filter(|it| self.fitting(&it.shape, pos) == it.shape.0.len())
            {
                Some(shortcut) => {
                    best = shortcut.passed.map(|it| (it.action, pos + it.len)).or(best);
                    pos += shortcut.shape.0.len();
                    Some(shortcut.jump)
                }
                None => self.step(node, start, &mut pos, case),
            };
            let Some(jump) = jump else { return here.or(best).ok_or(pos) };
            if jump.guard.is_some_and(|id| self.is_doomed(Target::Tracked(id), start, pos)) {
                return best.ok_or(pos);
            }
            case = jump.case.unwrap_or(case);
            node = match (jump.target, jump.route) {
                (Target::Accept(action), _) => return Ok((action, pos)),
                (_, Route::Far) => {
                    &machine.far.iter().find(|(id, _)| jump.node() == Some(*id)).unwrap().1
                }
                _ => &machine.nodes[jump.node().unwrap()],
            };
        }
    }

    fn in_mode(&self, verdict: Verdict) -> Option<ActionId> {
        match verdict {
            Verdict::Action(action) => Some(action),
            Verdict::ByMode(choice) => {
                let mut cases = self.plan.choices.cases[choice].iter();
                cases.find(|case| case.modes.contains(&self.mode)).map(|case| case.action)
            }
        }
    }

    /// Whether the run at `start` is left to the states, with the blanks from `pos` on.
    fn is_anchored(&self, plan: &FamilyPlan, pos: usize, start: usize) -> bool {
        plan.block_masks.iter().any(|masks| masks.anchored.contains(&self.text[start]))
            && (pos == 0 || self.text[pos - 1..start].iter().any(|byte| b"\r\n".contains(byte)))
    }

    /// `None` if the block leaves the run at `start` to the state code.
    fn by_block(&self, plan: &FamilyPlan, start: usize) -> Option<Found> {
        let masks = plan.block_masks.as_ref().filter(|_| !self.is_anchored(plan, start, start))?;
        let byte = &self.text[start];
        let classes = [&masks.classes.words, &masks.classes.operators, &masks.classes.blanks];
        let class = classes.into_iter().find(|class| class.contains(byte));
        let len = self.text[start..]
            .iter()
            .take_while(|byte| class.is_some_and(|class| class.contains(byte)));
        let end = start + len.count().max(1);
        let first = masks.firsts.iter().find(|first| first.bytes.contains(byte))?;
        let after = self.text.get(end).copied().unwrap_or(0);
        if first.continuation.is_some_and(|group| masks.continuations[group].contains(after.into()))
        {
            return None;
        }
        let entry = plan.table.as_ref().and_then(|table| look_up(table, &self.text[start..end]));
        Some(Ok((self.in_mode(entry.unwrap_or(first.verdict)?)?, end)))
    }

    /// Also tells whether a block decided the token.
    fn compare(&self, start: usize) -> Result<bool, &'static str> {
        let (plan, expected) = (self.plan.family_of(self.mode), self.by_dfa(start));
        let mut found = self.by_machine(&plan.machine, start);
        if let (Ok((action, end)), Some(table)) = (&mut found, &plan.table)
            && plan.hosts.contains(action)
        {
            let text = &self.text[start..*end];
            let overflow = table.overflow.iter().find(|keyword| spells(&keyword.word, text));
            let entry =
                look_up(table, text).and_then(|entry| entry.or_else(|| Some(overflow?.action)));
            *action = entry.and_then(|verdict| self.in_mode(verdict)).unwrap_or(*action);
        }
        // The runtime itself matches keywords that are spelled with the Kelvin sign or the long s.
        let mut ahead = self.text[start..].iter().take(plan.longest_unicode_keyword.unwrap_or(0));
        // An error covers one symbol, even if that was not read.
        let first_end = start + self.runner.symbol_at(start).unwrap().1;
        let covered = |found: Found| found.map_err(|stop| stop.max(first_end));
        if covered(found) != covered(expected) && !ahead.any(|byte| matches!(byte, 0xC5 | 0xE2)) {
            return Err("the state code");
        }
        let masks = plan.block_masks.as_ref().filter(|masks| masks.classes.skips_blanks);
        let is_kept = |&pos: &usize| {
            masks.is_none_or(|masks| !masks.classes.blanks.contains(&self.text[pos]))
        };
        let Some(run) = (start..self.text.len()).find(is_kept) else { return Ok(false) };
        if run > start {
            let is_dropped = self.is_anchored(plan, start, run)
                || self.past_skips(start) == self.past_skips(run);
            return if is_dropped { Ok(false) } else { Err("a blank") };
        }
        match self.by_block(plan, start) {
            // Blanks may be cut anywhere.
            Some(Ok((action, end)))
                if self.grammar.actions[action].is_plain_skip()
                    && self.past_skips(start) == self.past_skips(end) =>
            {
                Ok(true)
            }
            Some(found) if found != expected => Err("the block"),
            found => Ok(found.is_some()),
        }
    }
}

fn spells(word: &Word, text: &[u8]) -> bool {
    if word.case == Case::Sensitive {
        word.text == text
    } else {
        word.text.eq_ignore_ascii_case(text)
    }
}

/// The action of the entry that has the key of `text`.
fn look_up(table: &Table, text: &[u8]) -> Option<Option<Verdict>> {
    let key = match table.is_wide {
        false if text.len() > 8 => [&[text[0], 0], &text[2..8]].concat(),
        _ => text[..text.len().min(16)].to_vec(),
    };
    table.entries.iter().find(|entry| spells(&entry.word, &key)).map(|entry| entry.action)
}

/// Each `break` and `continue` is inside its label. Returns how many nodes were written out.
fn check_nesting(nodes: &Nodes, id: NodeId, labels: &[(Route, NodeId)]) -> usize {
    let (mut node, mut labels, mut count) = (nodes[id].clone(), labels.to_vec(), 1);
    labels.extend(node.is_loop.then_some((Route::Continue, id)));
    for &follower in node.followers.iter().rev() {
        count += check_nesting(nodes, follower, &labels);
        labels.push((Route::Break, follower));
    }
    for jump in node.jumps_mut() {
        match (jump.route, jump.node()) {
            (Route::Far, _) | (_, None) => {}
            (Route::Inline, Some(to)) => count += check_nesting(nodes, to, &labels),
            (route, Some(to)) => assert!(labels.contains(&(route, to))),
        }
    }
    count
}

/// Returns how many tokens blocks decided.
fn compare(spec: Spec, len: usize) -> usize {
    let (source, oracle) = (spec.to_enum(), Oracle::new(spec));
    let text = &random_input(&oracle, &mut Rng::with_seed(0), len);
    compare_on(&source, text, |start| oracle.is_boundary(text, start))
}

fn compare_on(source: &str, text: &[u8], is_boundary: impl Fn(usize) -> bool) -> usize {
    let analysis = lexgen_core::analyze(&syn::parse_str(source).unwrap(), EmptyMatch::Refuse);
    let (grammar, automaton) = (&analysis.grammar, &analysis.automaton.unwrap());
    let (plan, mut block_tokens) = (&plan(grammar, automaton), 0);
    for mode in grammar.modes.ids() {
        let machine = &plan.family_of(mode).machine;
        assert!(check_nesting(&machine.nodes, ENTRY, &[]) <= machine.nested.len(), "{source}");
        let runner = Runner { mode, ..Runner::new(automaton, text) };
        let executor = Executor { grammar, automaton, plan, mode, text, runner };
        for start in (0..text.len()).filter(|&start| is_boundary(start)) {
            block_tokens += usize::from(executor.compare(start).unwrap_or_else(|path| {
                panic!("{path} is wrong on \"{}\" in\n{source}", text[start..].escape_ascii())
            }));
        }
    }
    block_tokens
}

#[test]
fn plans_of_dense_grammars_find_the_tokens_of_the_dfa() {
    (2000..2400).step_by(2).for_each(|seed| _ = compare(random_spec(seed), 100));
    compare(long_literal_spec(), 500);
}

#[test]
fn plans_of_language_like_grammars_find_the_tokens_of_the_dfa() {
    let seeds = (2001..2400).step_by(2);
    assert!(seeds.map(|seed| compare(random_spec(seed), 400)).sum::<usize>() > 10_000);
}

/// Compares on each text of up to four `letters`, with `pattern` above `host`.
fn compare_exhaustively(pattern: &str, host: &str, letters: &str) {
    let source =
        format!("enum T {{ #[regex({pattern:?}, priority = 99)] A, #[regex({host:?})] B }}");
    let mut words = vec![String::new()];
    for _ in 0..4 {
        let longer =
            words.iter().flat_map(|word| letters.chars().map(move |c| format!("{word}{c}")));
        words = longer.chain([String::new()]).collect();
    }
    let text = words.join(" ");
    compare_on(&source, text.as_bytes(), |start| text.is_char_boundary(start));
}

#[test]
fn a_class_that_only_looks_like_both_cases_of_a_letter_keeps_its_members() {
    for (pattern, letters) in [
        ("[Az]1", "AaZz1"),
        (r"[\[{]1", "[{1"),
        ("[Aa]1|[Bb]", "AaBb1"),
        ("[Kkx]1", "Kkx\u{212A}1"),
        ("[Aax]1", "Aax1"),
        ("[Ak\u{212A}]1", "AKk\u{212A}1"),
    ] {
        compare_exhaustively(pattern, r"\S+", letters);
    }
}

#[test]
fn a_keyword_that_ignores_case_in_part_has_all_its_spellings_and_no_more() {
    for (pattern, letters) in [
        ("(?i:ab)c", "AaBbCc"),
        ("(?i:abc)d", "AabCcDd"),
        ("(?i:k)a", "Kk\u{212A}Aa"),
        ("(?i:k)[Ss]", "Kk\u{212A}Ss\u{17F}"),
    ] {
        compare_exhaustively(pattern, r"\S+", letters);
    }
}

#[test]
fn a_scan_of_part_of_a_loop_leaves_the_rest_to_the_state() {
    compare_exhaustively("[acegikmoq]+", "x", "abmoq");
}

#[test]
fn a_pair_scan_stops_where_a_wide_character_leaves_the_loop() {
    for pattern in [r"<([^*]|\*+[^*/é])*\*+/", r"<([^*]|\*+[[:ascii:]&&[^*/]])*\*+(/|[^[:ascii:]])"]
    {
        compare_exhaustively(pattern, "x", "<*/éüa");
    }
}

#[test]
fn a_shortcut_keeps_the_last_match_on_its_way() {
    let source = r#"enum T {
        #[regex("[0-9]+")] Number,
        #[regex("[0-9]{3}-[0-9]", priority = 9)] Part,
        #[regex("[0-9]{3}-[0-9]:[0-9]{4}(x+|y)z", priority = 9)] Whole,
        #[regex("[0-9a-f]{8}", priority = 20)] Hash,
        #[regex("[a-z][0-9a-z]*")] Word,
    }"#;
    let whole = "123-4:5678xxz 123-4:5678y 1234567a 12345678 a1b2c3d4 a1b2c3d4e 1a2b3c4g";
    for len in 1..=whole.len() {
        compare_on(source, &whole.as_bytes()[..len], |_| true);
    }
}
