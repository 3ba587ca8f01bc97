//! Random grammars, of two families: dense ones over a few symbols, which make odd automata, and
//! ones shaped like a language, which reach the fast paths and then cut across them.

use fastrand::Rng;

use crate::matcher::has_lazy_repeat;
use crate::{RuleSpec, Spec};

const DENSE_ATOMS: &[&str] = &[
    "a", "a", "b", "b", "c", "[ab]", "[b-d]", "[^a]", "[^bc\n]", ".", " ", "\n", "\r", "\\x00",
    "é", "€", "😀", "[aé]", "[^é]", "[a-zя]", "(?s:.)", "abc", "\\pL", "\\s",
];
const BYTE_ATOMS: &[&str] = &["(?-u:\\xFF)", "(?-u:[^a])", "(?-u:[\\x80-\\xBF])", "(?s-u:.)"];
const CROSSING_ATOMS: &[&str] = &[
    "[a-z]", "[0-9]", " ", "\n", "-", "=", "<", "\\.", "/", "\\*", "'", "\\(", "if", "x", "_", "é",
    "[^ ]", "[+=]",
];
const ASSERTIONS: &[&str] = &[
    "^",
    "$",
    "(?m:^)",
    "(?m:$)",
    "(?mR:^)",
    "(?mR:$)",
    "(?-u:\\b)",
    "(?-u:\\B)",
    "\\b",
    "\\B",
    "\\b{start}",
    "\\b{end}",
];

const NAMES: &[&str] = &[
    "[A-Za-z_][A-Za-z0-9_]*",
    "[a-z]+",
    "[A-Za-z_$][A-Za-z0-9_$]*",
    "[a-zA-Z][a-zA-Z0-9-]*",
    "[_\\p{XID_Start}]\\p{XID_Continue}*",
    "\\w+",
    "[a-zA-Z]+[?!]?",
    "[a-zA-Z]+(-[a-z]+)*",
    "[^ \n()\"]+",
];
const BLANKS: &[&str] = &["[ \t\r\n]+", "\\s+", "[ \t]+", " ", "[ \n]", "( |\r?\n)+", " +\n?"];
const KEYWORDS: &[&str] = &[
    "if",
    "in",
    "int",
    "else",
    "x",
    "ask",
    "select",
    "Self",
    "key",
    "a_b",
    "i32",
    "sixteen_letters_",
    "seventeen_letters",
    "seventeenletterslong",
    "seventeenlettersalso",
    "abcdefgh",
    "abcdefghi",
    "axcdefghi",
    "яя",
    "né",
    "end-if",
    "else if",
    "#if",
    "do!",
];
const OPERATORS: &[&str] = &[
    "+", "++", "+=", "-", "->", "=", "==", "===", "=>", "<", "<=", "<<=", "(", ")", "()", ",", ";",
    ".", "...", "/", "*", "::", "&&", "\n", "\r\n", "\0", "→", "@", "<!--",
];
const LITERALS: &[&str] = &[
    "[0-9]+",
    "[0-9]+\\.[0-9]+",
    "0x[0-9a-f]+",
    "-?[0-9]+(e-?[0-9]+)?",
    "\"([^\"\\\\]|\\\\.)*\"",
    "b?'[^']'",
    "'[a-z]+",
    "//[^\n]*",
    "--.*",
    "/\\*[^*]*\\*+([^/*][^*]*\\*+)*/",
    "(true|false|nil)",
    "[A-Z][a-z]*",
    "@[a-z]+",
    "[-+*/<=]+",
    "'([^']|'')*'",
    "\"[^\"\n]*\"",
];
const SHAPES: &[&str] = &[
    "[0-9]{4}-[0-9]{2}-[0-9]{2}",
    "[0-9]{3}-[0-9]{2}:[0-9]{2}(\\.[0-9]+)?Z",
    "[0-9]{2}:[0-9]{2}:[0-9]{2}(x|-[0-9]{2})",
    "[0-9a-f]{7}|\"[0-9a-f]{6}\"",
    "[0-9a-f]{5}(-[0-9a-fA-F]{4}){3}",
    "#[0-9a-f]{3}([0-9a-f]{3})?",
    "[a-z]{4}=[0-9]{3}[a-z]*;",
];
/// What may follow an anchor at the start of a line.
const LINE_STARTS: &[&str] =
    &["[ \t]*(#[^\n]*)?\n", " +", "[a-z]+:", " *#[a-z]+", "\n", "[-+]", "if", " *é"];
