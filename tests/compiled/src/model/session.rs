//! A lexer or a feed beside the oracle, call by call.
//!
//! The oracle always has the whole text. So a lexer that has only a part may give its token or wait,
//! and may wait only if the oracle has looked further than that part.

use lexgen::stream::StreamError;
use lexgen::{Feed, State};
use lexgen_testkit::{Call, Lexeme, Limits, Oracle, Place, Step};

use super::Contestant;
use super::outlook::Outlook;
use super::program::{MODULES, Program, Verdict, token_code};
use crate::driver::{AnyLexer, Grammar, Text};

/// A feed may put off trying an unfinished token that is longer than this.
const SHORT_TOKEN: usize = 1024;

pub(super) enum Subject<'s, S: Text + ?Sized> {
    Lexer(AnyLexer<'s, S>),
    Feed(Box<Feed<S, u32>>, Limits),
    /// A feed has stopped, as it may.
    Stopped,
}

#[derive(Clone, Default)]
pub(super) struct Model {
    pub place: Place,
    /// The subject has waited since `place`, and may have passed skipped text.
    pub has_waited: bool,
}

pub(super) struct Session<'s, S: Text + ?Sized> {
    pub pair: [&'s Contestant; 2],
    which: usize,
    /// The grammar that the subject goes by. A feed learns of another only when it is asked for a token.
    pub active: Option<usize>,
    pub grammar: &'static dyn Grammar<S>,
    pub text: &'s [u8],
    pub program: &'s mut Program,
    pub subject: Subject<'s, S>,
    /// Where the subject's spans count from.
    pub base: usize,
    /// How much of the text it has. `None` for all, and that it is all.
    pub received: Option<usize>,
    pub model: Model,
    pub checkpoint: Option<Model>,
    /// Of the current grammar.
    pub states: Vec<(State<u32>, Place)>,
    /// The attempt at which the last chunk has ended. If it broke a limit, the next call tells.
    last_attempt: Option<(&'s Oracle, Outlook)>,
}

impl<'s, S: Text + ?Sized> Session<'s, S> {
    pub fn new(
        grammar: &'static dyn Grammar<S>,
        pair: [&'s Contestant; 2],
        text: &'s [u8],
        program: &'s mut Program,
    ) -> Self {
        program.say("let mut lexer = first::Token::lexer(text)");
        let (subject, mut model) =
            (Subject::Lexer(grammar.start(S::from_bytes(text))), Model::default());
        pair[0].oracle.adopt(&mut model.place);
        let (which, base, received, checkpoint, states) = Default::default();
        Self {
            pair,
            which,
            active: Some(0),
            grammar,
            text,
            program,
            subject,
            base,
            received,
            model,
            checkpoint,
            states,
            last_attempt: None,
        }
    }

    pub fn oracle(&self) -> &'s Oracle {
        &self.pair[self.which].oracle
    }

    pub fn token_type(&self) -> String {
        format!("{}::Token", MODULES[self.which])
    }

    /// Makes the calls, and then reads all that is left.
    pub fn run(mut self, calls: &[Call]) -> Verdict {
        let ending = [Call::Push(usize::MAX), Call::Push(0), Call::Next(usize::MAX)];
        for &call in calls.iter().chain(&ending) {
            self.call(call)?;
            self.compare_places()?;
        }
        Ok(())
    }

    fn call(&mut self, call: Call) -> Verdict {
        let (oracle, is_lexer) = (self.oracle(), matches!(self.subject, Subject::Lexer(_)));
        let modes = oracle.spec.modes.len();
        match call {
            _ if matches!(self.subject, Subject::Stopped) => {}
            Call::Next(count) => {
                for _ in 0..count {
                    if !self.read(None)? {
                        break;
                    }
                    self.compare_places()?;
                }
            }
            Call::Fill(count) => drop(self.read(Some(count))?),
            Call::Peek => self.peek()?,
            Call::Push(len) => self.push(len)?,
            Call::Resume(len) => self.resume(len)?,
            Call::Feed(limits) => self.feed(limits)?,
            Call::Stream(limits, longest) => self.stream(limits, longest)?,
            Call::Pieces { count, warm_up } => self.pieces(count, warm_up)?,
            Call::Clone | Call::Checkpoint | Call::Rewind => self.copy(call),
            Call::Morph => self.morph()?,
            Call::Locate => self.locate()?,
            Call::Bump(_) if !is_lexer => {}
            Call::Bump(_) | Call::Shorten(_) => self.resize(call)?,
            _ if modes == 0 => {}
            Call::SetMode(mode) => self.change_mode(Call::SetMode(mode % modes))?,
            _ if !is_lexer => {}
            Call::PushMode(mode) => self.change_mode(Call::PushMode(mode % modes))?,
            Call::PopMode => self.change_mode(call)?,
        }
        Ok(())
    }

    /// Where the subject goes on.
    pub fn pos(&self) -> usize {
        let is_at_indent = self.model.place.indent == Some(self.span());
        if is_at_indent { self.model.place.pos } else { self.span().end }
    }

    /// Gives the line to the current grammar.
    pub fn activate(&mut self) {
        if let Some(old) = self.active.replace(self.which) {
            self.pair[old].oracle.leave(self.text, &mut self.model.place);
        }
        self.oracle().enter(self.text, &mut self.model.place);
    }

    pub fn span(&self) -> std::ops::Range<usize> {
        let span = match &self.subject {
            Subject::Lexer(lexer) => lexer.span(),
            Subject::Feed(feed, _) => feed.span(),
            Subject::Stopped => 0..0,
        };
        self.base + span.start..self.base + span.end
    }

    pub fn name(&self) -> &'static str {
        if matches!(self.subject, Subject::Lexer(_)) { "lexer" } else { "feed" }
    }

    /// The oracle's place after the skipped text that the subject passed before it waited.
    fn settled(&mut self) -> Verdict<Place> {
        let (mut place, pos) = (self.model.place.clone(), self.pos());
        // A feed that had nothing new to try is still at its `Indent`.
        if self.model.has_waited && place.indent != Some(self.span()) {
            while place.pos < pos {
                if !matches!(self.oracle().step(self.text, &mut place), Step::Skip) {
                    self.program.say(format!(
                        "assert!({}.span().end < {})",
                        self.name(),
                        pos - self.base
                    ));
                    return Err("it has passed a token while it waited".to_owned());
                }
            }
            // A run of blanks may be cut anywhere.
            (place.start, place.pos) = (pos.min(place.pos), pos.min(place.pos));
            place.pos = place.pos.max(self.model.place.pos);
            self.active.inspect(|&active| self.pair[active].oracle.leave(self.text, &mut place));
        }
        Ok(place)
    }

    /// Before a call that makes the skipped text matter.
    pub fn settle(&mut self) -> Verdict {
        self.model = Model { place: self.settled()?, has_waited: false };
        Ok(())
    }

    fn compare_places(&mut self) -> Verdict {
        if matches!(self.subject, Subject::Stopped) {
            return Ok(());
        }
        let (place, span, name, base) = (self.settled()?, self.span(), self.name(), self.base);
        let [found, expected] = [span, place.indent.clone().unwrap_or(place.start..place.pos)]
            .map(|span| span.start - base..span.end - base);
        self.program.compare(&format!("{name}.span()"), found, expected)?;
        let extras = self.state().extras;
        // The callback of a token that breaks a limit may have run. The feed must then stop.
        let has_run = |(_, outlook): &(_, Outlook)| outlook.place.extras == extras;
        if extras != place.extras && self.last_attempt.as_ref().is_some_and(has_run) {
            self.read(None)?;
            if matches!(self.subject, Subject::Stopped) {
                return Ok(());
            }
        }
        self.program.compare(&format!("{name}.state().extras"), extras, place.extras)?;
        match &self.subject {
            Subject::Lexer(lexer) if !self.oracle().spec.modes.is_empty() => {
                let code = "[lexer.mode() as usize, lexer.mode_depth()]";
                self.program.compare(code, lexer.modes(), [place.mode, place.stack.len()])
            }
            _ => Ok(()),
        }
    }

    /// Takes one token, or a batch. Tells whether there was any.
    fn read(&mut self, batch: Option<usize>) -> Verdict<bool> {
        let (grammar, token_type) = (self.grammar, self.token_type());
        self.oracle().adopt(&mut self.model.place);
        if self.active != Some(self.which) {
            self.activate();
        }
        let found = match (&mut self.subject, batch) {
            (Subject::Lexer(lexer), None) => {
                self.program.say("lexer.next()");
                Ok(Vec::from_iter(lexer.next()))
            }
            (Subject::Lexer(lexer), Some(count)) => {
                self.program.say(format!("lexer.by_ref().take({count}).last()"));
                Ok(lexer.fill(count))
            }
            (Subject::Feed(feed, _), _) => {
                let count = batch.unwrap_or(1).max(1);
                self.program.say(format!(
                    "loop {{ let Some(chunk) = feed.chunk::<{token_type}>().unwrap() else {{ break None }}; \
                    if let Some(token) = chunk.take({count}).last() {{ break Some(token) }} }}"
                ));
                let mut chunks = std::iter::from_fn(|| grammar.take_chunk(feed, count).transpose());
                chunks
                    .find(|chunk| !chunk.as_ref().is_ok_and(Vec::is_empty))
                    .unwrap_or(Ok(Vec::new()))
            }
            (Subject::Stopped, _) => return Ok(false),
        };
        let lexemes = match found {
            Ok(lexemes) => lexemes,
            Err(error) => return self.stop(&error).map(|()| false),
        };
        self.last_attempt = None;
        let (count, is_lexer) = (lexemes.len(), matches!(self.subject, Subject::Lexer(_)));
        let ends_in_error = lexemes.last().is_some_and(|last| last.variant.is_none());
        lexemes.into_iter().try_for_each(|lexeme| self.compare_tokens(Some(lexeme)))?;
        if ends_in_error && count == batch.unwrap_or(1) {
            self.compare_error_kinds()?;
        }
        if is_lexer && count < batch.unwrap_or(1) || !is_lexer && count == 0 {
            self.compare_tokens(None)?;
        } else if !is_lexer && count < batch.unwrap_or(1) {
            // The chunk was used up, which the limit on tokens may bring about before the end.
            self.model.has_waited = true;
            self.last_attempt = Some(self.attempt());
        }
        if let (Subject::Feed(feed, _), false) = (&mut self.subject, self.model.has_waited)
            && !self.pair[self.which].oracle.spec.modes.is_empty()
        {
            let code = format!("feed.mode::<{token_type}>() as usize");
            self.program.compare(&code, grammar.mode_of_feed(feed, None), self.model.place.mode)?;
        }
        Ok(count > 0)
    }

    fn compare_error_kinds(&mut self) -> Verdict {
        let found = match &self.subject {
            Subject::Lexer(lexer) => lexer.error_kind(),
            Subject::Feed(feed, _) => feed.error_kind(),
            Subject::Stopped => return Ok(()),
        };
        let code = format!("format!(\"{{:?}}\", {}.error_kind())", self.name());
        self.program.compare(
            &code,
            format!("{found:?}"),
            format!("{:?}", self.model.place.error_kind),
        )
    }

    fn limits(&self) -> Limits {
        match self.subject {
            Subject::Feed(_, limits) => limits,
            _ => Limits { max_token: None, read_ahead: 0 },
        }
    }

    /// Moves the model past `found`.
    fn compare_tokens(&mut self, found: Option<Lexeme>) -> Verdict {
        let (oracle, limits) = (self.oracle(), self.limits());
        let outlook = Outlook::from(oracle, self.text, &self.model.place);
        let found = found.map(|lexeme| lexeme.shifted(self.base));
        if let (None, Some(received)) = (&found, self.received) {
            let known =
                (0..=received).rfind(|&end| oracle.is_boundary(self.text, end)).unwrap_or(0);
            let is_long = received - self.model.place.pos.min(received) > SHORT_TOKEN;
            if outlook.horizon + limits.read_ahead > known || is_long {
                self.model.has_waited = true;
                return Ok(());
            }
        }
        let is_too_long = |lexeme: &Lexeme| {
            outlook.place.indent.is_none()
                && limits.max_token.is_some_and(|max| lexeme.span.len() > max)
        };
        if self.is_same(found.as_ref(), outlook.lexeme.as_ref())
            && !found.as_ref().is_some_and(is_too_long)
        {
            let indent = outlook.place.indent.as_ref().and(found).map(|lexeme| lexeme.span);
            self.model = Model { place: outlook.place, has_waited: false };
            self.model.place.indent = indent;
            return Ok(());
        }
        let wanted =
            token_code(outlook.lexeme.as_ref(), MODULES[self.which], &oracle.spec, self.base);
        self.program.fail(wanted, format!("found {found:?}, expected {:?}", outlook.lexeme))
    }

    /// An `Indent` spans only the blanks that its lexer has.
    pub fn is_same(&self, found: Option<&Lexeme>, expected: Option<&Lexeme>) -> bool {
        let indent = self.oracle().variant("Indent");
        match (found, expected) {
            (Some(found), Some(Lexeme { variant, span, .. }))
                if indent.is_some() && *variant == indent =>
            {
                *found == Lexeme::new(indent, span.start.max(self.base)..span.end.max(self.base))
            }
            _ => found == expected,
        }
    }

    fn attempt(&self) -> (&'s Oracle, Outlook) {
        (self.oracle(), Outlook::from(self.oracle(), self.text, &self.model.place))
    }

    fn stop(&mut self, error: &StreamError) -> Verdict {
        let mut attempts = self.last_attempt.take().into_iter().chain([self.attempt()]);
        if !attempts.any(|(oracle, outlook)| outlook.excuses(error, self.limits(), oracle)) {
            return Err(format!("it fails {error}"));
        }
        self.subject = Subject::Stopped;
        Ok(())
    }

    fn peek(&mut self) -> Verdict {
        let Subject::Lexer(lexer) = &self.subject else { return Ok(()) };
        self.program.say("lexer.peek_token()");
        let (found, model) = (lexer.peek(), self.model.clone());
        self.compare_tokens(found)?;
        self.model = model;
        Ok(())
    }

    fn copy(&mut self, call: Call) {
        let name = self.name();
        match (call, &self.checkpoint) {
            (Call::Clone, _) => self.program.say(format!("let mut {name} = {name}.clone()")),
            (Call::Checkpoint, _) if name == "lexer" => {
                self.program.say("let checkpoint = lexer.checkpoint()");
                self.checkpoint = Some(self.model.clone());
            }
            (Call::Rewind, Some(model)) => {
                self.program.say("lexer.rewind(&checkpoint)");
                self.model = model.clone();
            }
            _ => return,
        }
        match &mut self.subject {
            Subject::Lexer(lexer) => drop(lexer.call(call)),
            Subject::Feed(feed, _) => *feed = feed.clone(),
            Subject::Stopped => {}
        }
    }

    fn resize(&mut self, call: Call) -> Verdict {
        self.settle()?;
        let (oracle, name, place) = (self.oracle(), self.name(), &self.model.place);
        let span = place.indent.clone().unwrap_or(place.start..place.pos);
        let (code, end, limit) = match call {
            Call::Bump(len) => (format!("try_bump({len})"), place.pos + len, self.received),
            Call::Shorten(len) => (format!("try_shorten({len})"), span.start + len, Some(span.end)),
            _ => return Ok(()),
        };
        let fits = oracle.is_boundary(self.text, end) && limit.is_none_or(|limit| end <= limit);
        self.program.say(format!("let fits = {name}.{code}.is_ok()"));
        let found = match (&mut self.subject, call) {
            (Subject::Lexer(lexer), _) => lexer.call(call),
            (Subject::Feed(feed, _), Call::Shorten(len)) => feed.try_shorten(len).is_ok(),
            _ => fits,
        };
        let place = &mut self.model.place;
        match (call, &mut place.indent) {
            _ if !fits => {}
            (Call::Shorten(_), Some(indent)) => indent.end = end,
            _ => (place.pos, place.indent) = (end, None),
        }
        self.program.compare("fits", found, fits)
    }

    fn change_mode(&mut self, call: Call) -> Verdict {
        self.settle()?;
        let (token, place) = (self.token_type(), &mut self.model.place);
        self.pair[self.which].oracle.adopt(place);
        let (code, fits) = match call {
            Call::SetMode(mode) => {
                place.mode = mode;
                let of = if self.name() == "feed" { format!("::<{token}>") } else { String::new() };
                (format!("set_mode{of}({token}Mode::{})", self.oracle().spec.modes[mode]), true)
            }
            Call::PushMode(mode) => {
                place.push_mode(mode);
                (format!("push_mode({token}Mode::{})", self.oracle().spec.modes[mode]), true)
            }
            _ => ("pop_mode()".to_owned(), place.pop_mode()),
        };
        self.program.say(format!("let result = {}.{code}", self.name()));
        let found = match (&mut self.subject, call) {
            (Subject::Lexer(lexer), _) => lexer.change_mode(call),
            (Subject::Feed(feed, _), Call::SetMode(mode)) => {
                self.grammar.mode_of_feed(feed, Some(mode)) == mode
            }
            _ => fits,
        };
        self.program.compare("result.is_ok()", found, fits)
    }

    fn locate(&mut self) -> Verdict {
        let place = self.settled()?;
        let start = place.indent.as_ref().map_or(place.start, |indent| indent.start);
        let before = &self.text[self.base.max(place.mark_len).min(start)..start];
        let is_half = before.ends_with(b"\r") && self.text.get(start) == Some(&b'\n');
        // A feed need not keep the text of an `Indent` that is this far back.
        if is_half || self.limits().max_token.is_some_and(|max| place.start > start + max) {
            return Ok(());
        }
        let is_break = |at: &usize| {
            before[*at] == b'\n' || before[*at] == b'\r' && before.get(at + 1) != Some(&b'\n')
        };
        let line = &before[(0..before.len()).rfind(is_break).map_or(0, |at| at + 1)..];
        let column = line.iter().filter(|&&byte| byte & 0xC0 != 0x80).count() + 1;
        let expected = format!("{}:{column}", (0..before.len()).filter(is_break).count() + 1);
        self.program.say(format!("let location = {}.location()", self.name()));
        let found = match &mut self.subject {
            Subject::Lexer(lexer) => lexer.location(),
            Subject::Feed(feed, _) => feed.location(),
            Subject::Stopped => return Ok(()),
        };
        self.program.compare("location.to_string()", found.to_string(), expected)
    }

    fn morph(&mut self) -> Verdict {
        let other = self.pair[1 - self.which];
        if let Some(grammar) = S::grammar(other.compiled) {
            self.settle()?;
            (self.grammar, self.which) = (grammar, 1 - self.which);
            self.states.clear();
        }
        if let Subject::Lexer(lexer) = &self.subject {
            self.program.say(format!("let mut lexer = lexer.morph::<{}>()", self.token_type()));
            (self.subject, self.checkpoint) =
                (Subject::Lexer(self.grammar.morph(lexer.hub())), None);
            self.oracle().adopt(&mut self.model.place);
            self.activate();
        }
        Ok(())
    }

    pub fn state(&self) -> State<u32> {
        match &self.subject {
            Subject::Lexer(lexer) => lexer.state(),
            Subject::Feed(feed, _) => feed.state(),
            Subject::Stopped => State::default(),
        }
    }
}
