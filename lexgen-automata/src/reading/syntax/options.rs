//! The options of `#[lexer(...)]` on the enum.

use proc_macro2::Ident;
use quote::ToTokens;
use syn::ext::IdentExt;

use super::arguments::Argument;
use super::callback;
use super::mistakes::{Parsed, fail, repeated, unknown};
use super::reader::Reader;
use super::rule::RuleKind;
use crate::reading::grammar::*;
use crate::support::lint::Lint;

const OPTIONS: [&str; 15] = [
    "skip",
    "skip_bom",
    "end",
    "modes",
    "initial",
    "extras",
    "error",
    "subpattern",
    "utf8",
    "crate",
    "type",
    "lifetime",
    "export_dir",
    "limits",
    "allow",
];
const SINGLE_OPTIONS: [&str; 8] =
    ["modes", "initial", "extras", "error", "utf8", "crate", "lifetime", "export_dir"];

fn read_type(argument: &Argument) -> Parsed<proc_macro2::TokenStream> {
    Ok(argument.parse::<syn::Type>("a type", "MyType")?.into_token_stream())
}

impl Reader<'_> {
    pub(super) fn read_options(&mut self, arguments: &[Argument]) {
        // These go last, since they may name modes that are declared after them.
        let turn = |argument: &&Argument| match argument.name() {
            Ok(name) if name == "initial" => 1,
            Ok(name) if name == "skip" || name == "end" => 2,
            _ => 0,
        };
        let in_turn = |now| arguments.iter().filter(move |argument| turn(argument) == now);
        let mut seen = Vec::new();
        for argument in (0..3).flat_map(in_turn) {
            let result = argument.name().and_then(|name| {
                if seen.contains(&name) && SINGLE_OPTIONS.iter().any(|single| name == single) {
                    return repeated(name);
                }
                seen.push(name);
                self.read_option(name, argument)
            });
            self.report(result);
        }
    }

    fn read_option(&mut self, name: &Ident, argument: &Argument) -> Parsed<()> {
        let options = &mut self.grammar.options;
        match &*name.to_string() {
            "skip" => {
                let arguments = match argument.as_list() {
                    Some(arguments) => arguments,
                    None => vec![argument.value().or_else(|_| argument.rest("skip \"pattern\""))?],
                };
                self.read_rule(RuleKind::Regex, name.span(), &arguments, None);
            }
            "end" => self.read_rule(RuleKind::End, name.span(), &argument.list()?, None),
            "modes" => self.read_modes(&argument.list()?),
            "initial" => self.read_initial(argument.value()?.word()?)?,
            "extras" => options.extras = Some(read_type(&argument.value()?)?),
            "error" => self.read_error(argument)?,
            "subpattern" => {
                self.read_subpattern(&argument.rest("subpattern name = \"pattern\"")?)?
            }
            "skip_bom" => options.skips_mark = argument.flag().map(|_| true)?,
            "utf8" => options.is_bytes = !argument.truth()?,
            "crate" => options.runtime = Some(argument.value()?.parse("a path", "::lexgen")?),
            "type" => {
                let binding = argument.rest("type T = Type")?;
                let (parameter, value) = (binding.name()?.clone(), read_type(&binding.value()?)?);
                if options.type_arguments.iter().any(|other| other.parameter == parameter) {
                    return repeated(&parameter);
                }
                options.type_arguments.push(TypeArgument { parameter, value });
            }
            "lifetime" => {
                let value = argument.value()?;
                options.lifetime = match value.as_word() {
                    Some(word) if word == "none" => SourceLifetime::Separate,
                    _ => SourceLifetime::Named(value.parse("a lifetime or `none`", "'source")?),
                };
            }
            "export_dir" => options.export_dir = Some(argument.string()?),
            "limits" => self.read_each(argument, read_limit)?,
            "allow" => self.read_each(argument, read_allowance)?,
            "__block_masks" => options.block_masks = Some(argument.truth()?),
            "source" => {
                let help = "a lexer reads `str`; for `[u8]`, write `utf8 = false`";
                return fail(name.span(), "there is no option `source`", help);
            }
            _ => return unknown("option", name, &OPTIONS),
        }
        Ok(())
    }

    fn read_each(
        &mut self,
        list: &Argument,
        read: fn(&mut Options, &Argument) -> Parsed<()>,
    ) -> Parsed<()> {
        for item in list.list()? {
            let result = read(&mut self.grammar.options, &item);
            self.report(result);
        }
        Ok(())
    }

    fn read_error(&mut self, argument: &Argument) -> Parsed<()> {
        let options = &mut self.grammar.options;
        if argument.as_list().is_none() {
            options.error = Some(read_type(&argument.value()?)?);
            return Ok(());
        }
        let parts = argument.list()?;
        options.error = Some(read_type(&parts[0])?);
        options.error_callback = match &parts[1..] {
            [] => None,
            [callback] if !callback.is_option() => Some(callback::without_groups(callback)?),
            [option] if option.name()? == "callback" => {
                Some(callback::without_groups(&option.value()?)?)
            }
            [option] => return unknown("option of `error`", option.name()?, &["callback"]),
            [_, extra, ..] => {
                return fail(extra.span(), "too many arguments", "write `error(Type, callback)`");
            }
        };
        Ok(())
    }

    fn read_subpattern(&mut self, binding: &Argument) -> Parsed<()> {
        let name = binding.name()?.unraw();
        if self.grammar.subpatterns.iter().any(|other| other.name == name) {
            return repeated(&name);
        }
        self.grammar.subpatterns.push(Subpattern { name, pattern: binding.text()? });
        Ok(())
    }
}

fn read_limit(options: &mut Options, argument: &Argument) -> Parsed<()> {
    let name = argument.name()?;
    let (limit, most) = match &*name.to_string() {
        "nesting" => (&mut options.limits.nesting, Limits::MAX_NESTING),
        "nfa_states" => (&mut options.limits.nfa_states, Limits::MAX_STATES),
        "dfa_states" => (&mut options.limits.dfa_states, Limits::MAX_STATES),
        "group_moves" => (&mut options.limits.group_moves, Limits::MAX_STATES),
        _ => {
            return unknown("limit", name, &["nesting", "nfa_states", "dfa_states", "group_moves"]);
        }
    };
    let value = argument.number()?;
    if !(1..=most).contains(&value) {
        let help = format!("use a number from 1 to {most}");
        return fail(argument.span(), format!("the limit `{name}` is out of range"), help);
    }
    *limit = value;
    Ok(())
}

fn read_allowance(options: &mut Options, argument: &Argument) -> Parsed<()> {
    let name = argument.word()?;
    let Some(lint) = Lint::ALL.into_iter().find(|lint| name == lint.name()) else {
        return unknown("warning", name, &Lint::ALL.map(Lint::name));
    };
    options.allowed.push(lint);
    Ok(())
}
