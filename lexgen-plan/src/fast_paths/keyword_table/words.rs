//! The fixed words that a pattern matches, if they are few.

use crate::reading::grammar::{ActionId, Case};
use crate::reading::pattern::{Pattern, SetPool};
use crate::support::gather::{Collection, Gather};
use crate::support::symbols::{SymbolSet, Unit};

const MAX_WORDS_PER_RULE: usize = 2048;
const MAX_LETTERS: usize = 64;
/// A larger class does not read like a keyword, and would flood the table.
const MAX_ALTERNATIVES: usize = 4;

const KELVIN_SIGN: u32 = 0x212A;
const LONG_S: u32 = 0x17F;

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Word {
    /// In lower case, unless case matters. A word that ignores case is ASCII.
    pub text: Vec<u8>,
    pub case: Case,
}

#[derive(Clone)]
pub struct Keyword<A = ActionId> {
    pub word: Word,
    pub action: A,
}

impl Word {
    pub fn has_unicode_spellings(&self) -> bool {
        self.case == Case::Ignore
    }
}

/// The character outside ASCII that folds to the lower-case `letter`.
pub fn third_spelling(letter: u32) -> Option<u32> {
    match char::from_u32(letter) {
        Some('k') => Some(KELVIN_SIGN),
        Some('s') => Some(LONG_S),
        _ => None,
    }
}

#[derive(Clone, Copy)]
struct Letter {
    symbol: u32,
    unit: Unit,
    /// `Ignore` only if it has a third spelling.
    case: Case,
}

/// All that `pattern` matches, if that is a few short words.
pub fn words_of(pattern: &Pattern, pool: &SetPool, unit: Unit) -> Option<Vec<Word>> {
    let spellings = spell(pattern, pool)?;
    let words =
        spellings.iter().map(|letters| word_of(letters)).gather_some::<_, Vec<_>>()?.concat();
    // A source of bytes can be cut inside a third spelling, which the runtime does not look for.
    let is_fit = |word: &Word| {
        !word.text.contains(&0) && (unit == Unit::Char || !word.has_unicode_spellings())
    };
    (words.len() <= MAX_WORDS_PER_RULE && words.iter().all(is_fit)).then_some(words)
}

fn spell(pattern: &Pattern, pool: &SetPool) -> Option<Vec<Vec<Letter>>> {
    let join = |heads: Vec<Vec<Letter>>, tails: &[Vec<Letter>]| {
        let longest = |words: &[Vec<Letter>]| words.iter().map(Vec::len).max().unwrap_or(0);
        let fits = heads.len() * tails.len() <= MAX_WORDS_PER_RULE
            && longest(&heads) + longest(tails) <= MAX_LETTERS;
        fits.then(|| {
            heads
                .iter()
                .flat_map(|head| tails.iter().map(move |tail| [&head[..], tail].concat()))
                .gather()
        })
    };
    match pattern {
        Pattern::Set(set, unit) => Some(
            letters_of(&pool.sets[*set], *unit)?.into_iter().map(|letter| vec![letter]).gather(),
        ),
        Pattern::Concat(parts) => {
            parts.iter().try_fold(vec![Vec::new()], |heads, part| join(heads, &spell(part, pool)?))
        }
        Pattern::Alternate(branches) => {
            branches.iter().try_fold(Vec::new(), |mut words, branch| {
                words.add_all(spell(branch, pool)?);
                (words.len() <= MAX_WORDS_PER_RULE).then_some(words)
            })
        }
        Pattern::Repeat(repeat) if (repeat.min, repeat.max) == (0, Some(1)) => {
            Some([vec![Vec::new()], spell(&repeat.inner, pool)?].concat())
        }
        Pattern::Repeat(_) | Pattern::Look(..) | Pattern::Tag(_) => None,
    }
}

/// The set as alternatives. All spellings of an ASCII letter count as one.
fn letters_of(set: &SymbolSet, unit: Unit) -> Option<Vec<Letter>> {
    let symbols: Vec<u32> = set.symbols().take(MAX_ALTERNATIVES + 1).gather();
    let is_pair = |upper: u32, lower: u32| (0x41..=0x5A).contains(&upper) && lower == upper | 0x20;
    Some(match symbols[..] {
        [upper, symbol] if is_pair(upper, symbol) => {
            vec![Letter { symbol, unit, case: Case::IgnoreAscii }]
        }
        [upper, symbol, third]
            if is_pair(upper, symbol) && third_spelling(symbol) == Some(third) =>
        {
            vec![Letter { symbol, unit, case: Case::Ignore }]
        }
        _ if symbols.len() > MAX_ALTERNATIVES => return None,
        _ => symbols
            .into_iter()
            .map(|symbol| Letter { symbol, unit, case: Case::Sensitive })
            .gather(),
    })
}

/// One word if all letters treat case alike; else, if they are few, one for each spelling.
fn word_of(letters: &[Letter]) -> Option<Vec<Word>> {
    let encode = |letters: &[Letter]| {
        let mut text = Vec::new();
        letters.iter().for_each(|letter| letter.unit.append(letter.symbol, &mut text));
        text
    };
    let has = |case| letters.iter().any(|letter| letter.case == case);
    let case = [Case::Ignore, Case::IgnoreAscii]
        .into_iter()
        .find(|&case| has(case))
        .unwrap_or(Case::Sensitive);
    let agrees = |letter: &Letter| match letter.case {
        Case::Sensitive => letter.symbol < 0x80 && !(letter.symbol as u8).is_ascii_alphabetic(),
        Case::IgnoreAscii => case == Case::IgnoreAscii || third_spelling(letter.symbol).is_none(),
        Case::Ignore => true,
    };
    if case == Case::Sensitive || letters.iter().all(agrees) {
        return Some(vec![Word { text: encode(letters), case }]);
    }
    let pairs: Vec<usize> =
        (0..letters.len()).filter(|&at| letters[at].case != Case::Sensitive).gather();
    let spelling = |uppers: usize| {
        let mut letters = letters.to_vec();
        pairs
            .iter()
            .enumerate()
            .for_each(|(bit, &at)| letters[at].symbol ^= (uppers as u32 >> bit & 1) * 0x20);
        Word { text: encode(&letters), case: Case::Sensitive }
    };
    (case == Case::IgnoreAscii && pairs.len() <= 2)
        .then(|| (0..1 << pairs.len()).map(spelling).gather())
}
