//! `until` and `take` for the interpreter, by the runtime's own rules.

use lexgen::internal::{Closer, NoBody, Resumption, check_end, end_of_taken};
use lexgen_core::inspect::opener::{BodyEnd, Opener};
use lexgen_core::reading::grammar::{Body, Case, Piece, Until};

pub fn find_end(opener: &Opener<'_>) -> BodyEnd {
    let end = match opener.body {
        Body::Until(until) => close(opener, until).map_err(NoBody::Unfinished),
        Body::Take(group) => {
            let length = opener.spell(&[Piece::Group(group.clone())]);
            end_of_taken(opener.span.end, &length)
                .and_then(|end| check_end(end, opener.input.len(), opener.is_boundary))
        }
    };
    match end {
        Ok(end) => BodyEnd::At(end),
        Err(NoBody::Unfinished(_)) => BodyEnd::Unclosed,
        Err(NoBody::BadLength) => BodyEnd::BadLength,
    }
}

fn close(opener: &Opener<'_>, until: &Until) -> Result<usize, Resumption> {
    let [text, nested] = [&until.closer, &until.nested].map(|pieces| opener.spell(pieces));
    let padding = Vec::from_iter(until.padding.iter().flatten().map(Vec::as_slice));
    let mut closer = Closer::new([&text], [&nested]);
    if until.case != Case::Sensitive {
        closer = closer.ignoring_case();
    }
    if until.padding.is_some() {
        closer = closer.alone_on_line(&padding);
    }
    let body = opener.span.end;
    Ok(closer
        .find(opener.input, false, body, Resumption::at(body), |end| Ok(opener.fits(end)))?
        .token)
}
