//! The values that a chain starts with: names, literals and `new`.

use std::sync::Arc;

use super::{Parsed, Parser, chain::Callee};
use crate::{
    Reference, Value, number,
    syntax::{
        Entry, Op, Spread,
        lexer::{Kind, Token},
        mistakes::is_reserved,
    },
};

pub(super) fn constant(word: &str) -> Option<Value> {
    Some(match word {
        "true" => true.into(),
        "false" => false.into(),
        "null" => Value::Null,
        "undefined" => Value::Undefined,
        "NaN" => f64::NAN.into(),
        "Infinity" => f64::INFINITY.into(),
        _ => return None,
    })
}

impl<'a> Parser<'a> {
    pub(super) fn primary(&mut self) -> Parsed<Callee> {
        let op = if self.eat("(") {
            self.nested(Self::expression)?;
            self.expect(")")?;
            return Ok(Callee::Other);
        } else if self.eat("[") {
            Op::Array(self.items("]")?)
        } else if self.eat("{") {
            Op::Object(self.list("}", Self::entry)?.into())
        } else if self.eat("new") {
            self.construction()?
        } else if let Some(value) = self.literal() {
            self.position += 1;
            Op::Constant(value)
        } else if matches!(self.token().kind, Kind::Template { first: true, .. }) {
            self.template()?
        } else {
            return self.name().map(|name| Callee::Name(name.into()));
        };
        self.emit(op);
        Ok(Callee::Other)
    }

    fn literal(&self) -> Option<Value> {
        match &self.token().kind {
            Kind::Number(number) => Some(Value::Number(*number)),
            Kind::String(text) => Some(Value::String(text.clone())),
            Kind::RegExp(pattern) => Some(Value::RegExp(pattern.clone())),
            Kind::Word => constant(self.token().source),
            _ => None,
        }
    }

    fn name(&mut self) -> Parsed<&'a str> {
        let Token {
            source: name, at, ..
        } = *self.token();
        if !matches!(self.token().kind, Kind::Word) || (is_reserved(name) && name != "this") {
            return Err(self.unexpected("a value"));
        }
        self.position += 1;
        if let Some(slot) = self.locals.iter().rposition(|local| *local == name) {
            self.emit(Op::Local(slot));
        } else {
            self.emit(if name == "this" {
                Op::This
            } else {
                Op::Name(name.into())
            });
            self.program.references.push(Reference {
                name: name.into(),
                at,
                called: false,
                members: Vec::new(),
            });
        }
        Ok(name)
    }

    /// What follows `new`.
    fn construction(&mut self) -> Parsed<Op> {
        let reference = self.program.references.len();
        let name = self.name()?;
        let mut members = Vec::new();
        while self.eat(".") {
            if !matches!(self.token().kind, Kind::Word) {
                return Err(self.unexpected("the name of a member"));
            }
            members.push(self.token().source.to_owned());
            self.emit(Op::Member(self.token().source.into()));
            self.position += 1;
        }
        if members.is_empty() {
            self.emit(Op::PreferFunction(name.into()));
        }
        if let Some(reference) = self.program.references.get_mut(reference) {
            reference.called = members.is_empty();
            reference.members = members;
        }
        Ok(Op::New(if self.eat("(") {
            self.items(")")?
        } else {
            Spread::default()
        }))
    }

    fn template(&mut self) -> Parsed<Op> {
        let mut pieces = 0;
        loop {
            let (text, last) = match &self.token().kind {
                Kind::Template { text, first, last } if *first == (pieces == 0) => {
                    (text.clone(), *last)
                }
                _ => return Err(self.unexpected("`}`")),
            };
            self.position += 1;
            self.emit(Op::Constant(Value::String(text)));
            if last {
                return Ok(Op::Join(pieces + 1));
            }
            self.nested(Self::expression)?;
            pieces += 2;
        }
    }

    fn entry(&mut self) -> Parsed<Entry> {
        if self.eat("...") {
            return self.expression().map(|()| Entry::Spread);
        }
        if self.eat("[") {
            self.expression()?;
            self.expect("]")?;
        } else {
            let key = self.key()?;
            self.emit(Op::Constant(Value::String(key)));
            if self.sees_shorthand() {
                return self.name().map(|_| Entry::Field);
            }
            self.position += 1;
        }
        self.expect(":")?;
        self.expression().map(|()| Entry::Field)
    }

    /// The current token as the name of a field.
    pub(super) fn key(&self) -> Parsed<Arc<str>> {
        match &self.token().kind {
            Kind::Word => Ok(self.token().source.into()),
            Kind::String(text) => Ok(text.clone()),
            Kind::Number(number) => Ok(number::print(*number).into()),
            _ => Err(self.unexpected("the name of a field")),
        }
    }

    fn sees_shorthand(&self) -> bool {
        matches!(self.token().kind, Kind::Word) && matches!(self.ahead(1).source, "," | "}")
    }
}
