//! Each trap in several spellings, beside right grammars that look like it.

use lexgen_core::reading::rules::EmptyMatch;
use lexgen_core::support::diagnostic::{Diagnostic, Severity};
use lexgen_core::support::lint::Lint;

fn warnings(grammar: &str) -> Vec<Diagnostic> {
    let input = syn::parse_str(grammar).unwrap_or_else(|error| panic!("{error} in {grammar}"));
    let mut all = lexgen_core::analyze(&input, EmptyMatch::Refuse).diagnostics;
    all.retain(|diagnostic| diagnostic.severity > Severity::Note);
    all
}

/// Each line of `wrong` and of `right` goes into `frame` at its `@`. After ` => ` stands a part of the help.
fn assert_finds(lint: Lint, frame: &str, wrong: &str, right: &str) {
    let lines = |text: &'_ str| {
        Vec::from_iter(
            text.lines().map(str::trim).filter(|line| !line.is_empty()).map(str::to_owned),
        )
    };
    for line in lines(wrong) {
        let (part, fix) = line.split_once(" => ").unwrap_or((&line, ""));
        let grammar = frame.replace('@', part);
        let found = warnings(&grammar);
        assert!(
            matches!(&found[..], [one] if one.lint == Some(lint) && one.help.contains(fix)),
            "{line}: {found:#?}"
        );
        assert!(
            warnings(&format!("#[lexer(allow({}))] {grammar}", lint.name())).is_empty(),
            "{line}"
        );
    }
    for line in lines(right) {
        let found = warnings(&frame.replace('@', &line));
        assert!(found.is_empty(), "{line}: {found:#?}");
    }
}

#[test]
fn a_closer_that_is_written_as_a_pattern() {
    let wrong = r####"
        r"/\*", until = r"\*/" => write "*/";
        r"/\*", until = "[*]/" => write "*/";
        r"/\*", until = "*/", nested = r"/\*" => write "/*";
        r"\(\*", until(r"\*\)", line) => write "*)";
        r"\[(?<n>=*)\[", until = r"\]{n}\]" => write "]{n}]";
        r"\$\{", until = r"\}}" => write "}}";
        r"\\\[", until = r"\\\]" => write r"\]";
        "#", until = r"\n" => write "\n";
        "#", until = r"\r?\n"
        "#", until = "\r?\n"
        "#", until = "\n|$"
        "#", until = "[\r\n]"
        "#", until("e", line = r"\t") => `line = " \t"`
        "#", until("e", line = "[ \t]*")
        "<a>", until = r"<\/a>" => write "</a>";
        r"\(\*", until = r"\*)" => write "*)";
        "(a)", until = r"\1" => `{name}`
        "=begin", until = "^=end$"
        "do", until = r"\bend\b"
        "<a>", until = "(?i)</a>" => ignore(ascii_case)
        "<a>", until = r"</a\s*>"
        r"<\?", until = r"\?>"
        r"\$\$", until = r"\$\$"
        "'", until = r"\x27" => write "'";
    "####;
    let right = r####"
        r"/\*", until = "*/", nested
        r"\\\[", until = r"\]"
        r"\\\(", until = r"\)"
        r"\\begin\{a\}", until = r"\end{{a}}"
        r"\\left", until = r"\right"
        "%", until = r"\stop"
        "%", until = r"\newpage"
        r"\\Q", until = r"\E"
        "stdin;\n", until(r"\.", line)
        "stdin;", until = "\n\\.\n"
        r"\x1B\]", until = "\x1B\\"
        r"\[code\]", until = "[/code]"
        r"\[list\]", until = "[*]"
        r"#\|", until = "|#"
        r"\[\|", until = "|]"
        r"<\?", until = "?>"
        r"\$\$", until = "$$"
        r"\(\*", until = "*)"
        "---\n", until = "\n...\n"
        "---\n", until = "\n+++\n"
        "#", until("e", line = " \t*#")
        "-exec", until = r"\;"
        "a", until = "\\\n"
        "%", until = r"\bye"
        "<!", until = "]]>"
        "a", until = "\r\n\r\n"
    "####;
    assert_finds(Lint::PatternInCloser, "enum T { #[regex(@)] A }", wrong, right);
}

