//! For a target without vectors.

use super::block::{Block, fill_by_bytes};
use super::sets::{Classes, LaneRanges, Ranges};

pub(crate) const HAS_VECTORS: bool = false;
pub(crate) const LANE_BITS: u32 = 1;
pub(crate) const ALL_LANES: u64 = 0xFFFF;

pub(crate) fn find(_: &[u8; 16], _: &Ranges) -> u64 {
    unreachable!("this target has no vectors")
}

pub(crate) fn find_in_lanes(_: &[u8; 16], _: &[LaneRanges]) -> u64 {
    unreachable!("this target has no vectors")
}

#[inline(always)]
pub(crate) fn has_shuffles() -> bool {
    false
}

#[inline(always)]
pub(crate) fn fill_block(block: &mut Block, classes: &Classes, bytes: &[u8], pos: usize, is_partial: bool) {
    fill_by_bytes(block, classes, bytes, pos, is_partial);
}
