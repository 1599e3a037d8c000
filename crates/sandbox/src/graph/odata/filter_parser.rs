//! The grammar of `$filter`.

use super::filter::{Filter, Literal, Operator, Test};

const DEEPEST: usize = 32;

type Parsed<T> = Result<T, String>;

pub fn parse(text: &str) -> Parsed<Filter> {
    let mut parser = Parser {
        rest: text,
        depth: 0,
        member: None,
    };
    let filter = parser.any_of()?;
    if parser.rest.trim().is_empty() {
        Ok(filter)
    } else {
        Err(parser.expected("the end"))
    }
}

struct Parser<'a> {
    rest: &'a str,
    depth: usize,
    /// Inside `list/any(variable: …)`: the list and the variable.
    member: Option<(&'a str, &'a str)>,
}

impl<'a> Parser<'a> {
    fn expected(&self, what: &str) -> String {
        format!("expected {what} before \"{}\"", self.rest.trim())
    }

    fn take_while(&mut self, belongs: fn(char) -> bool) -> &'a str {
        let rest = self.rest.trim_start();
        let (taken, rest) = rest.split_at(rest.find(|c| !belongs(c)).unwrap_or(rest.len()));
        self.rest = rest;
        taken
    }

    fn word(&mut self) -> &'a str {
        self.take_while(|c| c.is_ascii_alphanumeric() || c == '/' || c == '_')
    }

    fn eat_keyword(&mut self, keyword: &str) -> bool {
        let before = self.rest;
        let found = self.word().eq_ignore_ascii_case(keyword);
        if !found {
            self.rest = before;
        }
        found
    }

    fn eat(&mut self, symbol: char) -> bool {
        let after = self.rest.trim_start().strip_prefix(symbol);
        self.rest = after.unwrap_or(self.rest);
        after.is_some()
    }

    fn require(&mut self, symbol: char) -> Parsed<()> {
        if self.eat(symbol) {
            Ok(())
        } else {
            Err(self.expected(&format!("'{symbol}'")))
        }
    }

    fn any_of(&mut self) -> Parsed<Filter> {
        self.joined("or", Self::all_of, Filter::Or)
    }

    fn all_of(&mut self) -> Parsed<Filter> {
        self.joined("and", Self::term, Filter::And)
    }

    fn joined(
        &mut self,
        keyword: &str,
        part: fn(&mut Self) -> Parsed<Filter>,
        join: fn(Vec<Filter>) -> Filter,
    ) -> Parsed<Filter> {
        let mut parts = vec![part(self)?];
        while self.eat_keyword(keyword) {
            parts.push(part(self)?);
        }
        Ok(if parts.len() == 1 {
            parts.remove(0)
        } else {
            join(parts)
        })
    }

    fn term(&mut self) -> Parsed<Filter> {
        if self.depth == DEEPEST {
            return Err(format!("it is nested more than {DEEPEST} deep"));
        }
        self.depth += 1;
        let filter = if self.eat_keyword("not") {
            Filter::Not(Box::new(self.term()?))
        } else if self.eat('(') {
            let inner = self.any_of()?;
            self.require(')')?;
            inner
        } else {
            match self.word() {
                "" => return Err(self.expected("a property")),
                name if self.eat('(') => self.function(name)?,
                path => self.comparison(path)?,
            }
        };
        self.depth -= 1;
        Ok(filter)
    }

    fn function(&mut self, name: &'a str) -> Parsed<Filter> {
        let filter = if let Some(list) = name.strip_suffix("/any") {
            let variable = self.word();
            self.require(':')?;
            let outer = self.member.replace((list, variable));
            let inner = self.any_of()?;
            self.member = outer;
            inner
        } else {
            let operator = match name.to_ascii_lowercase().as_str() {
                "startswith" => Operator::StartsWith,
                "endswith" => Operator::EndsWith,
                "contains" => Operator::Contains,
                _ => return Err(format!("'{name}' is not a known function")),
            };
            let path = self.word();
            self.require(',')?;
            self.require('\'')?;
            let text = self.rest_of_string()?;
            self.test(path, operator, text)
        };
        self.require(')')?;
        Ok(filter)
    }

    fn comparison(&mut self, path: &str) -> Parsed<Filter> {
        let operator = match self.word().to_ascii_lowercase().as_str() {
            "eq" => Operator::Eq,
            "ne" => Operator::Ne,
            "gt" => Operator::Gt,
            "ge" => Operator::Ge,
            "lt" => Operator::Lt,
            "le" => Operator::Le,
            "in" => return self.alternatives(path),
            _ => return Err(format!("expected an operator after '{path}'")),
        };
        let literal = self.literal()?;
        Ok(self.test(path, operator, literal))
    }

    fn alternatives(&mut self, path: &str) -> Parsed<Filter> {
        self.require('(')?;
        let mut tests = Vec::new();
        while tests.is_empty() || self.eat(',') {
            let literal = self.literal()?;
            tests.push(self.test(path, Operator::Eq, literal));
        }
        self.require(')')?;
        Ok(Filter::Or(tests))
    }

    fn test(&self, path: &str, operator: Operator, literal: Literal) -> Filter {
        let list = self
            .member
            .filter(|(_, variable)| *variable == path)
            .map(|(list, _)| list);
        Filter::Test(Test {
            path: list.unwrap_or(path).to_owned(),
            of_members: list.is_some(),
            operator,
            literal,
        })
    }

    fn literal(&mut self) -> Parsed<Literal> {
        if self.eat('\'') {
            return self.rest_of_string();
        }
        match self.take_while(|c| c.is_ascii_alphanumeric() || "-+:.".contains(c)) {
            "null" => Ok(Literal::Null),
            "true" => Ok(Literal::Bool(true)),
            "false" => Ok(Literal::Bool(false)),
            text => (text
                .parse()
                .or_else(|_| format!("{text}T00:00:00Z").parse()))
            .map(Literal::Time)
            .map_err(|_| format!("'{text}' is not a string, flag or time")),
        }
    }

    fn rest_of_string(&mut self) -> Parsed<Literal> {
        let mut text = String::new();
        loop {
            let (part, after) = self.rest.split_once('\'').ok_or("a string is not closed")?;
            text.push_str(part);
            self.rest = after.strip_prefix('\'').unwrap_or(after);
            if !after.starts_with('\'') {
                return Ok(Literal::Text(text.to_lowercase()));
            }
            text.push('\'');
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use serde_json::json;

    use super::*;

    proptest! {
        #![proptest_config(dayboard_testing::seeded(256))]

        #[test]
        fn a_quoted_string_matches_itself_and_nothing_longer(name in "[a-zA-Z'() ,é陽]{0,12}") {
            let filter = parse(&format!("name eq '{}'", name.replace('\'', "''"))).unwrap();
            let (same, longer) = (json!({ "name": name }), json!({ "name": name + "x" }));
            prop_assert!(filter.matches(&same) && !filter.matches(&longer));
        }

        #[test]
        fn not_binds_tighter_than_and_which_binds_tighter_than_or(a: bool, b: bool, c: bool) {
            let filter = parse("a eq true or not(b eq true) and c in (true)").unwrap();
            let record = json!({ "a": a, "b": b, "c": c });
            prop_assert_eq!(filter.matches(&record), a || (!b && c));
        }

        #[test]
        fn nothing_with_an_unpaired_quote_parses(text in "(a|é| eq | or |not |in|startswith|a/any|[(),:']|'x'|true){0,12}") {
            prop_assert!(parse(&text).is_err() || text.matches('\'').count().is_multiple_of(2));
        }
    }

    #[test]
    fn nesting_is_bounded() {
        let nested = |depth| format!("{}a eq true{}", "(".repeat(depth), ")".repeat(depth));
        assert!(parse(&nested(DEEPEST - 1)).is_ok());
        assert!(parse(&nested(100_000)).unwrap_err().contains("nested"));
    }
}