#[test]
fn a_closer_whose_braces_are_not_doubled() {
    let wrong = r####"
        token("{{", until = "}}") => write "}}}}";
        token("${{", until = " }}")
        token("{{!--", until = "--}}") => write "--}}}}";
        regex("[{]{2}-?", until = "}}")
        regex(r"\{\{#(?<n>\w+)\}\}", until = "{{/{n}}}") => write "{{{{/{n}}}}}";
        token("{{{{", until = "}}}}")
        token("{{", until = "}}}}", nested = "{{") => write "{{{{";
        token("}}", until = "{{")
    "####;
    let right = r####"
        token("{{", until = "}}}}")
        token("${", until = "}}", nested = "{{")
        token("{%", until = "%}}")
        token("{% raw %}", until = "{{% endraw %}}")
        token("{{{", until = "}}}}}}")
        regex(r"\{\{?", until = "}}")
        regex(r"\{\{|\$\{", until = "}}")
        token("{{", until("}}", followed_by = r"\}"))
        token("{{", until = "\n")
    "####;
    assert_finds(Lint::HalvedBraces, "enum T { #[@] A }", wrong, right);
}

#[test]
fn a_field_that_can_never_parse() {
    let wrong = r####"
        #[regex("#(?<n>[0-9]+)")] A(u32) => named field: `A { n: u32 }`
        #[regex("[0-9]+")] #[regex("#(?<n>[0-9]+)")] A(u32)
        #[regex(r"\d+(px|em)")] A(f32) => named field
        #[regex("0x[0-9a-f]+")] A(Option<i64>)
        #[regex("-[0-9]+")] A(std::num::NonZeroU8)
        #[regex(r"[0-9]+\.[0-9]+")] A(usize)
        #[regex("[0-9]+")] #[regex("0x[0-9a-f]+")] A(u32) => from_str_radix
        #[regex("#(?<n>[0-9A-F]{6})")] A(u32) => from_str_radix
        #[regex("(?<unit>[a-z]+)(?<n>[0-9]+)?")] A(u32) => `A { n: Option<u32> }`
        #[regex("a(?<x>!)?")] A { x: Option<bool> } => without `Option`
        #[regex("'.'")] A(char)
        #[regex("yes|no|True")] A(bool)
        #[token("#", until = ";")] A(u8) => `A { body: u8 }`
        #[regex("(?<minus>-)[0-9]")] A { minus: bool } => `(?<minus>...)?`
        #[regex("(?<minus>-?)[0-9]")] A { minus: bool }
        #[regex("(?<n>[0-9]+:)", take = n)] A => just the digits
        #[regex("a(?<n>:[0-9])?")] A { n: Option<u8> }
    "####;
    let right = r####"
        #[regex("#(?<n>[0-9]+)")] A { n: u32 }
        #[regex("#(?<n>[0-9]+)", |_, n| n.parse().ok())] A(u32)
        #[regex("#(?<n>[0-9]+)")] A(String)
        #[regex("#[0-9]+")] A(Color)
        #[regex("#[0-9]+")] A(own::u32)
        #[regex("#?(?<n>[0-9]+)")] A(u32)
        #[regex("[+][0-9]{30}")] A(u8)
        #[regex("[0-9]+")] #[regex("[0-9]+[a-z]+")] A(u32)
        #[regex(r"[0-9]\.")] A(f64)
        #[regex(r"-\.[0-9]E[+][0-9]")] A(f64)
        #[regex("-Infinity")] #[token("NaN")] A(f64)
        #[token("true", ignore(case))] A(bool)
        #[regex(r"\p{Han}")] A(char)
        #[regex("(?<minus>-)?[0-9]")] A { minus: bool }
        #[token("#", until = ";")] A { body: u8 }
    "####;
    assert_finds(Lint::UnparsableField, "enum T { @ }", wrong, right);
}

#[test]
fn a_lazy_repeat_at_the_end() {
    let wrong = r####"
        r"//[^\n]*?\n?" => greedy with `*`
        "#.*?"
        "(?m)^#.{2,}?" => greedy with `{2,}`
        "(?U)#.*"
        "#(?&rest)"
        "#(.+?|;)(\r?\n)*"
        r"/\*.*?(\*/|)"
        "--.*?", except = r"--\[\[.*"
        "(#a??)+"
    "####;
    let right = r####"
        r"/\*.*?\*/"
        r"/\*.*?\*/\n?"
        "(?m)#.*?$"
        r"#.*?(\n|\z)"
        r"#.*?\b"
        "#.*?", followed_by = "\n"
        "#.*?", not_followed_by = "."
        "#.*?", except = "#"
        "#(?&rest);"
        "(#.*?;)+"
        "(?:[a-z]+?-?)+"
        "(#.*?){2}"
        "#.{3}?"
        "(?U)#.*?"
    "####;
    assert_finds(
        Lint::TrailingLazyRepeat,
        r#"#[lexer(subpattern rest = ".*?")] enum T { #[regex(@)] A }"#,
        wrong,
        right,
    );
}

