//! The textbook scanner: the minimal DFA over bytes, as a table by state and class.

use lexgen_bench_codegen::Spec;
use lexgen_bench_peers::Sink;
use lexgen_core::reading::grammar::ModeId;
use lexgen_core::reading::rules::EmptyMatch;
use lexgen_core::support::index::Id;

const DEAD: u32 = u32::MAX;
const NO_MATCH: u32 = 0;
const SKIP: u32 = u32::MAX;

pub struct Table {
    /// The column of each byte.
    columns: [u16; 256],
    /// A state is the offset of its row: first its token's code, then the next state for each class.
    rows: Vec<u32>,
}

impl Table {
    pub fn new(spec: &Spec) -> crate::Result<Self> {
        let input = syn::parse_str(&Spec { is_bytes: true, ..spec.clone() }.to_enum())?;
        let analysis = lexgen_core::analyze(&input, EmptyMatch::Refuse);
        let automaton = analysis.automaton.ok_or("the grammar does not build over bytes")?;
        let (alphabet, mut rows) = (&automaton.alphabet, Vec::new());
        let width = alphabet.classes.len() as u32 + 1;
        for state in automaton.modes[ModeId(0)].minimal.states.iter() {
            let variant = state.action().map(|action| analysis.grammar.actions[action].variant);
            rows.push(
                variant.map_or(NO_MATCH, |variant| variant.map_or(SKIP, |variant| variant.0 + 1)),
            );
            rows.extend(
                alphabet
                    .classes
                    .ids()
                    .map(|class| state.target(class).map_or(DEAD, |to| to.0 * width)),
            );
        }
        Ok(Self {
            columns: std::array::from_fn(|byte| alphabet.class_of(byte as u32).index() as u16 + 1),
            rows,
        })
    }

    /// The code and the end of the token or error at `start`.
    #[inline]
    pub fn attempt(&self, text: &str, start: usize) -> (u32, usize) {
        let (mut state, mut pos, mut best, mut best_end) = (0, start, NO_MATCH, start);
        for &byte in &text.as_bytes()[start..] {
            state = self.rows[state as usize + usize::from(self.columns[usize::from(byte)])];
            if state == DEAD {
                break;
            }
            pos += 1;
            if self.rows[state as usize] != NO_MATCH {
                (best, best_end) = (self.rows[state as usize], pos);
            }
        }
        if best == NO_MATCH {
            best_end = text.floor_char_boundary(pos).max(text.ceil_char_boundary(start + 1));
        }
        (best, best_end)
    }

    pub fn drive<S: Sink>(&self, text: &str, mut sink: S) -> S {
        let mut start = 0;
        while start < text.len() {
            let (code, end) = self.attempt(text, start);
            if code != SKIP {
                sink.put(code.into(), start..end);
            }
            start = end;
        }
        sink
    }
}
