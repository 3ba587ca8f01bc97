use super::indentation::Indentation;

/// Identifies a grammar, since `morph` may bring another.
pub(crate) type GrammarId = u64;

/// What the runtime knows of a grammar.
#[doc(hidden)]
#[derive(Clone, Copy)]
pub struct Grammar {
    /// Differs between any two grammars. 0 for a `Lex` that is written by hand.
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
}

impl Grammar {
    pub const PLAIN: Self = Self {
        id: 0,
        mode_list: 0,
        looks_behind: false,
        skips_mark: false,
        indentation: None,
        calls_back: true,
    };

    pub const fn new(id: u64) -> Self {
        Self { id, calls_back: false, ..Self::PLAIN }
    }

    pub const fn calling_back(self) -> Self {
        Self { calls_back: true, ..self }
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

    pub const fn indents(self) -> bool {
        self.indentation.is_some()
    }

    pub const fn skipping_mark(self) -> Self {
        Self { skips_mark: true, ..self }
    }
}
