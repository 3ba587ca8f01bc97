//! What the back ends share whose widest vector has 16 bytes, and needs no detection.

macro_rules! with_shuffles {
    (
        $(#[$doc:meta])*
        $visibility:vis fn $name:ident($($argument:ident: $type:ty),*) $body:block
        $($helper:item)*
    ) => {
        $(#[$doc])*
        #[inline(always)]
        $visibility fn $name($($argument: $type),*) {
            fn fill($($argument: $type),*) $body
            if has_shuffles() {
                fill($($argument),*);
            } else {
                fill_by_bytes($($argument),*);
            }
        }

        $($helper)*
    };
}
pub(super) use with_shuffles;

/// Defines `Wide` over a `Vector` that has `and`, `xor`, `high_nibbles`, `shuffle` and `mask`.
macro_rules! wide_is_vector {
    () => {
        #[derive(Clone, Copy)]
        pub(super) struct Wide(Vector);

        impl Wide {
            pub const LANES: usize = 16;

            #[inline(always)]
            pub fn load(block: &[u8; 64]) -> [Self; 4] {
                let pieces = block.as_chunks().0;
                Self::join([&pieces[0], &pieces[1], &pieces[2], &pieces[3]])
            }

            #[inline(always)]
            pub fn join(pieces: [&[u8; 16]; 4]) -> [Self; 4] {
                pieces.map(|piece| Self(Vector::load(piece)))
            }

            #[inline(always)]
            pub fn or(self, other: Self) -> Self {
                Self(self.0.or(other.0))
            }

            #[inline(always)]
            pub fn has(self, bit: Self) -> Self {
                Self(self.0.and(bit.0).equals(bit.0))
            }

            #[inline(always)]
            pub fn high_nibbles(self) -> Self {
                Self(self.0.high_nibbles())
            }

            #[inline(always)]
            pub fn flip_top(self) -> Self {
                Self(self.0.xor(Vector::splat(0x80)))
            }

            /// For each low nibble, that lane of `table`, or 0 where the top bit is set.
            #[inline(always)]
            pub fn look_up(self, table: &[u8; 16]) -> Self {
                Self(Vector::load(table).shuffle(self.0.and(Vector::splat(0x8F))))
            }

            #[inline(always)]
            pub fn mask(vectors: [Self; 4]) -> u64 {
                Vector::mask(vectors.map(|vector| vector.0))
            }
        }
    };
}
pub(super) use wide_is_vector;

/// Methods that are always inlined.
macro_rules! vector_methods {
    ($($method:item)*) => {
        impl Vector {
            $(#[inline(always)] $method)*
        }
    };
}
pub(super) use vector_methods;
