//! Conditionals, and the operators before and between operands.

use super::{Parsed, Parser};
use crate::syntax::{Binary, Op, Skip, Unary};

/// An operator whose right operand is still being read.
enum Pending {
    Apply(Binary),
    /// The position of a skip that lands after the operand.
    Land(usize),
}

enum Infix {
    Strict(Binary),
    Lazy(Skip),
}

fn infix(symbol: &str) -> Option<(u8, Infix)> {
    use {Binary::*, Infix::*};
    Some(match symbol {
        "??" => (1, Lazy(Skip::Coalesce)),
        "||" => (1, Lazy(Skip::Or)),
        "&&" => (2, Lazy(Skip::And)),
        "|" => (3, Strict(BitOr)),
        "^" => (4, Strict(BitXor)),
        "&" => (5, Strict(BitAnd)),
        "==" => (6, Strict(Equal)),
        "!=" => (6, Strict(NotEqual)),
        "===" => (6, Strict(Identical)),
        "!==" => (6, Strict(NotIdentical)),
        "<" => (7, Strict(Less)),
        "<=" => (7, Strict(LessOrEqual)),
        ">" => (7, Strict(Greater)),
        ">=" => (7, Strict(GreaterOrEqual)),
        "in" => (7, Strict(In)),
        "instanceof" => (7, Strict(InstanceOf)),
        "<<" => (8, Strict(ShiftLeft)),
        ">>" => (8, Strict(ShiftRight)),
        ">>>" => (8, Strict(ShiftRightUnsigned)),
        "+" => (9, Strict(Add)),
        "-" => (9, Strict(Subtract)),
        "*" => (10, Strict(Multiply)),
        "/" => (10, Strict(Divide)),
        "%" => (10, Strict(Remainder)),
        "**" => (11, Strict(Power)),
        _ => return None,
    })
}

fn prefix(symbol: &str) -> Option<Unary> {
    Some(match symbol {
        "!" => Unary::Not,
        "-" => Unary::Negate,
        "+" => Unary::Plus,
        "~" => Unary::Complement,
        "typeof" => Unary::TypeOf,
        "void" => Unary::Void,
        _ => return None,
    })
}

impl Parser<'_> {
    pub(super) fn expression(&mut self) -> Parsed {
        let mut exits = Vec::new();
        loop {
            if self.sees_arrow() {
                self.arrow()?;
                break;
            }
            self.operators()?;
            if !self.eat("?") {
                break;
            }
            let otherwise = self.skip(Skip::Unless);
            self.nested(Self::expression)?;
            self.expect(":")?;
            exits.push(self.skip(Skip::Always));
            self.land(otherwise);
        }
        exits.into_iter().for_each(|exit| self.land(exit));
        Ok(())
    }

    /// Operands and the infix operators between them, ordered on a stack.
    fn operators(&mut self) -> Parsed {
        let mut pending: Vec<(u8, Pending)> = Vec::new();
        let mut coalescing = None;
        loop {
            self.operand()?;
            let next = infix(self.token().source);
            let floor = match next {
                // `**` alone groups to the right.
                Some((precedence, Infix::Strict(Binary::Power))) => precedence + 1,
                Some((precedence, _)) => precedence,
                None => 0,
            };
            while let Some((_, operator)) = pending.pop_if(|(precedence, _)| *precedence >= floor) {
                match operator {
                    Pending::Apply(binary) => self.emit(Op::Binary(binary)),
                    Pending::Land(skip) => self.land(skip),
                }
            }
            match next {
                None => return Ok(()),
                Some((precedence, Infix::Strict(binary))) => {
                    pending.push((precedence, Pending::Apply(binary)))
                }
                Some((precedence, Infix::Lazy(kind))) => {
                    let coalesces = kind == Skip::Coalesce;
                    if *coalescing.get_or_insert(coalesces) != coalesces {
                        return Err(self
                            .error("`??` cannot be mixed with `||` or `&&`")
                            .hint("add parentheses"));
                    }
                    pending.push((precedence, Pending::Land(self.skip(kind))));
                }
            }
            self.position += 1;
        }
    }

    fn operand(&mut self) -> Parsed {
        let mut prefixes = Vec::new();
        while let Some(unary) = prefix(self.token().source) {
            prefixes.push(Op::Unary(unary));
            self.position += 1;
        }
        self.chain()?;
        if !prefixes.is_empty() && self.sees("**") {
            return Err(self
                .error("it is unclear whether `**` or the operator before it comes first")
                .hint("add parentheses"));
        }
        self.program.code.extend(prefixes.into_iter().rev());
        Ok(())
    }
}
