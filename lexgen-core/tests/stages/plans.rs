//! Which fast paths real grammars get. Losing one changes no token, so no other test would notice.

use std::fmt::Write;

use lexgen_core::plan::actions::Actions;
use lexgen_core::plan::flow::nodes::Scan;
use lexgen_core::plan::flow::nodes::{Node, NodeKind};
use lexgen_core::plan::verdicts::Choices;
use lexgen_core::plan::{FamilyPlan, plan};
use lexgen_core::reading::grammar::Grammar;
use lexgen_core::reading::rules::EmptyMatch;
use lexgen_core::support::symbols::{SymbolSet, Unit};
use lexgen_testkit::Spec;

/// Keywords in each of the forms that can leave the automaton, and some that cannot.
const KEYWORD_FORMS: &str = r#"#[lexer(skip r"\s+")] enum T<'s> {
    #[regex(r"[\w$-]+", priority = 1)] Name(&'s str),
    #[token("ask", ignore(case))] UnicodeCase,
    #[token("end-if", ignore(ascii_case))] AsciiCase,
    #[regex("[Tt]rue|[iu](8|16)|colou?r")] Several,
    #[token("longer_than_sixteen_bytes")] Long,
    #[token("né")] Accented,
    #[token("else if")] NoName,
    #[token("at", followed_by = ":")] Conditional,
}"#;

/// What looks like a keyword, a fixed run or a two-byte end, and must not be taken for one.
const NEAR_MISSES: &str = r#"#[lexer(utf8 = false, allow(unreachable_rule))] enum T {
    #[regex(r"[a-z\x00]+", priority = 5)] Name,
    #[token("if", priority = 9)] Keyword,
    #[token("a\0", priority = 9)] Nul,
    #[token("do", priority = 1)] Shadowed,
    #[regex("(?i)ask", priority = 9)] UnicodeCase,
    #[regex("(<<<|>)=!=!")] Joined,
    #[regex(r"(?-u)#([^*]|\*+[^*/])*")] Accepting,
    #[regex("(0?1){90}")] Deep,
}"#;

/// Keywords beside tests, and actions of each cost.
const TESTS_AND_ACTIONS: &str = r##"#[lexer(skip " ")] enum T<'s> {
    #[regex("[a-z]+")] Name(&'s str),
    #[regex("(?m)^[a-z]+:")] Label(&'s str),
    #[token("if")] If,
    #[token("at", not_followed_by = "@")] Conditional,
    #[regex("do|done", except = "done")] Do,
    #[regex("ok(ay)??")] Lazy,
    #[regex("[0-9]+", number)] Number(u32),
    #[token("!", bang)] Bang,
    #[token("-")] Minus,
    #[regex("-+>")] Arrow,
}"##;

/// Its states are inlined, so no action needs to be direct.
const MANY_SLICES: &str = r#"enum T<'s> {
    #[token("0")] #[token("1")] Unit,
    #[token("a")] A(&'s str), #[token("b")] B(&'s str), #[token("c")] C(&'s str),
    #[token("d")] D(&'s str), #[token("e")] E(&'s str), #[token("f")] F(&'s str),
    #[token("g")] G(&'s str), #[token("h")] H(&'s str), #[token("i")] I(&'s str),
    #[token("j")] J(&'s str), #[token("k")] K(&'s str), #[token("l")] L(&'s str),
}"#;

/// Shapes beside numbers and words, and what only looks fixed.
const SHAPES: &str = r#"enum T {
    #[regex("[0-9]+")] Number,
    #[regex("[a-z][a-z0-9]*")] Word,
    #[regex("[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}")] Uuid,
    #[regex(r"@[0-9]{1,3}(\.[0-9]{1,3}){3}")] Address,
    #[regex("%[0-9a-fA-F]{70}")] Long,
    #[regex("https://[a-z]+")] Link,
    #[regex("'[0-9a-f]{64}'")] Hash,
    #[regex("'[^']*'")] Quoted,
}"#;

/// It has block masks, but no direct token.
const ONLY_CALLBACKS: &str = r#"#[lexer(skip " ", error(E, locate))] enum T {
    #[regex("[a-z]+", name)] Name(u32),
}"#;

fn bytes(bytes: &[u8]) -> String {
    SymbolSet::from_iter(bytes.iter().map(|&byte| u32::from(byte))).describe(Unit::Byte)
}

