//! Grammars that are too large to write down.

use crate::{RuleSpec, Spec};

fn rule(name: &str, priority: usize) -> RuleSpec {
    RuleSpec { name: name.to_owned(), priority: Some(priority), ..RuleSpec::default() }
}

fn letters(seed: u64, len: usize) -> Option<String> {
    let mut rng = fastrand::Rng::with_seed(seed);
    Some((0..len).map(|_| rng.lowercase()).collect())
}

/// Blanks, `count` made-up keywords, and names that they are among.
pub fn keyword_spec(count: u64) -> Spec {
    let mut rules = vec![
        RuleSpec { pattern: Some(" +".to_owned()), skip: true, ..rule("Space", 1) },
        RuleSpec { pattern: Some("[a-z]+".to_owned()), ..rule("Name", 1) },
    ];
    rules.extend((0..count).map(|index| RuleSpec {
        literal: letters(index, 7),
        ..rule(&format!("Keyword{index}"), 2)
    }));
    Spec { rules, ..Spec::default() }
}

/// Two literals of 5,000 characters: one of ASCII, and one that needs a state for each.
pub fn long_literal_spec() -> Spec {
    let rules = vec![
        RuleSpec { literal: letters(1, 5000), ..rule("Ascii", 1) },
        RuleSpec { literal: Some("яa".repeat(2500)), ..rule("Wide", 1) },
    ];
    Spec { rules, ..Spec::default() }
}
