//! Reads tokens and writes instructions in one pass. This file has the steps that all rules share.

mod arrow;
mod chain;
mod operators;
mod primary;

use super::{
    Op, Program, Skip,
    lexer::{self, Kind, Token},
    mistakes,
};
use crate::SyntaxError;

const LONGEST_SOURCE: usize = 4096;
const DEEPEST_NESTING: usize = 64;

type Parsed<T = ()> = Result<T, SyntaxError>;

pub(crate) fn parse(source: &str) -> Parsed<Program> {
    if source.len() > LONGEST_SOURCE {
        return Err(
            SyntaxError::new(0, "this expression is longer than the limit of 4 KB")
                .hint(mistakes::USE_CONTEXT),
        );
    }
    let mut parser = Parser {
        tokens: lexer::tokens(source)?,
        position: 0,
        depth: 0,
        locals: Vec::new(),
        program: Program {
            code: Vec::new(),
            references: Vec::new(),
            methods: Vec::new(),
        },
    };
    parser.expression()?;
    if !matches!(parser.token().kind, Kind::End) {
        return Err(parser.unexpected("an operator"));
    }
    Ok(parser.program)
}

struct Parser<'a> {
    tokens: Vec<Token<'a>>,
    position: usize,
    depth: usize,
    /// The parameters in sight, outermost first.
    locals: Vec<&'a str>,
    program: Program,
}

impl<'a> Parser<'a> {
    fn ahead(&self, distance: usize) -> &Token<'a> {
        &self.tokens[(self.position + distance).min(self.tokens.len() - 1)]
    }

    fn token(&self) -> &Token<'a> {
        self.ahead(0)
    }

    fn sees(&self, source: &str) -> bool {
        self.token().source == source
    }

    fn eat(&mut self, source: &str) -> bool {
        let found = self.sees(source);
        self.position += usize::from(found);
        found
    }

    fn expect(&mut self, source: &str) -> Parsed {
        if self.eat(source) {
            Ok(())
        } else {
            Err(self.unexpected(&format!("`{source}`")))
        }
    }

    fn unexpected(&self, wanted: &str) -> SyntaxError {
        mistakes::unexpected(self.token(), wanted)
    }

    fn error(&self, message: impl Into<String>) -> SyntaxError {
        SyntaxError::new(self.token().at, message)
    }

    fn emit(&mut self, op: Op) {
        self.program.code.push(op);
    }

    /// Writes a skip whose target `land` fills in later.
    fn skip(&mut self, kind: Skip) -> usize {
        self.emit(Op::Skip(kind, 0));
        self.program.code.len() - 1
    }

    fn land(&mut self, skip: usize) {
        let here = self.program.code.len();
        if let Op::Skip(_, target) = &mut self.program.code[skip] {
            *target = here;
        }
    }

    /// Every cycle of recursion in the parser passes through here.
    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth == DEEPEST_NESTING {
            return Err(self.error(format!(
                "this expression is nested deeper than the limit of {DEEPEST_NESTING}"
            )));
        }
        self.depth += 1;
        let result = read(self);
        self.depth -= 1;
        result
    }

    /// Reads items and their commas, up to and including `closer`.
    fn list<T>(
        &mut self,
        closer: &str,
        mut item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        self.nested(|parser| {
            let mut items = Vec::new();
            while !parser.eat(closer) {
                items.push(item(parser)?);
                if !parser.eat(",") && !parser.sees(closer) {
                    return Err(parser.unexpected(&format!("`,` or `{closer}`")));
                }
            }
            Ok(items)
        })
    }
}