fn describe(
    out: &mut String,
    grammar: &Grammar,
    choices: &Choices,
    mode: &FamilyPlan,
) -> std::fmt::Result {
    let FamilyPlan { machine, state_count, keyword_count, tracked_count, is_inlined, .. } = mode;
    let (nested, far) = (machine.nested.len(), machine.far.len());
    writeln!(
        out,
        "  states {state_count}, nested {nested}, far {far}, tracked {tracked_count}, inlined {is_inlined}"
    )?;
    if let Some(table) = &mode.table {
        let (entries, overflow, slots) =
            (table.entries.len(), table.overflow.len(), table.hash.slots);
        let (buckets, is_wide) = (table.hash.displacements.len(), table.is_wide);
        writeln!(
            out,
            "  keywords {keyword_count}, entries {entries}, overflow {overflow}, slots {slots}, buckets {buckets}, wide {is_wide}"
        )?;
    }
    let followers: usize = machine.nested.iter().map(|&id| machine.nodes[id].followers.len()).sum();
    let loops = machine.nested.iter().filter(|&&id| machine.nodes[id].is_loop).count();
    let guards =
        |node: &Node| node.clone().jumps_mut().iter().filter(|jump| jump.guard.is_some()).count();
    let guards: usize = machine.nested.iter().map(|&id| guards(&machine.nodes[id])).sum();
    writeln!(out, "  loops {loops}, blocks {followers}, guards {guards}")?;
    let leaps = machine.nested.iter().filter_map(|&id| match &machine.nodes[id].kind {
        NodeKind::Shape { shape, .. } => Some(shape.as_literal().map_or("shape", |_| "literal")),
        NodeKind::Read(read) if read.shortcut.is_some() => Some("shortcut"),
        NodeKind::Dispatch(_) => Some("dispatch"),
        NodeKind::Test { .. } | NodeKind::Steps { .. } => None,
        NodeKind::Read(read) => read.scan.as_ref().map(|scan| match scan {
            Scan::While(_) => "while",
            Scan::WhileMany(_) => "many",
            Scan::WhileFew(_) => "few",
            Scan::Until(_) => "until",
            Scan::UntilLineEnd(_) => "line",
            Scan::UntilPair(..) => "pair",
        }),
    });
    writeln!(out, "  leaps: {}", Vec::from_iter(leaps).join(" "))?;
    if let Some(lone) = &mode.lone_bytes {
        let all = Vec::from_iter(lone.tokens.iter().flat_map(|token| token.bytes.clone()));
        writeln!(out, "  lone bytes {}, blanks {}", bytes(&all), lone.blanks.describe(Unit::Byte))?;
    }
    let Some(masks) = &mode.block_masks else { return writeln!(out, "  no blocks") };
    if !masks.are_always_on {
        writeln!(out, "  blocks on trial")?;
    }
    let [words, operators, blanks] =
        [&masks.classes.words, &masks.classes.operators, &masks.classes.blanks]
            .map(|class| bytes(class));
    writeln!(
        out,
        "  words {words}, operators {operators}, blanks {blanks}, skipped {}",
        masks.classes.skips_blanks
    )?;
    if !masks.anchored.is_empty() {
        writeln!(out, "  anchored {}", bytes(&masks.anchored))?;
    }
    masks.firsts.iter().try_for_each(|first| {
        let actions = first.verdict.into_iter().flat_map(|verdict| choices.actions(verdict));
        let action = Vec::from_iter(actions.map(|action| grammar.action_name(action))).join(" or ");
        let action = if action.is_empty() { "by table" } else { &action };
        let unless = first
            .continuation
            .map(|group| format!(" unless {}", masks.continuations[group].describe(Unit::Byte)));
        writeln!(out, "    {} {action}{}", bytes(&first.bytes), unless.unwrap_or_default())
    })
}

#[test]
fn real_grammars_keep_their_fast_paths() {
    let languages = ["c", "css", "json", "log", "python", "sql", "toml", "xml"].map(|name| {
        let json = std::fs::read_to_string(format!("../bench/grammars/{name}.json")).unwrap();
        (name, Spec::from_json(&json).to_enum())
    });
    let examples =
        [("exact go", "go"), ("exact javascript", "javascript"), ("exact python", "python")].map(
            |(name, file)| {
                let text = std::fs::read_to_string(format!("../examples/{file}.rs")).unwrap();
                let start = text.find("#[derive(Lexer").unwrap();
                (name, text[start..start + text[start..].find("\n}\n").unwrap() + 2].to_owned())
            },
        );
    let mut out = String::new();
    for (name, text) in languages.into_iter().chain(examples).chain([
        ("keyword forms", KEYWORD_FORMS.to_owned()),
        ("near misses", NEAR_MISSES.to_owned()),
        ("tests and actions", TESTS_AND_ACTIONS.to_owned()),
        ("shapes", SHAPES.to_owned()),
        ("many slices", MANY_SLICES.to_owned()),
        ("only callbacks", ONLY_CALLBACKS.to_owned()),
    ]) {
        let analysis = lexgen_core::analyze(&syn::parse_str(&text).unwrap(), EmptyMatch::Refuse);
        let plan = plan(&analysis.grammar, analysis.automaton.as_ref().unwrap());
        let Actions { direct, plain_count, others, .. } = &plan.actions;
        let ([direct, others], is_inlined) = ([direct, others].map(Vec::len), plan.is_inlined);
        writeln!(
            out,
            "{name}: direct {direct} ({plain_count} plain), others {others}, inlined {is_inlined}"
        )
        .unwrap();
        for family in &plan.families {
            let modes = family.modes.iter().map(|&mode| analysis.grammar.mode_name(mode));
            writeln!(out, "{name}, {}", Vec::from_iter(modes).join(" ")).unwrap();
            describe(&mut out, &analysis.grammar, &plan.choices, family).unwrap();
        }
    }
    expect_test::expect_file!["plans.txt"].assert_eq(&out);
}
