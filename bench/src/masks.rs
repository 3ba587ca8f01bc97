//! Each lexer beside the same with block masks always on, and with none.

use crate::inputs::{CORPUS, Input, OTHER_FORMATS, OTHER_LANGUAGES};
use crate::measure::heading;
use crate::race::{Job, race};
use crate::{Result, lexers};

pub fn report(own: &[Input]) -> Result<()> {
    let columns = ["input", "lexgen MB/s", "÷ always masks", "÷ no masks"];
    heading("Masks or states", &columns);
    let recipes = CORPUS.iter().chain(OTHER_LANGUAGES).chain(OTHER_FORMATS);
    let inputs = recipes.map(|recipe| recipe.load()).collect::<Result<Vec<_>>>()?;
    for Input { name, grammar, text } in inputs.iter().chain(own) {
        let entrants = ["lexgen", "masks", "states"].map(|path| lexers::find(path, grammar));
        let jobs = entrants
            .into_iter()
            .flatten()
            .map(|it| -> Job<'_> { Box::new(|| (it.checksum)(text)) });
        let jobs = Vec::from_iter(jobs);
        if jobs.iter().any(|job| job() != jobs[0]()) {
            return Err(format!("on {name}, masks and states have other checksums").into());
        }
        let times = race(&jobs, 20);
        let (speed, masks, states) =
            (text.len() as f64 / times[0] / 1e6, times[1] / times[0], times[2] / times[0]);
        println!("| {name} | {speed:.0} | {masks:.2} | {states:.2} |");
    }
    Ok(())
}
