use super::indentation::Indentation;

/// Identifies a grammar, since `morph` may bring another.
pub(crate) type GrammarId = u64;

/// What the runtime knows of a grammar.
#[doc(hidden)]
#[derive(Clone, Copy)]
pub struct Grammar {
    /// Differs between any two derived grammars.
    pub id: GrammarId,
    /// Identifies the list of modes, so that `morph` knows whether the mode stack still fits.
    pub mode_list: u32,
    /// It has an anchor or a word boundary that can see the text before a token.
    pub looks_behind: bool,
    /// `skip_bom`.
    pub skips_mark: bool,
    pub indentation: Option<&'static Indentation<'static>>,
    /// It runs code of the user's.
    pub calls_back: bool,
    /// Identifies how all of its modes cut a block. 0 if none does, or if they differ.
    pub cut: u64,
}

impl Grammar {
    /// That of a `Lex` that is written by hand.
    pub const PLAIN: Self = Self {
        id: 0,
        mode_list: 0,
        looks_behind: false,
        skips_mark: false,
        indentation: None,
        calls_back: true,
        cut: 0,
    };

    pub const fn new(id: u64) -> Self {
        Self { id, calls_back: false, ..Self::PLAIN }
    }

    pub const fn calling_back(self) -> Self {
        Self { calls_back: true, ..self }
    }

    pub const fn with_cut(self, cut: u64) -> Self {
        Self { cut, ..self }
    }

    pub const fn with_modes(self, mode_list: u32) -> Self {
        Self { mode_list, ..self }
    }

    pub const fn looking_behind(self) -> Self {
        Self { looks_behind: true, ..self }
    }

    pub const fn indenting(self, rules: &'static Indentation<'static>) -> Self {
        Self { indentation: Some(rules), ..self }
    }

    pub const fn is_by_hand(self) -> bool {
        self.id == Self::PLAIN.id
    }

    pub const fn indents(self) -> bool {
        self.indentation.is_some()
    }

    pub const fn skipping_mark(self) -> Self {
        Self { skips_mark: true, ..self }
    }
}
