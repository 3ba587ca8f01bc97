//! The warnings that `#[lexer(allow(...))]` can silence.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Lint {
    UnreachableRule,
    UnusedMode,
    PatternInCloser,
    HalvedBraces,
    UnparsableField,
    TrailingLazyRepeat,
    ShadowedOpener,
    LostNewline,
}

impl Lint {
    pub const ALL: [Self; 8] = [
        Self::UnreachableRule,
        Self::UnusedMode,
        Self::PatternInCloser,
        Self::HalvedBraces,
        Self::UnparsableField,
        Self::TrailingLazyRepeat,
        Self::ShadowedOpener,
        Self::LostNewline,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::UnreachableRule => "unreachable_rule",
            Self::UnusedMode => "unused_mode",
            Self::PatternInCloser => "pattern_in_closer",
            Self::HalvedBraces => "halved_braces",
            Self::UnparsableField => "unparsable_field",
            Self::TrailingLazyRepeat => "trailing_lazy_repeat",
            Self::ShadowedOpener => "shadowed_opener",
            Self::LostNewline => "lost_newline",
        }
    }
}
