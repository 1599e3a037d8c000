//! Arrow functions and their parameters.

use std::{mem, sync::Arc};

use super::{Parsed, Parser, primary::constant};
use crate::syntax::{Arrow, Op, Pattern, lexer::Kind, mistakes::is_reserved};

impl Parser<'_> {
    pub(super) fn sees_arrow(&self) -> bool {
        let token = self.token();
        match token.kind {
            Kind::Word => self.ahead(1).source == "=>",
            _ => token.source == "(" && self.tokens[token.closed_by + 1].source == "=>",
        }
    }

    pub(super) fn arrow(&mut self) -> Parsed {
        let outer_locals = self.locals.len();
        let parameters = if self.eat("(") {
            self.patterns(")")?
        } else {
            vec![self.parameter()?]
        };
        self.expect("=>")?;
        if self.sees("{") {
            return Err(self
                .error("the body of an arrow function must be an expression")
                .hint("drop the braces and `return`; to give an object, write `({ … })`"));
        }
        let outer_code = mem::take(&mut self.program.code);
        self.nested(Self::expression)?;
        let code = mem::replace(&mut self.program.code, outer_code);
        self.locals.truncate(outer_locals);
        self.emit(Op::Arrow(Arc::new(Arrow { parameters, code })));
        Ok(())
    }

    fn patterns(&mut self, closer: &str) -> Parsed<Vec<Pattern>> {
        self.list(closer, |parser| {
            if closer == "]" && parser.sees(",") {
                Ok(Pattern::Ignored)
            } else if parser.eat("...") {
                parser.parameter()?;
                if parser.sees(closer) {
                    Ok(Pattern::Rest)
                } else {
                    Err(parser.unexpected(&format!("`{closer}`")))
                }
            } else {
                parser.pattern()
            }
        })
    }

    fn pattern(&mut self) -> Parsed<Pattern> {
        if self.eat("[") {
            self.patterns("]").map(Pattern::Array)
        } else if self.eat("{") {
            self.list("}", Self::field_pattern).map(Pattern::Object)
        } else {
            self.parameter()
        }
    }

    fn field_pattern(&mut self) -> Parsed<(Arc<str>, Pattern)> {
        let key = self.key()?;
        if self.ahead(1).source != ":" {
            return Ok((key, self.parameter()?));
        }
        self.position += 2;
        Ok((key, self.pattern()?))
    }

    fn parameter(&mut self) -> Parsed<Pattern> {
        let name = self.token().source;
        if !matches!(self.token().kind, Kind::Word) || is_reserved(name) || constant(name).is_some()
        {
            return Err(self.unexpected("the name of a parameter"));
        }
        self.position += 1;
        if self.sees("=") {
            return Err(self
                .error("a parameter cannot have a default")
                .hint("use `??` in the body"));
        }
        self.locals.push(name);
        Ok(Pattern::Name)
    }
}
