//! What the project's own tests see of a lexer's work, since they must not depend on a clock.
//!
//! It takes the feature `__probe` and debug assertions. Otherwise nothing is counted.

/// Adds to a field of this thread's `Work`.
macro_rules! count {
    ($field:ident, $amount:expr) => {
        #[cfg(all(feature = "__probe", debug_assertions))]
        $crate::probe::WORK.with(|work| {
            let mut new = work.get();
            new.$field += $amount as u64;
            work.set(new);
        });
    };
}

/// Whether to take the paths of a debug build. Code that is not optimised is quickest in plain loops.
#[cfg(not(all(feature = "__probe", debug_assertions)))]
macro_rules! is_debug {
    () => {
        cfg!(debug_assertions)
    };
}

#[cfg(all(feature = "__probe", debug_assertions))]
macro_rules! is_debug {
    () => {
        $crate::probe::IS_DEBUG.get()
    };
}

/// Whether to scan byte by byte.
macro_rules! is_plain {
    () => {
        (is_debug!() || !$crate::vector::HAS_VECTORS)
    };
}

#[cfg(feature = "__probe")]
pub use counting::*;

#[cfg(feature = "__probe")]
mod counting {
    use core::cell::Cell;

    #[derive(Clone, Copy, Debug, Default)]
    pub struct Work {
        /// Bytes looked at, repeats included.
        pub steps: u64,
        /// Vectors tested by scans.
        pub scans: u64,
        /// Fixed shapes that were passed beside their states.
        pub shortcuts: u64,
        /// Tokens taken straight from block masks.
        pub block_tokens: u64,
        /// Tokens taken from the table of lone bytes.
        pub lone_bytes: u64,
        /// How often block masks were laid to rest.
        pub rests: u64,
        /// Lines whose level was settled at a glance.
        pub usual_lines: u64,
        /// Attempts tried out beside the doomed states.
        pub trials: u64,
    }

    std::thread_local! {
        pub static WORK: Cell<Work> = Cell::default();
        /// Makes this thread take the paths of a user's debug build.
        pub static IS_DEBUG: Cell<bool> = Cell::default();
    }

    /// What `task` did on this thread.
    pub fn work_of(task: impl FnOnce()) -> Work {
        WORK.take();
        task();
        WORK.take()
    }

    pub fn has_vectors() -> bool {
        crate::vector::HAS_VECTORS
    }

    pub fn has_shuffles() -> bool {
        crate::vector::has_shuffles()
    }
}
