//! Block masks: finds the tokens that can be read from the runs of a block, without the state code.
//!
//! **Applies** when many first bytes lead into a loop over one class of word bytes, as identifiers do.
//! Whether masks then pay depends on the text, so they are *on trial*, which the runtime's `cursor/trial.rs`
//! explains. A grammar that is plainly a programming language's is spared the trial's cost: it has many fixed
//! texts, and it skips line breaks or has modes or indentation, as no format of records does.
//!
//! The runtime then cuts the text into longest runs of word bytes, of operator bytes and of blanks,
//! and into lone bytes.
//!
//! **Sound** for any choice of these classes, because a run is taken for a token only if the DFA says so:
//!
//! - either every run with that first byte ends in a state that accepts, all with one action; or that
//!   very run was walked through the DFA, and is in the keyword table;
//! - and the byte after the run has no edge from any state that the run may end in, and lets no test lead
//!   to another action.
//!
//! Blanks are dropped without a token only if lexing may resume after any of them: each leads to a
//! state that skips, and such a state goes on only as the start state would, to another that skips.
//!
//! All this is checked for each mode of a family, and for the middle of a line. If the start of one could
//! change a run or the blanks before it, the run is *anchored*: the runtime looks whether one starts there.

mod bytes;
mod classes;
mod leads;
mod runs;
mod walk;

use crate::automata::automaton::Automaton;
use crate::fast_paths::keyword_table::extract::outcomes;
use crate::fast_paths::keyword_table::words::{Keyword, Word};
use crate::mode::Mode;
use crate::reading::grammar::{ActionId, Grammar, ModeId};
use crate::support::gather::{Collection, Gather};
use crate::support::order::grouped;
use crate::support::symbols::{SymbolSet, Unit};
use crate::verdicts::{Choices, Verdict};
use bytes::{Bytes, members, set_of};
use leads::Lead;
use runs::Runs;
use walk::Walk;

/// Keywords and short tokens.
const MANY_TEXTS: usize = 48;
/// The runtime has 14 bits for the groups of continuations.
const MAX_GROUPS: usize = 14;

/// The bytes that make runs.
#[derive(PartialEq)]
pub struct Classes {
    pub words: Vec<u8>,
    pub operators: Vec<u8>,
    pub blanks: Vec<u8>,
    pub skips_blanks: bool,
}

pub struct BlockMasks {
    pub classes: Classes,
    pub firsts: Vec<First>,
    /// Sets of bytes that could make a token longer than its run.
    pub continuations: Vec<SymbolSet>,
    /// The first bytes of the anchored runs.
    pub anchored: Vec<u8>,
    /// Runs for the keyword table.
    pub short_tokens: Vec<Keyword<Verdict>>,
    /// They are not on trial.
    pub are_always_on: bool,
}

/// First bytes that are treated alike.
pub struct First {
    pub bytes: Vec<u8>,
    /// Of a run that is not in the keyword table; `None` leaves it to the state code.
    pub verdict: Option<Verdict>,
    /// An index into `continuations`.
    pub continuation: Option<usize>,
}

/// What modes must agree on to share their masks.
#[derive(Clone, Copy, PartialEq)]
pub struct Cut {
    words: u128,
    skips_space: bool,
}

/// One mode's automata.
struct Survey<'a> {
    mode: &'a Mode,
    mid_line: Walk<'a>,
    /// With its anchors, if it has any.
    anywhere: Option<Walk<'a>>,
}

impl<'a> Survey<'a> {
    fn new(automaton: &'a Automaton, mode: &'a Mode) -> Self {
        let anywhere = mode.mid_line.as_ref().map(|_| Walk::new(automaton, &mode.dfa));
        Self {
            mode,
            mid_line: Walk::new(automaton, mode.mid_line.as_ref().unwrap_or(&mode.dfa)),
            anywhere,
        }
    }

    /// The runs that start with `first`, and whether they are anchored.
    fn runs(
        &self,
        first: u8,
        class: u128,
        leads: &[Lead],
        may_be_keyword: bool,
    ) -> (Option<Runs>, bool) {
        let (walk, whole) = (&self.mid_line, self.anywhere.as_ref().unwrap_or(&self.mid_line));
        if let Some(mut runs) = whole.uniform_runs(first, class, leads) {
            // A blank that only other modes keep may end anywhere too.
            if first.is_ascii() && class == 0 && whole.skipped_blanks() >> first & 1 != 0 {
                runs.doubts = Bytes::default();
            }
            return (Some(runs), false);
        }
        let runs = self.anywhere.as_ref().and_then(|_| walk.uniform_runs(first, class, leads));
        let runs = runs.or_else(|| (!may_be_keyword).then(|| walk.short_runs(first, class))?);
        (runs, self.anywhere.is_some() && whole.tested_firsts().has(first))
    }
}

/// How a mode would cut a block, if it has words.
pub fn cut(grammar: &Grammar, automaton: &Automaton, mode: &Mode) -> Option<Cut> {
    let walk = Survey::new(automaton, mode).mid_line;
    let words = walk.word_class(grammar).filter(|_| grammar.options.block_masks != Some(false))?;
    Some(Cut { words, skips_space: walk.skipped_blanks() >> b' ' & 1 != 0 })
}

