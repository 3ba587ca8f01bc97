/// Runs the same code for a grammar of `str` and for one of bytes.
macro_rules! with_grammar {
    ($compiled:expr, $grammar:ident => $body:expr) => {
        match $compiled.lexers {
            $crate::driver::Lexers::Str($grammar) => $body,
            $crate::driver::Lexers::Bytes($grammar) => $body,
        }
    };
}

/// Declares `Probe` beside a generated enum. Each variant comes with its fields or its slice.
macro_rules! probe {
    (
        $token:ty, $s:lifetime, $text:ty $(, modal $modal:ident)? $(, parallel $parallel:ident)?;
        $($index:literal $variant:ident [$($field:ident)*] $(($slice:ident))?)*
    ) => {
        use lexgen_testkit::Lexeme;

        pub struct Probe;

        $(fn declared_mode($modal: usize) -> TokenMode {
            let mut modes = (0..=u8::MAX).map(<Token as lexgen::Modal>::__mode_at);
            modes.find(|&mode| mode as usize == $modal).expect("a declared mode")
        })?

        impl crate::driver::Probe for Probe {
            type Text = $text;
            type Token<$s> = $token;

            fn lexeme(token: Result<Self::Token<'_>, ()>, span: lexgen::Span) -> Lexeme {
                let (variant, fields) = match token {
                    $(Ok(Token::$variant { $($field),* $(0: $slice)? }) => {
                        (Some($index), vec![$($field.into()),* $(Some(span.start..span.start + $slice.len()).into())?])
                    })*
                    Err(()) => (None, Vec::new()),
                };
                Lexeme { variant, span, fields }
            }

            $(
                fn modes<$s>($modal: &lexgen::Lexer<$s, Self::Token<$s>>) -> [usize; 2] {
                    [$modal.mode() as usize, $modal.mode_depth()]
                }

                fn change_mode<$s>(lexer: &mut lexgen::Lexer<$s, Self::Token<$s>>, call: lexgen_testkit::Call) -> bool {
                    let mode = declared_mode;
                    match call {
                        lexgen_testkit::Call::SetMode(index) => lexer.set_mode(mode(index)),
                        lexgen_testkit::Call::PushMode(index) => return lexer.push_mode(mode(index)).is_ok(),
                        _ => return lexer.pop_mode().is_ok(),
                    }
                    true
                }

                fn mode_of_feed(feed: &mut lexgen::Feed<$text, u32>, new: Option<usize>) -> usize {
                    if let Some(index) = new {
                        feed.set_mode::<Token>(declared_mode(index));
                    }
                    feed.mode::<Token>() as usize
                }
            )?

            $(fn pieces<$s>($parallel: lexgen::Lexer<$s, Self::Token<$s>>, count: usize, warm_up: usize) -> Option<Vec<Lexeme>> {
                let pieces = $parallel.__in_pieces(count, warm_up, |tokens| {
                    let mut lexemes = Vec::new();
                    for (token, span) in tokens {
                        lexemes.push(Self::lexeme(token, span));
                    }
                    lexemes
                });
                Some(pieces.concat())
            })?
        }
    };
}
