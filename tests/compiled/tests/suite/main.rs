#[cfg(not(feature = "random_only"))]
mod cases;
mod declarations;
#[cfg(not(feature = "random_only"))]
mod large;
mod model;
mod reach;
#[cfg(not(feature = "random_only"))]
mod transitions;

use lexgen_core::Analysis;
use lexgen_core::reading::rules::EmptyMatch;
use lexgen_testkit::Spec;

fn analyze(spec: &Spec) -> Analysis {
    lexgen_core::analyze(&syn::parse_str(&spec.to_enum()).unwrap(), EmptyMatch::Refuse)
}
