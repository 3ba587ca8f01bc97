//! Strings that must be a piece of Rust.

use crate::error::Error;

pub fn identifier(name: &str) -> Result<String, Error> {
    checked::<syn::Ident>(name, "a name")
}

/// `code` as one `T` and nothing else, so that data cannot break out of its place.
pub fn checked<T: syn::parse::Parse + quote::ToTokens>(
    code: &str,
    what: &str,
) -> Result<String, Error> {
    match syn::parse_str::<T>(code) {
        Ok(parsed) => Ok(parsed.to_token_stream().to_string()),
        Err(error) => Err(Error::new(format!("`{code}` is not {what} in Rust: {error}"))),
    }
}
