//! The members, indexes and calls that follow a value.

use std::sync::Arc;

use super::{Parsed, Parser};
use crate::{
    Method,
    syntax::{
        Op, Skip, Spread,
        lexer::{Kind, Token},
    },
};

/// How the operand just read was written, as far as a following call cares.
pub(super) enum Callee {
    Name(Arc<str>),
    Member(Arc<str>),
    Index,
    Other,
}

impl Parser<'_> {
    /// A value and the members and calls that follow it.
    pub(super) fn chain(&mut self) -> Parsed {
        let first_reference = self.program.references.len();
        let starts_with_word = matches!(self.token().kind, Kind::Word);
        let mut callee = self.primary()?;
        let root = (starts_with_word && self.program.references.len() > first_reference)
            .then_some(first_reference);
        let mut path_of = root.filter(|_| matches!(callee, Callee::Name(_)));
        let mut exits = Vec::new();
        loop {
            let optional = self.eat("?.");
            if self.eat("(") {
                self.call(callee, optional, path_of.take())?;
                callee = Callee::Other;
                continue;
            }
            if optional {
                exits.push(self.skip(Skip::Chain));
            }
            let key;
            (callee, key) = if self.eat("[") {
                (Callee::Index, self.index()?)
            } else if optional || self.eat(".") {
                let name = self.member(root)?;
                (Callee::Member(name.clone()), Some(name))
            } else {
                break;
            };
            match (path_of, key) {
                (Some(reference), Some(key)) if !self.sees_call() => {
                    self.program.references[reference]
                        .members
                        .push(key.to_string());
                }
                _ => path_of = None,
            }
        }
        exits.into_iter().for_each(|exit| self.land(exit));
        Ok(())
    }

    fn sees_call(&self) -> bool {
        self.sees("(") || (self.sees("?.") && self.ahead(1).source == "(")
    }

    fn member(&mut self, root: Option<usize>) -> Parsed<Arc<str>> {
        let Token {
            kind: Kind::Word,
            source: name,
            at,
            ..
        } = *self.token()
        else {
            return Err(self.unexpected("the name of a member"));
        };
        self.position += 1;
        if self.sees_call() {
            let root = root.map(|index| self.program.references[index].name.clone());
            self.program.methods.push(Method {
                name: name.into(),
                at,
                root,
            });
        } else {
            self.emit(Op::Member(name.into()));
        }
        Ok(name.into())
    }

    /// Gives the key if it is a string literal.
    fn index(&mut self) -> Parsed<Option<Arc<str>>> {
        let literal = match &self.token().kind {
            Kind::String(key) if self.ahead(1).source == "]" => Some(key.clone()),
            _ => None,
        };
        self.nested(Self::expression)?;
        self.expect("]")?;
        if !self.sees_call() {
            self.emit(Op::Index);
        }
        Ok(literal)
    }

    fn call(&mut self, callee: Callee, optional: bool, reference: Option<usize>) -> Parsed {
        if let Callee::Name(name) = &callee {
            self.emit(Op::PreferFunction(name.clone()));
        }
        if let Some(reference) = reference {
            self.program.references[reference].called = true;
        }
        let arguments = self.items(")")?;
        self.emit(match callee {
            Callee::Name(name) => Op::Call {
                name: Some(name),
                arguments,
                optional,
            },
            Callee::Other => Op::Call {
                name: None,
                arguments,
                optional,
            },
            Callee::Member(name) => Op::CallMethod {
                name: Some(name),
                arguments,
                optional,
            },
            Callee::Index => Op::CallMethod {
                name: None,
                arguments,
                optional,
            },
        });
        Ok(())
    }

    pub(super) fn items(&mut self, closer: &str) -> Parsed<Spread> {
        let spread = self.list(closer, |parser| {
            let spread = parser.eat("...");
            parser.expression().map(|()| spread)
        })?;
        Ok(spread.into())
    }
}
