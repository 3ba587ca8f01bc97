//! Block masks: finds the tokens that can be read from the runs of a block, without the state code.
//!
//! **Applies** when many first bytes lead into a loop over one class of word bytes, as identifiers do.
//! The runtime then cuts the text into longest runs of word bytes, of operator bytes and of blanks,
//! and into lone bytes.
//!
//! **Sound** for any choice of these classes, because a run is taken for a token only if the DFA says so:
//!
//! - either every run with that first byte ends in a state that accepts, all with one action; or that
//!   very run was walked through the DFA, and is in the keyword table;
//! - and the byte after the run has no edge from any state that the run may end in.
//!
//! Blanks are dropped without a token only if lexing may resume after any of them: each leads to a
//! state that skips, and such a state goes on only as the start state would, to another that skips.

mod leads;
mod runs;

use std::fmt;

use crate::automata::alphabet::Alphabet;
use crate::automata::dfa::Dfa;
use crate::plan::fast_paths::keyword_table::words::Keyword;
use crate::reading::grammar::{ActionId, Grammar};
use crate::support::symbols::{SymbolSet, Unit};
use runs::{Analysis, Bytes, MAX_NAME_BYTES, Runs, members, set_of};

/// With more, the states would have to look up most words too.
const FEW_KEYWORDS: usize = 4;
const MAX_SIDE_MODE_STATES: usize = 16;
/// The runtime has 15 bits for the groups of continuations.
const MAX_GROUPS: usize = 15;

pub struct BlockMasks {
    pub words: Vec<u8>,
    pub operators: Vec<u8>,
    pub blanks: Vec<u8>,
    pub skips_blanks: bool,
    pub firsts: Vec<First>,
    /// Sets of bytes that could make a token longer than its run.
    pub continuations: Vec<SymbolSet>,
    /// Runs for the keyword table.
    pub short_tokens: Vec<Keyword>,
}

impl BlockMasks {
    pub fn cuts_like(&self, other: &Self) -> bool {
        (&self.words, &self.operators, &self.blanks, self.skips_blanks)
            == (&other.words, &other.operators, &other.blanks, other.skips_blanks)
    }
}

/// First bytes that are treated alike.
pub struct First {
    pub bytes: Vec<u8>,
    /// The action of a run that is not in the keyword table; `None` leaves it to the state code.
    pub action: Option<ActionId>,
    /// An index into `continuations`.
    pub continuation: Option<usize>,
}

#[derive(Clone, Copy, Debug)]
pub enum NoBlockMasks {
    NoWords,
    Text,
    /// Such as the inside of a tag. Each visit would make a block for the sake of a few tokens.
    SideMode,
    /// Such as `%rax` or `@media`. Each would go to the states, after the masks had been read in vain.
    MarkedWords,
}

impl fmt::Display for NoBlockMasks {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::NoWords => "no identifier-like rule starts with many different ASCII characters",
            Self::Text => "the rules read long stretches of text, which vector scans serve better",
            Self::MarkedWords => {
                "it has few keywords, and several kinds of word that start with a mark"
            }
            Self::SideMode => "this is a small mode without keywords, which is likely left soon",
        })
    }
}

pub fn find(
    grammar: &Grammar,
    alphabet: &Alphabet,
    dfa: &Dfa,
    keywords: &[Keyword],
) -> Result<BlockMasks, NoBlockMasks> {
    let analysis = Analysis::new(grammar, alphabet, dfa);
    let skipped = analysis.skipped_blanks();
    let words = analysis.word_class(skipped).ok_or(NoBlockMasks::NoWords)?;
    if words.count_ones() as usize > MAX_NAME_BYTES {
        return Err(NoBlockMasks::Text);
    }
    if grammar.modes.len() > 1 && keywords.is_empty() && dfa.states.len() <= MAX_SIDE_MODE_STATES {
        return Err(NoBlockMasks::SideMode);
    }
    if keywords.len() <= FEW_KEYWORDS && analysis.word_marks(words).count_ones() > 1 {
        return Err(NoBlockMasks::MarkedWords);
    }
    let blanks = if skipped == 0 { analysis.kept_blanks() & !words } else { skipped };
    let operators = analysis.operator_class(words | blanks);
    // The smaller automaton does not know the spellings of keywords that are not ASCII.
    let has_unicode_keywords = keywords.iter().any(|keyword| keyword.word.has_unicode_spellings());
    let leads = analysis.word_leads(alphabet, words, has_unicode_keywords);
    let lead_bytes = leads.iter().map(|lead| lead.byte);
    let initials = keywords.iter().map(|keyword| keyword.word.text[0].to_ascii_lowercase());
    let initials = set_of(initials.filter(u8::is_ascii));

    let (mut firsts, mut groups, mut short_tokens) = (Vec::<First>::new(), Vec::new(), Vec::new());
    // NUL is left out everywhere, since the keyword table pads with it.
    for byte in members(!skipped & !1).chain(lead_bytes.clone()) {
        let has =
            |class: &u128| if byte.is_ascii() { class >> byte & 1 != 0 } else { *class == words };
        let class = [words, operators, blanks].into_iter().find(has).unwrap_or(0);
        let runs = analysis
            .runs_from(byte, class, if class == words { &leads } else { &[] })
            .or_else(|| {
                let is_never_keyword =
                    byte.is_ascii() && initials >> byte.to_ascii_lowercase() & 1 == 0;
                is_never_keyword.then(|| analysis.short_runs(byte, class, &mut short_tokens))?
            });
        let Some(Runs { action, edges }) = runs else { continue };
        let onward = Bytes { ascii: edges.ascii & !class, rest: edges.rest | has_unicode_keywords };
        let continuation = group_for(onward, &mut groups);
        match firsts
            .iter_mut()
            .find(|first| (first.action, first.continuation) == (action, continuation))
        {
            Some(first) => first.bytes.push(byte),
            None => firsts.push(First { bytes: vec![byte], action, continuation }),
        }
    }

    let inner_bytes = (0x80..=0xBF).filter(|_| alphabet.unit == Unit::Char && !leads.is_empty());
    let symbols = |group: Bytes| {
        members(group.ascii).chain((0x80..=0xFF).filter(|_| group.rest)).map(u32::from).collect()
    };
    Ok(BlockMasks {
        words: members(words).chain(inner_bytes).chain(lead_bytes).collect(),
        operators: members(operators).collect(),
        blanks: members(blanks).collect(),
        skips_blanks: skipped != 0,
        firsts,
        continuations: groups.into_iter().map(symbols).collect(),
        short_tokens,
    })
}

/// A group that holds `bytes`. A larger one only sends more tokens to the state code.
fn group_for(bytes: Bytes, groups: &mut Vec<Bytes>) -> Option<usize> {
    if bytes == Bytes::default() {
        return None;
    }
    if !groups.contains(&bytes) && groups.len() < MAX_GROUPS {
        groups.push(bytes);
    }
    let distance = |group: Bytes| {
        (group.ascii ^ bytes.ascii).count_ones() + u32::from(group.rest != bytes.rest)
    };
    let nearest = (0..groups.len()).min_by_key(|&index| distance(groups[index]))?;
    groups[nearest] = groups[nearest].union(bytes);
    Some(nearest)
}
