//! From a callback's return value to what the lexer does.

use crate::lexer::{Filter, FilterResult, Lex, Lexer, Skip};

pub enum Action<Token, Error> {
    Emit(Token),
    Skip,
    Fail(Error),
    /// The match is no token. It gets the same error as unmatched text.
    Reject,
    /// There is no match, or none that fits the modes.
    Unexpected,
}

/// Gives a closure's parameter its type.
#[inline(always)]
pub fn call<'a, 's, Token: Lex<'s>, R>(
    lexer: &'a mut Lexer<'s, Token>,
    callback: impl FnOnce(&'a mut Lexer<'s, Token>) -> R,
) -> R {
    callback(lexer)
}

/// `variant` comes first, so that it settles `P` and a mismatch is blamed on `result`.
#[inline(always)]
pub fn action<'s, P, Token: Lex<'s>>(
    variant: fn(P) -> Token,
    result: impl CallbackResult<'s, P, Token>,
) -> Action<Token, Token::Error> {
    result.action(variant)
}

#[inline(always)]
pub fn skip_action<'s, Token: Lex<'s>>(
    result: impl SkipResult<'s, Token>,
) -> Action<Token, Token::Error> {
    result.action()
}

/// What the callback of a variant with the payload `P` may return.
#[diagnostic::on_unimplemented(
    message = "this callback returns `{Self}`, which does not fit a variant that holds `{P}`",
    label = "returns `{Self}`",
    note = "return the payload, alone or in `Option`, `Result`, `Filter` or `FilterResult`",
    note = "for a variant without a payload, also `bool`, `Skip` or the token itself"
)]
pub trait CallbackResult<'s, P, Token: Lex<'s>> {
    fn action(self, variant: impl FnOnce(P) -> Token) -> Action<Token, Token::Error>;
}

/// What the callback of a skip rule may return.
#[diagnostic::on_unimplemented(
    message = "this callback returns `{Self}`, but its rule has no variant",
    label = "returns `{Self}`",
    note = "return `()` or `Skip`, alone or in a `Result`"
)]
pub trait SkipResult<'s, Token: Lex<'s>> {
    fn action(self) -> Action<Token, Token::Error>;
}

/// The error in a callback's result.
#[diagnostic::on_unimplemented(
    message = "this callback fails with `{Self}`, which does not convert into the lexer's error type `{Error}`",
    label = "can fail with `{Self}`",
    note = "to drop the cause, add `.ok()` to the callback's `Result`",
    note = "to keep it, declare an error type, `#[lexer(error = MyError)]`, and implement `From<{Self}>` for it"
)]
pub trait IntoError<Error> {
    fn into_error(self) -> Error;
}

#[diagnostic::do_not_recommend]
impl<E: Into<Error>, Error> IntoError<Error> for E {
    #[inline(always)]
    fn into_error(self) -> Error {
        self.into()
    }
}

/// One line for each return type: its generics, the payload, and the arms that give the action.
macro_rules! callback_results {
    ($variant:ident; $([$($generics:tt)*] $result:ty, $payload:ty { $($arms:tt)* })*) => {$(
        impl<'s, T: Lex<'s>, $($generics)*> CallbackResult<'s, $payload, T> for $result {
            #[inline(always)]
            #[allow(unused_variables)]
            fn action(self, $variant: impl FnOnce($payload) -> T) -> Action<T, T::Error> {
                match self { $($arms)* }
            }
        }
    )*};
}

callback_results! {
    variant;
    [P] P, P { payload => Action::Emit(variant(payload)) }
    [P] Option<P>, P {
        Some(payload) => Action::Emit(variant(payload)),
        None => Action::Reject,
    }
    [P, E: IntoError<T::Error>] Result<P, E>, P {
        Ok(payload) => Action::Emit(variant(payload)),
        Err(error) => Action::Fail(error.into_error()),
    }
    [P] Filter<P>, P {
        Filter::Emit(payload) => Action::Emit(variant(payload)),
        Filter::Skip => Action::Skip,
    }
    [P, E: IntoError<T::Error>] FilterResult<P, E>, P {
        FilterResult::Emit(payload) => Action::Emit(variant(payload)),
        FilterResult::Skip => Action::Skip,
        FilterResult::Error(error) => Action::Fail(error.into_error()),
    }
    [] bool, () {
        true => Action::Emit(variant(())),
        false => Action::Reject,
    }
    [] Skip, () { Skip => Action::Skip }
    [E: IntoError<T::Error>] Result<Skip, E>, () { result => SkipResult::action(result) }
    [] T, () { token => Action::Emit(token) }
    [E: IntoError<T::Error>] Result<T, E>, () {
        result => CallbackResult::<T, T>::action(result, |token| token)
    }
    [] Filter<T>, () { filter => CallbackResult::<T, T>::action(filter, |token| token) }
    [E: IntoError<T::Error>] FilterResult<T, E>, () {
        filter => CallbackResult::<T, T>::action(filter, |token| token)
    }
}

/// `()` and `Skip` both mean "go on".
pub trait Nothing {}
impl Nothing for () {}
impl Nothing for Skip {}

#[diagnostic::do_not_recommend]
impl<'s, T: Lex<'s>, N: Nothing> SkipResult<'s, T> for N {
    #[inline(always)]
    fn action(self) -> Action<T, T::Error> {
        Action::Skip
    }
}

impl<'s, T: Lex<'s>, N: Nothing, E: IntoError<T::Error>> SkipResult<'s, T> for Result<N, E> {
    #[inline(always)]
    fn action(self) -> Action<T, T::Error> {
        match self {
            Ok(_) => Action::Skip,
            Err(error) => Action::Fail(error.into_error()),
        }
    }
}