const LAZY_LITERALS: &[&str] = &["/\\*(?s:.)*?\\*/", "<!--.*?-->", "\".*?\""];

pub(crate) struct Generator {
    pub rng: Rng,
    pub atoms: Vec<&'static str>,
    pub spec: Spec,
}

/// The grammar has no tie and no rule that matches the empty string.
pub fn random_spec(seed: u64) -> Spec {
    generator(seed).spec
}

pub(crate) fn generator(seed: u64) -> Generator {
    let mut rng = Rng::with_seed(seed);
    let spec = Spec {
        is_bytes: rng.u8(..5) == 0,
        has_end: rng.u8(..4) == 0,
        has_fallback: rng.u8(..5) == 0,
        forces_masks: seed % 7 < 3,
        ..Spec::default()
    };
    let mut generator = Generator { rng, atoms: Vec::new(), spec };
    if seed.is_multiple_of(2) {
        generator.dense()
    } else {
        generator.language()
    }
    if seed.is_multiple_of(5) {
        generator.add_signs();
    }
    if generator.one_in(3) {
        generator.add_modes();
    }
    if seed % 5 == 1 {
        generator.add_signs();
    }
    generator.spec.rules[0].skip = false;
    generator
}

impl Generator {
    pub fn one_in(&mut self, count: u8) -> bool {
        self.rng.u8(..count) == 0
    }

