//! `lexgen graph`.

use clap::ValueEnum;
use lexgen_core::inspect::diagram::Diagram;

use crate::arguments::{Format, Graph, Stage};
use crate::failure::Result;
use crate::load::{self, Loaded, Purpose};
use crate::{output, svg};

pub fn run(arguments: &Graph) -> Result<()> {
    let loaded = load::one(&arguments.origin, Purpose::Look)?;
    let Loaded { grammar, automaton } = &loaded;
    let mut diagram = Diagram::default();
    for mode in loaded.modes(arguments.mode.as_deref())? {
        match arguments.stage {
            Stage::Nfa => diagram.add_nfa(grammar, automaton, mode),
            Stage::Dfa => {
                diagram.add_dfa(grammar, automaton, mode, &automaton.modes[mode].subsets.dfa)
            }
            Stage::Minimal => {
                diagram.add_dfa(grammar, automaton, mode, &automaton.modes[mode].minimal)
            }
        }
    }
    let by_extension =
        || Format::from_str(arguments.output.as_ref()?.extension()?.to_str()?, true).ok();
    let text = match arguments.format.or_else(by_extension).unwrap_or(Format::Dot) {
        Format::Dot => diagram.to_dot(),
        Format::Mermaid => diagram.to_mermaid(),
        Format::Svg => svg::draw(&diagram),
    };
    output::write(arguments.output.as_deref(), &arguments.origin, &text)
}
