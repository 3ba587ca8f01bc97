//! `modes(...)`, `initial`, and what a mode inherits.

use proc_macro2::Ident;

use super::arguments::Argument;
use super::mistakes::{Parsed, fail, repeated, unknown};
use super::reader::Reader;
use crate::reading::grammar::{INITIAL, MAX_MODES, Mode, ModeId};
use crate::support::gather::Gather;

impl Reader<'_> {
    pub(super) fn read_modes(&mut self, arguments: &[Argument]) {
        let (mut names, mut parents) = (Vec::new(), Vec::new());
        for argument in arguments {
            if let Some((name, parent)) = self.report(declaration(argument, &names)) {
                names.push(name);
                parents.push(parent);
            }
        }
        if !names.is_empty() {
            let mode = |name| Mode { name: Some(name), ..Mode::default() };
            self.grammar.modes = names.into_iter().map(mode).gather();
        }
        for (mode, parent) in self.grammar.modes.ids().zip(parents) {
            let result = parent.map_or(Ok(()), |parent| self.set_parent(mode, &parent));
            self.report(result);
        }
    }

    /// After the modes, and before any rule.
    pub(super) fn read_initial(&mut self, name: &Ident) -> Parsed<()> {
        let initial = self.find_mode(name)?;
        self.grammar.first_mode = initial;
        self.grammar.modes.as_mut().swap(0, initial.0 as usize);
        for parent in self.grammar.modes.iter_mut().flat_map(|mode| &mut mode.parent) {
            if [INITIAL, initial].contains(parent) {
                parent.0 = initial.0 - parent.0;
            }
        }
        Ok(())
    }

    fn set_parent(&mut self, mode: ModeId, name: &Ident) -> Parsed<()> {
        let parent = self.find_mode(name)?;
        if self.grammar.lineage(parent).any(|ancestor| ancestor == mode) {
            let message =
                format!("the mode `{}` would inherit from itself", self.grammar.mode_name(mode));
            return fail(name.span(), message, format!("remove `: {name}`"));
        }
        self.grammar.modes[mode].parent = Some(parent);
        Ok(())
    }

    /// After all rules are read. A mode's own `#[end]` and `#[fallback]` come first.
    pub(super) fn inherit_ends(&mut self) {
        for id in self.grammar.modes.ids() {
            let lineage = || self.grammar.lineage(id).map(|mode| &self.grammar.modes[mode]);
            let (end, fallback) =
                (lineage().find_map(|mode| mode.end), lineage().find_map(|mode| mode.fallback));
            let mode = &mut self.grammar.modes[id];
            (mode.end, mode.fallback) = (end, fallback);
        }
    }

    pub(super) fn find_mode(&self, name: &Ident) -> Parsed<ModeId> {
        let modes = &self.grammar.modes;
        if let Some((id, _)) = modes.entries().find(|(_, mode)| mode.name.as_ref() == Some(name)) {
            return Ok(id);
        }
        if !self.grammar.has_modes() {
            let help = format!("declare it on the enum: `#[lexer(modes(Main, {name}))]`");
            return fail(name.span(), format!("unknown mode `{name}`"), help);
        }
        let names: Vec<String> = modes.ids().map(|mode| self.grammar.mode_name(mode)).gather();
        unknown("mode", name, &names)
    }
}

/// `Name` or `Name: Parent`.
fn declaration(argument: &Argument, earlier: &[Ident]) -> Parsed<(Ident, Option<Ident>)> {
    let (name, parent) = argument.split_at_colon();
    let read = |name: Argument| name.parse::<Ident>("the name of a mode", "Code");
    let name = read(name)?;
    match earlier.len() {
        _ if earlier.contains(&name) => repeated(&name),
        MAX_MODES => fail(
            name.span(),
            format!("there are more than {MAX_MODES} modes"),
            "split the grammar into several enums, and `morph` between them",
        ),
        _ => Ok((name, parent.map(read).transpose()?)),
    }
}
