//! Inputs of 20 bytes, each with a new lexer.

use std::hint::black_box;

use crate::inputs::CORPUS;
use crate::measure::{geometric_mean, heading};
use crate::race::{Job, race};
use crate::{Result, lexers};

const LENGTH: usize = 20;
const CALLS: usize = 20_000;
/// One snippet again and again teaches the branch predictor; many snippets do not.
const SNIPPET_COUNTS: [usize; 2] = [1, CALLS];

pub fn report() -> Result<()> {
    let columns = [
        "from",
        "logos ns, the same",
        "lexgen's speed",
        "logos ns, all different",
        "lexgen's speed",
    ];
    heading("Inputs of 20 bytes, lexer creation included", &columns);
    let mut ratios = SNIPPET_COUNTS.map(|_| Vec::new());
    for recipe in CORPUS {
        let input = recipe.load()?;
        let snippets = snippets(&input.grammar, &input.text);
        print!("| {} |", input.name);
        for (count, ratios) in SNIPPET_COUNTS.into_iter().zip(&mut ratios) {
            // The same snippet is repeated in runs, so that no single one decides the figure.
            let run = if count == 1 { CALLS / 20 } else { 1 };
            let calls =
                &Vec::from_iter((0..CALLS).map(|call| snippets[call / run * run % snippets.len()]));
            let entrants = ["logos", "lexgen"]
                .into_iter()
                .filter_map(|name| lexers::find(name, &input.grammar));
            let jobs = entrants.map(|entrant| -> Job<'_> {
                Box::new(|| {
                    calls.iter().fold(0, |sum, text| sum ^ (entrant.checksum)(black_box(text)))
                })
            });
            let times = race(&Vec::from_iter(jobs), 40);
            ratios.push(times[0] / times[1]);
            print!(" {:.1} | {:.2} |", times[0] / CALLS as f64 * 1e9, times[0] / times[1]);
        }
        println!();
    }
    let [same, different] = ratios.map(|ratios| geometric_mean(&ratios).unwrap_or_default());
    println!("| geometric mean | | {same:.2} | | {different:.2} |");
    Ok(())
}

/// Pieces that start at tokens spread over the text.
fn snippets<'a>(grammar: &str, text: &'a str) -> Vec<&'a str> {
    let lexemes =
        lexers::find("logos", grammar).map(|logos| (logos.collect)(text)).unwrap_or_default();
    let starts =
        lexemes.iter().step_by(lexemes.len().div_ceil(CALLS)).map(|lexeme| lexeme.span.start);
    starts.filter_map(|start| text.get(start..start + LENGTH)).collect()
}
