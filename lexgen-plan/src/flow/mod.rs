//! Control flow: a DFA becomes [`nodes`] of code, which [`reduce`] and [`layout`] nest into blocks and
//! loops. Before that, [`anchors`] moves its first tests, [`merge`] joins those of
//! several modes, and [`doomed`] finds the states to track.

pub mod anchors;
pub mod blanks;
pub mod build;
pub mod doomed;
pub mod labels;
pub mod layout;
pub mod likely;
pub mod merge;
pub mod nodes;
pub mod numbering;
pub mod reduce;
