//! Integer arithmetic over the panel's size and the update window.

use super::number::integer;
use super::pasted::plain;
use crate::diagnostic::{Diagnostic, Rule, Span};
use crate::limits;
use crate::model::{Keyword, WindowTerm, WindowVariable};

/// The variables whose values are known at build time.
pub type Scope<'a> = &'a [(&'a str, i64)];

/// The value of an expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Term {
    Constant(i64),
    Window(WindowTerm),
}

/// Evaluates all of an expression but its window variable.
pub fn expression(text: &str, scope: Scope, span: Span) -> Result<Term, Diagnostic> {
    // This also bounds the depth of the recursion.
    if text.len() > limits::EXPRESSION_LENGTH {
        let message = format!("an expression of over {} characters", limits::EXPRESSION_LENGTH);
        return Err(Rule::Limit.at(span, message));
    }
    let text = plain(text).to_ascii_lowercase();
    let mut parser = Parser { rest: &text, scope, span };
    let term = parser.sum()?;
    if parser.rest.trim().is_empty() { Ok(term) } else { Err(parser.unexpected()) }
}

struct Parser<'a> {
    rest: &'a str,
    scope: Scope<'a>,
    span: Span,
}

impl Parser<'_> {
    fn sum(&mut self) -> Result<Term, Diagnostic> {
        let mut left = self.product()?;
        while let Some(operator) = self.take("+-") {
            let right = self.product()?;
            left = self.apply(left, operator, right)?;
        }
        Ok(left)
    }

    fn product(&mut self) -> Result<Term, Diagnostic> {
        let mut left = self.operand()?;
        while let Some(operator) = self.take("*/") {
            let right = self.operand()?;
            left = self.apply(left, operator, right)?;
        }
        Ok(left)
    }

    fn operand(&mut self) -> Result<Term, Diagnostic> {
        if let Some(sign) = self.take("+-") {
            let operand = self.operand()?;
            return self.apply(Term::Constant(0), sign, operand);
        }
        if self.take("(").is_some() {
            let inner = self.sum()?;
            return self.take(")").map(|_| inner).ok_or_else(|| self.unexpected());
        }
        let end = self.rest.find(|c: char| !c.is_ascii_alphanumeric() && c != '_');
        let (word, rest) = self.rest.split_at(end.unwrap_or(self.rest.len()));
        if word.is_empty() {
            return Err(self.unexpected());
        }
        self.rest = rest;
        let known = self.scope.iter().find(|(name, _)| *name == word).map(|(_, value)| *value);
        if let Some(value) = known.or_else(|| integer(word)) {
            return Ok(Term::Constant(value));
        }
        if let Some(variable) = WindowVariable::from_name(word) {
            return Ok(Term::Window(WindowTerm { variable, negated: false, offset: 0, shift: 0 }));
        }
        let names = self.scope.iter().map(|(name, _)| name).chain(WindowVariable::NAMES);
        let unknown = format!("`{word}` is neither a number nor a variable");
        let error = Rule::UnknownValue.at(self.span, unknown);
        Err(match u64::from_str_radix(word, 16) {
            Ok(code) => error.help(format!("for hex, write `0x{code:02X}`")),
            Err(_) => error.suggest(word, names),
        })
    }

    fn take(&mut self, symbols: &str) -> Option<char> {
        self.rest = self.rest.trim_start();
        let symbol = self.rest.chars().next().filter(|c| symbols.contains(*c))?;
        self.rest = &self.rest[1..];
        Some(symbol)
    }

    fn unexpected(&self) -> Diagnostic {
        let message = match self.rest.trim() {
            "" => "the expression ends too early".into(),
            rest => format!("unexpected `{rest}` in an expression"),
        };
        Rule::BadValue
            .at(self.span, message)
            .help("an expression has integers, variables, `+ - * /` and parentheses")
    }

    fn apply(&self, left: Term, operator: char, right: Term) -> Result<Term, Diagnostic> {
        let fail = |message: &str| Rule::BadValue.at(self.span, message);
        let window = match (left, operator, right) {
            (Term::Constant(a), _, Term::Constant(b)) => {
                let value = match operator {
                    '+' => a.checked_add(b),
                    '-' => a.checked_sub(b),
                    '*' => a.checked_mul(b),
                    _ => a.checked_div_euclid(b),
                };
                let message = "the expression overflows or divides by zero";
                return value.map(Term::Constant).ok_or_else(|| fail(message));
            }
            (Term::Window(term), '+', Term::Constant(n))
            | (Term::Constant(n), '+', Term::Window(term)) => add(term, n),
            (Term::Window(term), '-', Term::Constant(n)) => add(term, n.saturating_neg()),
            (Term::Constant(n), '-', Term::Window(term)) => negate(term).and_then(|t| add(t, n)),
            (Term::Window(term), '/', Term::Constant(n)) => divide(term, n),
            _ => None,
        };
        window.map(Term::Window).ok_or_else(|| {
            fail("the driver cannot work this out from the window")
                .help("use one window variable, add or subtract, and divide only by a power of two")
        })
    }
}

fn add(term: WindowTerm, n: i64) -> Option<WindowTerm> {
    let offset = n.checked_mul(1 << term.shift)?.checked_add(term.offset.into())?;
    Some(WindowTerm { offset: offset.try_into().ok()?, ..term })
}

/// Uses `-(a >> s) == (2^s - 1 - a) >> s`.
fn negate(term: WindowTerm) -> Option<WindowTerm> {
    let offset = (1_i32 << term.shift) - 1 - i32::from(term.offset);
    Some(WindowTerm { negated: !term.negated, offset: offset.try_into().ok()?, ..term })
}

fn divide(term: WindowTerm, n: i64) -> Option<WindowTerm> {
    let n = u64::try_from(n).ok().filter(|n| n.is_power_of_two())?;
    let shift = term.shift + n.trailing_zeros() as u8;
    (shift < 8).then_some(WindowTerm { shift, ..term })
}
