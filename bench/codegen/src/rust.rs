//! A grammar as an annotated enum, with a function `drive(text, sink)` that lexes all of a text.

use crate::{Grammar, RuleSpec, spelled_out};

#[derive(Clone, Copy, PartialEq)]
pub enum Generator {
    Lexgen,
    Logos,
}

impl Generator {
    pub fn name(self) -> &'static str {
        match self {
            Self::Lexgen => "lexgen",
            Self::Logos => "logos",
        }
    }

    fn derive(self) -> &'static str {
        match self {
            Self::Lexgen => "lexgen::Lexer",
            Self::Logos => "logos::Logos",
        }
    }

    /// What stands between the brackets of a rule's attribute.
    fn attribute(self, rule: &RuleSpec) -> String {
        let is_ours = self == Self::Lexgen;
        let literal = rule.literal.clone().filter(|_| is_ours || !rule.ignore_ascii_case);
        let name = if literal.is_some() { "token" } else { "regex" };
        let text = literal.unwrap_or_else(|| spelled_out(rule));
        let callback = rule.callback.as_ref().map_or(String::new(), |code| format!(", {code}"));
        let priority = format!(", priority = {}", rule.priority.unwrap_or_default());
        let options = match self {
            Self::Lexgen => rule.options(),
            Self::Logos if name == "regex" => priority + ", allow_greedy = true",
            Self::Logos => priority,
        };
        match (rule.skip, self) {
            (false, _) => format!("{name}({text:?}{callback}{options})"),
            (true, Self::Lexgen) => format!("lexer(skip({text:?}{options}))"),
            (true, Self::Logos) => format!("logos(skip({text:?}{options}))"),
        }
    }
}

/// The items need `Sink` and `Payload` in scope.
pub fn items(grammar: &Grammar, generator: Generator) -> String {
    let import = match generator {
        Generator::Lexgen => String::new(),
        Generator::Logos => format!("use {};\n", generator.derive()),
    };
    let (enums, body) = if generator == Generator::Lexgen || grammar.spec.modes.is_empty() {
        let body = "let mut lexer = Token::lexer(text);
            while let Some(token) = lexer.next() {
                sink.put(token.as_ref().map_or(0, Token::code), lexer.span());
            }";
        (token_enum(grammar, generator, "Token", None), body.to_owned())
    } else {
        let modes = grammar.spec.modes.iter().enumerate();
        let enums = modes.map(|(index, name)| token_enum(grammar, generator, name, Some(index)));
        (enums.collect(), morphing_loop(grammar))
    };
    format!(
        "{import}{enums}#[inline(always)]\npub fn drive(text: &str, sink: &mut impl Sink) {{\n{body}\n}}\n"
    )
}

/// With the rules of one mode, or of all. `code` gives a token's kind, from 1, and its payload.
fn token_enum(grammar: &Grammar, generator: Generator, name: &str, mode: Option<usize>) -> String {
    let spec = &grammar.spec;
    let rules = spec
        .rules
        .iter()
        .filter(|rule| mode.is_none_or(|mode| rule.distance(spec, mode).is_some()));
    let attribute = |rule| format!("#[{}]\n", generator.attribute(rule));
    let mut head: String = rules.clone().filter(|rule| rule.skip).map(attribute).collect();
    if mode.is_none() && !spec.modes.is_empty() {
        head += &format!("#[lexer(modes({}))]\n", spec.modes.join(", "));
    }
    let (mut variants, mut codes) = (String::new(), String::new());
    for (kind, variant) in (1..).zip(spec.variants()) {
        variants.extend(rules.clone().filter(|rule| rule.name == variant).map(attribute));
        match spec
            .rules
            .iter()
            .find(|rule| rule.name == variant)
            .and_then(|rule| rule.payload.as_ref())
        {
            Some(payload) => {
                variants += &format!("{variant}({payload}),\n");
                codes += &format!("Self::{variant}(payload) => {kind} ^ payload.bits() << 16,\n");
            }
            None => {
                variants += &format!("{variant},\n");
                codes += &format!("Self::{variant} => {kind},\n");
            }
        }
    }
    let (derive, generics) =
        (generator.derive(), if variants.contains("&'s") { "<'s>" } else { "" });
    format!(
        "#[derive({derive}, Clone, Copy)]\n#[allow(dead_code, clippy::duplicated_attributes)]\n{head}pub enum {name}{generics} {{\n{variants}}}
        impl{generics} {name}{generics} {{
            #[inline(always)]
            pub fn code(&self) -> u64 {{ match self {{ {codes} }} }}
        }}\n"
    )
}

/// Modes as logos documents them: an enum for each, and `morph` between them.
fn morphing_loop(grammar: &Grammar) -> String {
    let spec = &grammar.spec;
    let arms = spec.modes.iter().enumerate().map(|(mode, name)| {
        let rules = spec.rules.iter().filter(|rule| rule.distance(spec, mode).is_some());
        let changes = rules.filter_map(|rule| {
            let pattern = format!("Ok({name}::{})", rule.name);
            match spec.modes.iter().position(|mode| Some(mode) == rule.push.as_ref()) {
                Some(next) => {
                    Some(format!("{pattern} => {{ stack.push({mode}u8); Some({next}) }}"))
                }
                None => rule
                    .pop
                    .then(|| format!("{pattern} => stack.pop().or_else(|| {{ code = 0; None }}),")),
            }
        });
        let changes: String = changes.collect();
        format!(
            "{mode} => {{
                let mut lexer = outer.morph::<{name}>();
                mode = loop {{
                    let Some(token) = lexer.next() else {{ return }};
                    #[allow(unused_mut)]
                    let mut code = token.as_ref().map_or(0, {name}::code);
                    let next = match token {{ {changes} _ => None }};
                    sink.put(code, lexer.span());
                    if let Some(next) = next {{ break next }}
                }};
                outer = lexer.morph();
            }}"
        )
    });
    let (first, arms) = (&spec.modes[0], arms.collect::<String>());
    format!(
        "let (mut outer, mut mode, mut stack) = ({first}::lexer(text), 0, Vec::new());
        loop {{ match mode {{ {arms} _ => unreachable!() }} }}"
    )
}
