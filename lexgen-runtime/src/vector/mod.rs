//! Many bytes at a time, behind safe functions.
//!
//! Each back end has a `Vector` of 16 bytes for scans, and a `Wide` one with a byte shuffle for block
//! masks. Nothing is emulated: where the processor lacks either, the lexer takes a plain loop.

mod block;
mod padding;
mod sets;
#[cfg(test)]
mod tests;

first_of! {
    all(target_arch = "wasm32", target_feature = "simd128") => {
        mod narrow;
        mod wasm;
        mod search;
        use wasm as back_end;
    }
    all(
        feature = "forbid_unsafe",
        any(
            all(target_arch = "x86_64", target_feature = "sse2"),
            all(target_arch = "aarch64", target_feature = "neon", target_endian = "little")
        )
    ) => {
        mod narrow;
        mod safe;
        mod search;
        use safe as back_end;
    }
    all(target_arch = "x86_64", target_feature = "sse2") => {
        mod x86;
        mod search;
        use x86 as back_end;
    }
    all(target_arch = "aarch64", target_feature = "neon", target_endian = "little") => {
        mod narrow;
        mod neon;
        mod search;
        use neon as back_end;
    }
    all() => {
        mod none;
        use none as search;
    }
}

pub(crate) use block::{BLOCK, Block, LENT_WORDS};
pub(crate) use padding::{chunk, padded, rest};
pub(crate) use search::{
    ALL_LANES, HAS_VECTORS, LANE_BITS, fill_block, find, find_in_lanes, has_shuffles,
};
pub use sets::ByteSet;
pub(crate) use sets::{Classes, LaneRanges, Ranges};