#[test]
fn an_opener_that_a_line_comment_outruns() {
    let wrong = r####"
        #[regex("--.*")] A, #[regex(r"--\[(?<n>=*)\[", until = "]{n}]")] B => `except = r"(?:--\[(?<n>=*)\[)(?s:.*)"`
        #[regex("#[^\r\n]*\r?\n")] A, #[token("#=", until = "=#", nested)] B => `except = r"\#=(?s:.*)"`
        #[regex("(?m);.*$")] A, #[regex(";[|!]", until = "|;")] B
        #[regex("--.*")] A, #[regex(r"--\[\[(?s:.)*?\]\]")] B => `except = r"\-\-\[\[(?s:.*)"`
        #[regex("#.*")] A, #[token("###", until = "###")] B
        #[regex("(?i)rem.*")] A, #[token("rem(", ignore(case), until = ")")] B => (?i)rem
        #[regex("--.*")] Comment, #[token("--[[", push = N)] B
        #[regex("#.*", except = "#!.*")] A, #[token("#[", until = "]#")] B => as an alternative
    "####;
    let right = r####"
        #[regex("--.*", except = r"(?:--\[(?<n>=*)\[)(?s:.*)")] A, #[regex(r"--\[(?<n>=*)\[", until = "]{n}]")] B
        #[regex(r"--([^\[\n].*)?")] A, #[token("--[[", until = "]]")] B
        #[token("--", until = "\n")] A, #[token("--[[", until = "]]")] B
        #[regex("//.*")] A, #[token("/*", until = "*/")] B
        #[regex(r"/\*\*[^*]*\*/")] #[token("/**/")] A, #[token("/*", until = "*/")] B
        #[regex("%.*")] A, #[token("%{", until = "%}}")] B
        #[regex("-.*")] A, #[token("---", until = "\n---")] B
        #[regex("=.*")] Title, #[token("====", push = N)] B
        #[regex("//.*")] A, #[regex(r"/\*(?s:.)*?\*/")] B
        #[regex("--.*", except = r"\-\-\[\[(?s:.*)")] A, #[regex(r"--\[\[(?s:.)*?\]\]")] B
        #[regex("'[a-z]+")] A, #[token("'", until = "'")] B
        #[regex("%.*")] A, #[token("%{", followed_by = "\n", until = "%}}")] B
        #[regex("%.*")] A, #[token("%{", until("%}}", line))] B
        #[regex("%.*")] A, #[token("%{\n", until = "%}}")] B
        #[regex(".+", priority = 1)] A, #[token("|", push = N)] B
        #[regex("//.*")] A, #[token("//", mode(N), until = ";")] B
        #[regex("//.*")] A, #[token("//!", callback)] B
    "####;
    assert_finds(
        Lint::ShadowedOpener,
        "#[lexer(modes(M, N), allow(unused_mode))] enum T { @ }",
        wrong,
        right,
    );
}

#[test]
fn a_newline_that_does_not_come() {
    let wrong = r####"
        #[lexer(skip r"\s+")] enum T { #[token("\n")] Newline
        #[lexer(skip "[ \r\n]+")] enum T { #[regex("\r?\n", priority = 3)] Newline
        #[lexer(skip "\n +")] enum T { #[regex("\n+")] Newline
        enum T { #[regex(r"\s+")] Space, #[token("\n")] Newline
        enum T { #[token("a")] A, Newline => give it one
    "####;
    let right = r####"
        #[lexer(skip r"[^\S\n]+")] enum T { #[token("\n")] Newline
        #[lexer(skip r"\s+")] enum T { #[regex(r"\n\s*", priority = 3)] Newline
        #[lexer(skip r"\s+")] enum T { #[token(";")] Newline
        #[lexer(skip r"([ \t]|\\\n)+", skip "(?m)^ *\n")] enum T { #[token("\n", priority = 1)] Newline
        #[lexer(skip(r"\s+", followed_by = r"\."))] enum T { #[token("\n")] Newline
        #[lexer(skip "\n {8,}")] enum T { #[token("\n")] Newline
        #[lexer(modes(M, N: M), skip " +", skip(r"\s+", mode(N)))] enum T { #[token("(", push = N)] A, #[token("\n")] Newline
        #[lexer(skip "#.*", skip "(?m)^ *#.*\n", skip r"\\\n")] enum T { #[token("\n")] Newline
        enum T { #[regex(r"\s+", decide)] Space, Newline
    "####;
    assert_finds(
        Lint::LostNewline,
        "@, #[indent(after = Newline)] Indent, #[dedent] Dedent }",
        wrong,
        right,
    );
}
