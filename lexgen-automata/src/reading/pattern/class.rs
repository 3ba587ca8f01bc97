//! Character classes, evaluated to sets.

use regex_syntax::ast::{self, Ast, ClassSet, ClassSetBinaryOpKind, ClassSetItem};
use regex_syntax::hir::translate::TranslatorBuilder;
use regex_syntax::hir::{Class, Hir, HirKind};

use super::parse::{Failure, mistake};
use super::translate::{Scope, Translator};
use super::tree::Pattern;
use crate::reading::grammar::Case;
use crate::support::symbols::{SymbolSet, Unit};

/// What `\w` matches.
pub fn word_characters() -> SymbolSet {
    regex_syntax::parse(r"\w").map(|hir| set_of(&hir, Unit::Char)).unwrap_or_default()
}

/// The set of a translated class, which regex-syntax may have simplified to a literal.
fn set_of(hir: &Hir, unit: Unit) -> SymbolSet {
    match hir.kind() {
        HirKind::Class(Class::Unicode(class)) => SymbolSet::from_class(class),
        HirKind::Class(Class::Bytes(class)) => {
            class.iter().flat_map(|range| range.start()..=range.end()).map(u32::from).collect()
        }
        HirKind::Literal(text) => unit.decode(&text.0).into_iter().collect(),
        _ => SymbolSet::default(),
    }
}