pub fn find(
    grammar: &Grammar,
    automaton: &Automaton,
    modes: &[&Mode],
    Cut { words, .. }: Cut,
    choices: &mut Choices,
) -> BlockMasks {
    let surveys = Vec::of(modes.iter().map(|mode| Survey::new(automaton, mode)));
    let walks = Vec::of(surveys.iter().map(|survey| &survey.mid_line));
    let skipped = walks.iter().fold(u128::MAX, |set, walk| set & walk.skipped_blanks());
    let blanks = if skipped == 0 { walks[0].kept_blanks() & !words } else { skipped };
    let operators = classes::operator_class(&walks, words | blanks);
    let keywords = || modes.iter().flat_map(|mode| &mode.keywords).map(|keyword| &keyword.word);
    // The smaller automaton does not know the spellings of keywords that are not ASCII.
    let has_unicode_keywords = keywords().any(Word::has_unicode_spellings);
    let mut leads = leads::all(&automaton.alphabet, has_unicode_keywords);
    walks.iter().for_each(|walk| walk.keep_word_leads(words, &mut leads));
    let lead_bytes = leads.iter().map(|lead| lead.byte);
    let initials =
        set_of(keywords().map(|word| word.text[0].to_ascii_lowercase()).filter(u8::is_ascii));
    let with_anchors = surveys.iter().flat_map(|survey| &survey.anywhere);
    let after_blanks = with_anchors
        .fold(Bytes::default(), |all, walk| all.union(walk.doubts_after(grammar, skipped)));

    let ids = Vec::of(modes.iter().map(|mode| mode.id));
    let (mut firsts, mut groups, mut short_tokens) = (Vec::new(), Vec::new(), Vec::new());
    let mut anchored = Vec::of(after_blanks.members());
    // NUL is left out everywhere, since the keyword table pads with it.
    for byte in members(!skipped & !1).chain(lead_bytes.clone()) {
        let has =
            |class: &u128| if byte.is_ascii() { class >> byte & 1 != 0 } else { *class == words };
        let class = [words, operators, blanks].into_iter().find(has).unwrap_or(0);
        let leads = if class == words { &leads[..] } else { &[] };
        let may_be_keyword = !byte.is_ascii() || initials >> byte.to_ascii_lowercase() & 1 != 0;
        let (runs, anchors): (Vec<_>, Vec<_>) =
            surveys.iter().map(|survey| survey.runs(byte, class, leads, may_be_keyword)).unzip();
        // The table would give a keyword even in a mode that knows nothing of its run.
        if runs.iter().all(Option::is_none) || may_be_keyword && runs.iter().any(Option::is_none) {
            continue;
        }
        anchored.add_all(anchors.contains(&true).then_some(byte));
        let runs = Vec::of(runs.into_iter().map(Option::unwrap_or_default));
        short_tokens.add_all(short_tokens_of(&surveys, &runs, &ids, choices));
        let verdict = choices.verdict(&ids, &Vec::of(runs.iter().map(|runs| runs.action)));
        let doubts = runs.iter().fold(Bytes::default(), |all, runs| all.union(runs.doubts));
        let onward =
            Bytes { ascii: doubts.ascii & !class, rest: doubts.rest | has_unicode_keywords };
        firsts.push(((verdict, group_for(onward, &mut groups)), byte));
    }

    let first = |((verdict, continuation), bytes)| First { bytes, verdict, continuation };
    let inner_bytes = (0x80..=0xBF).filter(|_| grammar.unit() == Unit::Char && !leads.is_empty());
    let firsts = Vec::of(grouped(firsts).into_iter().map(first));
    let most_keywords = modes.iter().map(|mode| mode.keywords.len()).max().unwrap_or(0);
    let texts = most_keywords + short_tokens.len() + firsts.len();
    let may_be_records =
        skipped >> b'\n' & 1 == 0 && !grammar.has_modes() && grammar.indentation.is_none();
    BlockMasks {
        are_always_on: texts >= MANY_TEXTS && !may_be_records
            || grammar.options.block_masks == Some(true),
        classes: Classes {
            words: members(words).chain(inner_bytes).chain(lead_bytes).gather(),
            operators: members(operators).gather(),
            blanks: members(blanks).gather(),
            skips_blanks: skipped != 0,
        },
        firsts,
        continuations: groups
            .into_iter()
            .map(|group| group.members().map(u32::from).collect())
            .gather(),
        anchored,
        short_tokens,
    }
}

/// Each short run that some mode knows, with the verdict of the modes `ids` on it.
fn short_tokens_of(
    surveys: &[Survey<'_>],
    runs: &[Runs],
    ids: &[ModeId],
    choices: &mut Choices,
) -> impl Iterator<Item = Keyword<Verdict>> {
    let mut words: Vec<&Word> = Vec::new();
    for token in runs.iter().flat_map(|runs| &runs.tokens) {
        words.add_all((!words.contains(&&token.word)).then_some(&token.word));
    }
    let is_host =
        |action: &ActionId| surveys.iter().any(|survey| survey.mode.hosts.contains(action));
    words.into_iter().filter_map(move |word| {
        let action_in = |(survey, runs): (&Survey<'_>, &Runs)| {
            let token = runs.tokens.iter().find(|token| token.word == *word);
            // The states look a host up too, whatever their tests have said.
            let all = outcomes(&survey.mode.dfa, survey.mid_line.alphabet(), word, false);
            token
                .map(|token| token.action)
                .or(runs.action)
                .filter(|_| all.len() == 1 || !all.iter().flatten().any(is_host))
        };
        let actions = Vec::of(surveys.iter().zip(runs).map(action_in));
        Some(Keyword { word: word.clone(), action: choices.verdict(ids, &actions)? })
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