    pub fn pick(&mut self, texts: &[&'static str]) -> &'static str {
        texts[self.rng.usize(..texts.len())]
    }

    /// Later rules have higher priority.
    pub fn add(&mut self, rule: RuleSpec) {
        let index = self.spec.rules.len();
        let priority = self.spec.rules.iter().flat_map(|rule| rule.priority).max().unwrap_or(0) + 1;
        let number = if self.one_in(8) { self.rng.usize(..=index) } else { index };
        self.spec.rules.push(RuleSpec {
            name: format!("R{number}"),
            priority: Some(priority),
            ..rule
        });
    }

    /// Tokens of one byte, in all modes so far. Other rules may start with some.
    fn add_signs(&mut self) {
        for sign in [";", "(", ")", ",", "~", "=", "b", "\n"] {
            if !self.one_in(4) {
                self.add(RuleSpec {
                    literal: Some(sign.to_owned()),
                    modes: self.spec.modes.clone(),
                    ..RuleSpec::default()
                });
            }
        }
    }

    fn dense(&mut self) {
        self.atoms = (0..self.rng.usize(3..8)).map(|_| self.pick(DENSE_ATOMS)).collect();
        if self.spec.is_bytes {
            // As bytes, a Unicode category is hundreds of states.
            self.atoms.retain(|atom| *atom != "\\pL");
            let atom = self.pick(BYTE_ATOMS);
            self.atoms.push(atom);
        }
        for _ in 0..self.rng.usize(1..6) {
            let rule = self.random_rule(3);
            self.add(rule);
        }
    }

    fn language(&mut self) {
        self.atoms = CROSSING_ATOMS.to_vec();
        let pattern =
            |text: &str| RuleSpec { pattern: Some(text.to_owned()), ..RuleSpec::default() };
        let literal =
            |text: &str| RuleSpec { literal: Some(text.to_owned()), ..RuleSpec::default() };
        let is_bytes = self.spec.is_bytes;
        let names = NAMES
            .iter()
            .copied()
            .filter(|name| !is_bytes || !name.contains("\\p") && !name.contains("\\w"));
        let mut rules = vec![pattern(self.pick(&names.collect::<Vec<_>>()))];
        rules.push(RuleSpec { skip: !self.one_in(4), ..pattern(self.pick(BLANKS)) });
        for _ in 0..self.rng.usize(..5) {
            rules.push(RuleSpec { skip: self.one_in(4), ..pattern(self.pick(LITERALS)) });
        }
        if self.one_in(3) {
            rules.push(pattern(self.pick(&["[0-9]+", "[0-9][0-9a-f]*", "[0-9]+(-[0-9])?"])));
            for _ in 0..self.rng.usize(1..3) {
                rules.push(RuleSpec { skip: self.one_in(8), ..pattern(self.pick(SHAPES)) });
            }
        }
        if self.one_in(4) {
            rules.push(RuleSpec {
                is_lazy: true,
                skip: self.rng.bool(),
                ..pattern(self.pick(LAZY_LITERALS))
            });
        }
        let case = self.rng.u8(..5);
        // Many keywords call for another kind of hash, and many long ones for another kind of key.
        if self.one_in(5) {
            let len = self.rng.usize(4..14);
            for _ in 0..self.rng.usize(10..200) {
                let word = String::from_iter(
                    (0..self.rng.usize(2..len)).map(|_| self.rng.char('a'..='f')),
                );
                rules.push(RuleSpec { ignore_ascii_case: case == 1, ..literal(&word) });
            }
        }
        for _ in 0..self.rng.usize(..12) {
            let case = if self.one_in(8) { self.rng.u8(..5) } else { case };
            let keyword = literal(self.pick(KEYWORDS));
            rules.push(RuleSpec {
                ignore_case: case == 0,
                ignore_ascii_case: case == 1,
                ..keyword
            });
        }
        for _ in 0..self.rng.usize(..16) {
            rules.push(literal(self.pick(OPERATORS)));
        }
        for _ in 0..self.rng.usize(..3) {
            rules.push(self.random_rule(1));
        }
        if self.one_in(4) {
            let index = self.rng.usize(..rules.len());
            self.add_conditions(&mut rules[index]);
        }
        if self.one_in(3) {
            let (text, opening) =
                (self.pick(LINE_STARTS), self.pick(&["(?m:^)", "(?m:^)", "(?mR:^)", "^"]));
            rules.push(RuleSpec {
                opening: opening.to_owned(),
                skip: self.rng.bool(),
                ..pattern(text)
            });
        }
        if self.one_in(5) {
            let mut name = rules[0].clone();
            match self.rng.u8(..3) {
                0 => name.followed_by = Some(self.pick(&["\\(", ":=", "[^a-z]"]).to_owned()),
                1 => name.not_followed_by = Some(self.pick(&["[a-z(]", " =", "(?s:.)"]).to_owned()),
                _ => name.closing = self.pick(ASSERTIONS).to_owned(),
            }
            rules.push(name);
        }
        if self.one_in(4) {
            self.rng.shuffle(&mut rules);
        }
        rules.into_iter().for_each(|rule| self.add(rule));
    }

    fn random_rule(&mut self, depth: u8) -> RuleSpec {
        let may_be_lazy = self.one_in(5);
        let pattern = self.pattern(depth, may_be_lazy) + &self.pattern(depth - 1, may_be_lazy);
        let is_lazy = has_lazy_repeat(&pattern);
        let (skip, ignore_case) = (self.one_in(5), self.one_in(10));
        let mut rule =
            RuleSpec { pattern: Some(pattern), is_lazy, skip, ignore_case, ..RuleSpec::default() };
        if self.one_in(3) {
            self.add_conditions(&mut rule);
        }
        rule
    }

    pub fn add_conditions(&mut self, rule: &mut RuleSpec) {
        // The oracle folds ASCII case only in literals.
        rule.ignore_ascii_case = false;
        for _ in 0..self.rng.usize(1..3) {
            let pattern = Some(self.pattern(1, false));
            // The regex crate has no look-ahead, so it cannot say where a lazy rule with one ends.
            match if rule.is_lazy { 4 } else { self.rng.u8(..5) } {
                0 => rule.followed_by = pattern,
                1 => rule.not_followed_by = pattern,
                2 => rule.except = pattern,
                3 if rule.literal.is_none() => rule.closing = self.pick(ASSERTIONS).to_owned(),
                _ if rule.literal.is_none() => rule.opening = self.pick(ASSERTIONS).to_owned(),
                _ => {}
            }
        }
        // Such a rule can never match, so it extends no error. The oracle cannot see that.
        if rule.followed_by == rule.not_followed_by {
            rule.not_followed_by = None;
        }
    }

    /// A pattern that needs at least one symbol.
    pub fn pattern(&mut self, depth: u8, may_be_lazy: bool) -> String {
        if depth == 0 || self.one_in(5) {
            return self.atoms[self.rng.usize(..self.atoms.len())].to_owned();
        }
        let (a, b) = (self.pattern(depth - 1, may_be_lazy), self.pattern(depth - 1, may_be_lazy));
        let lazy = if may_be_lazy && self.rng.bool() { "?" } else { "" };
        match self.rng.u8(..9) {
            0 => format!("{a}{b}"),
            7 => format!(
                "{a}{}{{{}}}",
                self.pattern(0, false).replace("abc", "[a-e]").replace("if", "[a-i]"),
                self.rng.u8(2..6)
            ),
            1 | 2 => format!("(?:{a}|{b})"),
            3 => format!("(?:{a})+{lazy}"),
            4 => format!("(?:{a})*{lazy}{b}"),
            5 => format!("{a}(?:{b})*{lazy}"),
            6 => format!("{a}(?:{b})?{lazy}"),
            _ => format!("(?:{a}){{1,{}}}{lazy}", self.rng.u8(2..4)),
        }
    }

    /// Some grammars change the mode seldom, some on most tokens, and some nest deeply.
    pub fn add_modes(&mut self) {
        let count = if self.one_in(4) { 6 } else { self.rng.usize(2..4) };
        let modes: Vec<String> = (0..count).map(|index| format!("M{index}")).collect();
        let (odds, gaps) = ([20, 12, 7][self.rng.usize(..3)], [4, 30][self.rng.usize(..2)]);
        for rule in &mut self.spec.rules {
            rule.modes = modes.iter().filter(|_| self.rng.u8(..gaps) != 0).cloned().collect();
            let [push, goto] = [(); 2].map(|()| Some(modes[self.rng.usize(..count)].clone()));
            (rule.push, rule.goto, rule.pop) =
                match self.rng.u8(..if rule.skip { 30 } else { odds }) {
                    0 => (push, None, false),
                    1 => (push, goto, false),
                    2 | 3 => (None, goto, false),
                    4 | 5 => (None, None, true),
                    _ => (None, None, false),
                };
        }
        // One mode skips only spaces, so that a line break is a blank in the others alone.
        if self.one_in(3) {
            let own = vec![modes[count - 1].clone()];
            let takes_breaks = |rule: &&mut RuleSpec| {
                rule.skip && rule.opening.is_empty() && rule.plain_pattern().contains('\n')
            };
            self.spec
                .rules
                .iter_mut()
                .filter(takes_breaks)
                .for_each(|rule| rule.modes = modes[..count - 1].to_vec());
            self.add(RuleSpec {
                pattern: Some(" +".to_owned()),
                skip: true,
                modes: own,
                ..RuleSpec::default()
            });
        }
        // The same pattern, as another token, in one mode.
        for _ in 0..self.rng.usize(..3) {
            let rule = self.spec.rules[self.rng.usize(..self.spec.rules.len())].clone();
            let (own, skip) = (vec![modes[self.rng.usize(..count)].clone()], self.one_in(5));
            if rule.fields.is_empty() {
                self.add(RuleSpec { modes: own, skip, effect: None, ..rule });
            }
        }
        self.spec.initial = if self.one_in(3) { self.rng.usize(..count) } else { 0 };
        self.spec.modes = modes;
    }
}