impl Translator<'_> {
    pub(super) fn fold(&mut self, set: SymbolSet, case: Case, unit: Unit) -> SymbolSet {
        match (case, unit) {
            (Case::Sensitive, _) => set,
            (Case::Ignore, Unit::Char) => self
                .folded
                .get_or_insert_with(set, |set| {
                    self.size += set.len() / 256;
                    set.fold_unicode()
                })
                .clone(),
            _ => set.fold_ascii(),
        }
    }

    /// Folding comes first, so that `(?i)[^a]` excludes `A` too.
    fn finish(&mut self, set: SymbolSet, is_negated: bool, scope: &Scope) -> SymbolSet {
        let set = self.fold(set, scope.flags.case, scope.flags.unit);
        if is_negated { scope.flags.unit.all().difference(&set) } else { set }
    }

    pub(super) fn bracketed(
        &mut self,
        class: &ast::ClassBracketed,
        scope: &Scope,
    ) -> Result<SymbolSet, Failure> {
        let set = self.class_set(&class.kind, &self.deeper(scope)?)?;
        Ok(self.finish(set, class.negated, scope))
    }

    fn class_set(&mut self, set: &ClassSet, scope: &Scope) -> Result<SymbolSet, Failure> {
        let operation = match set {
            ClassSet::Item(item) => return self.class_item(item, scope),
            ClassSet::BinaryOp(operation) => operation,
        };
        let scope = &self.deeper(scope)?;
        let (left, right) =
            (self.class_set(&operation.lhs, scope)?, self.class_set(&operation.rhs, scope)?);
        let (left, right) = (self.finish(left, false, scope), self.finish(right, false, scope));
        Ok(match operation.kind {
            ClassSetBinaryOpKind::Intersection => left.intersection(&right),
            ClassSetBinaryOpKind::Difference => left.difference(&right),
            ClassSetBinaryOpKind::SymmetricDifference => {
                left.difference(&right).union(&right.difference(&left))
            }
        })
    }

    fn class_item(&mut self, item: &ClassSetItem, scope: &Scope) -> Result<SymbolSet, Failure> {
        let set = match item {
            ClassSetItem::Empty(_) => SymbolSet::default(),
            ClassSetItem::Literal(literal) => SymbolSet::single(member(literal, scope)?),
            ClassSetItem::Range(range) => {
                SymbolSet::range(member(&range.start, scope)?, member(&range.end, scope)?)
            }
            ClassSetItem::Ascii(class) => {
                let item = ClassSetItem::Ascii(ast::ClassAscii { negated: false, ..class.clone() });
                let positive = ast::ClassBracketed {
                    span: class.span,
                    negated: false,
                    kind: ClassSet::Item(item),
                };
                let set = self.named(&Ast::class_bracketed(positive), scope)?;
                self.finish(set, class.negated, scope)
            }
            ClassSetItem::Unicode(class) => match scope.reference(class) {
                Some(name) => self.subpattern_as_class(name, &class.span, scope)?,
                None => self.unicode_class(class, scope)?,
            },
            ClassSetItem::Perl(class) => self.named(&Ast::class_perl(class.clone()), scope)?,
            ClassSetItem::Bracketed(class) => self.bracketed(class, scope)?,
            ClassSetItem::Union(union) => {
                let mut ranges = Vec::new();
                for item in &union.items {
                    ranges.extend_from_slice(self.class_item(item, scope)?.ranges());
                }
                ranges.into_iter().collect()
            }
        };
        self.spend(1 + set.ranges().len() / 8)?;
        Ok(set)
    }

    pub(super) fn unicode_class(
        &mut self,
        class: &ast::ClassUnicode,
        scope: &Scope,
    ) -> Result<SymbolSet, Failure> {
        let mut positive = class.clone();
        positive.negated = false;
        if let ast::ClassUnicodeKind::NamedValue { op, .. } = &mut positive.kind {
            *op = ast::ClassUnicodeOpKind::Equal;
        }
        let set = self.named(&Ast::class_unicode(positive), scope)?;
        Ok(self.finish(set, class.is_negated(), scope))
    }

    /// A class that regex-syntax has a table for.
    pub(super) fn named(&mut self, class: &Ast, scope: &Scope) -> Result<SymbolSet, Failure> {
        let unit = scope.flags.unit;
        let key = (class.to_string(), unit);
        if let Some(set) = self.tables.get(&key) {
            return Ok(set.clone());
        }
        let mut translator =
            TranslatorBuilder::new().utf8(false).unicode(unit == Unit::Char).build();
        let hir = translator.translate("", class).map_err(|error| {
            let help = match unit {
                Unit::Char => "use a Unicode property, such as `\\p{Letter}` or `\\p{Greek}`",
                Unit::Byte => "put it in `(?u:...)`",
            };
            mistake(class.span(), format!("invalid pattern: {}", error.kind()), help)
        })?;
        Ok(self.tables.get_or_insert_with(key, |_| set_of(&hir, unit)).clone())
    }

    fn subpattern_as_class(
        &mut self,
        name: &str,
        span: &ast::Span,
        scope: &Scope,
    ) -> Result<SymbolSet, Failure> {
        let pattern = self.subpattern(name, span, scope)?;
        self.as_class(&pattern, scope.flags.unit).ok_or_else(|| {
            let message =
                format!("the subpattern `{name}` is not a class, so it cannot stand in brackets");
            mistake(
                span,
                message,
                format!("define it as one class, `[...]`, or write `(?&{name})|[...]`"),
            )
        })
    }

    fn as_class(&self, pattern: &Pattern, wanted: Unit) -> Option<SymbolSet> {
        match pattern {
            Pattern::Set(set, unit) => {
                Some(self.pool.sets[*set].clone()).filter(|set| *unit == wanted || set.is_ascii())
            }
            Pattern::Alternate(branches) => {
                branches.iter().try_fold(SymbolSet::default(), |set, branch| {
                    Some(set.union(&self.as_class(branch, wanted)?))
                })
            }
            // Flags leave a sequence of one.
            Pattern::Concat(parts) if parts.len() == 1 => self.as_class(&parts[0], wanted),
            _ => None,
        }
    }
}

fn member(literal: &ast::Literal, scope: &Scope) -> Result<u32, Failure> {
    if scope.exceeds_byte(literal) {
        let help = "put the class in `(?u:...)`, or write the bytes as `\\xNN`";
        return Err(mistake(&literal.span, "a class of bytes cannot hold this character", help));
    }
    Ok(literal.c.into())
}
