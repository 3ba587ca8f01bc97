//! Random sequences of calls on a lexer. Any part of one is a sequence too, so they can be shrunk.

use std::path::Path;

use fastrand::Rng;
use serde::{Deserialize, Serialize};

use crate::Spec;

/// A call that means nothing where it stands is left out.
#[derive(Clone, Copy, Debug, Deserialize, Serialize)]
pub enum Call {
    /// So many tokens, one by one.
    Next(usize),
    /// So many tokens, by `fill` or from one chunk.
    Fill(usize),
    Peek,
    Clone,
    Checkpoint,
    Rewind,
    Bump(usize),
    Shorten(usize),
    SetMode(usize),
    PushMode(usize),
    PopMode,
    Locate,
    /// Goes on with the other grammar.
    Morph,
    /// Goes on from the `State` in a new lexer, which has so many bytes, or all.
    Resume(Option<usize>),
    /// Goes on from the `State` in a `Feed`.
    Feed(Limits),
    /// So many more bytes come, or else the end.
    Push(usize),
    /// Reads the rest as a `Stream` whose reads are up to so long, and compares that with one read.
    Stream(Limits, usize),
    /// Reads the rest by `par_pieces`.
    Pieces {
        count: usize,
        warm_up: usize,
    },
}

#[derive(Clone, Copy, Debug, Deserialize, Serialize)]
pub struct Limits {
    pub max_token: Option<usize>,
    pub read_ahead: usize,
}

/// All that one run of the model needs.
#[derive(Clone, Deserialize, Serialize)]
pub struct Trial {
    pub grammars: [Spec; 2],
    pub text: Vec<u8>,
    pub calls: Vec<Call>,
    /// It takes the paths of a debug build.
    pub is_debug: bool,
}

impl Trial {
    pub fn read(path: &Path) -> Self {
        serde_json::from_slice(&std::fs::read(path).expect("a trial's file")).expect("a trial")
    }

    pub fn write(&self, path: &Path) -> std::io::Result<()> {
        std::fs::write(path, serde_json::to_string(self)?)
    }

    /// Pairs of grammars with fewer rules, the smallest first.
    pub fn smaller_grammars(&self) -> impl Iterator<Item = [Spec; 2]> {
        let most = self.grammars.iter().map(|spec| spec.rules.len()).max().unwrap_or(0);
        let sizes = std::iter::successors(Some(most), |&size| (size > 1).then(|| size.div_ceil(2)));
        sizes.flat_map(|size| [(size, 1), (size, 0)]).flat_map(move |(size, which)| {
            let count = self.grammars[which].rules.len();
            (0..count).step_by(size).filter_map(move |from| {
                let mut pair = self.grammars.clone();
                pair[which] = pair[which].without(from..count.min(from + size))?;
                Some(pair)
            })
        })
    }
}

/// Each sequence leaves out some kinds of call, so that the others meet more often.
pub fn random_calls(rng: &mut Rng, count: usize) -> Vec<Call> {
    let kinds = Vec::from_iter((0..28).filter(|&kind| kind > 22 || rng.u8(..3) > 0));
    let longest = [2, 10, 200][rng.usize(..3)];
    let call = |_| {
        let limits = Limits {
            max_token: (rng.u8(..4) == 0).then(|| rng.usize(1..40)),
            read_ahead: [0, 2, 3, 3, 8][rng.usize(..5)],
        };
        match kinds[rng.usize(..kinds.len())] {
            0 => Call::Fill(rng.usize(..=64) >> rng.u8(..4)),
            1 => Call::Peek,
            2 => Call::Clone,
            3 => Call::Checkpoint,
            4 => Call::Rewind,
            5 => Call::Bump(rng.usize(..longest)),
            6 => Call::Shorten(rng.usize(..3)),
            7 => Call::SetMode(rng.usize(..6)),
            8 => Call::PushMode(rng.usize(..6)),
            9 => Call::PopMode,
            10 => Call::Locate,
            11 | 12 => Call::Morph,
            13 => Call::Resume(None),
            14 => Call::Resume(Some(rng.usize(..longest))),
            15 => Call::Feed(limits),
            16 if rng.u8(..8) == 0 => Call::Stream(limits, longest - 1),
            17 if rng.u8(..8) == 0 => Call::Pieces { count: rng.usize(2..9), warm_up: longest },
            18..24 => Call::Push(rng.usize(..longest)),
            _ => Call::Next(1 + (rng.usize(..16) >> rng.u8(..5))),
        }
    };
    (0..count).map(call).collect()
}
