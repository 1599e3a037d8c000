//! Tells whether something typed is one mail address.

/// In bytes: what SMTP can carry.
const LONGEST: usize = 254;
/// In a mail header these end an address, or begin a name, a comment or a quotation.
const DELIMITERS: &str = "@,;:<>()[]\"\\";

/// Only the shape `name@example.com`. Whether it reaches anyone is for Exchange to find out.
pub fn is_mail_address(text: &str) -> bool {
    let is_foreign =
        |sign: char| sign.is_whitespace() || sign.is_control() || DELIMITERS.contains(sign);
    let is_part = |part: &str| !part.is_empty() && !part.contains(is_foreign);
    text.len() <= LONGEST
        && text.split_once('@').is_some_and(|(name, domain)| {
            is_part(name) && domain.contains('.') && domain.split('.').all(is_part)
        })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn addresses_that_people_have_are_taken() {
        for text in [
            "a@b.example",
            "siobhan.o'brien+news@mail.larkspur.example",
            "kim_fjord.example#EXT#@larkspur.example",
            "陽子@例え.example",
        ] {
            assert!(is_mail_address(text), "{text}");
        }
    }

    #[test]
    fn half_an_address_or_more_than_one_is_refused() {
        for text in [
            "",
            "yoko",
            "@b.example",
            "a@",
            "a@b",
            "a@b.",
            "a@.example",
            "a@b..example",
            "a@b@c.example",
            "a,b@c.example",
            "a@b.example;",
            "a b@c.example",
            "<a@b.example>",
            "\"a\"@b.example",
            "mailto:a@b.example",
            "a@b.example(work)",
            "a@b.example\r\n",
            "a\0@b.example",
        ] {
            assert!(!is_mail_address(text), "{text:?}");
        }
    }

    #[test]
    fn an_address_has_at_most_254_bytes() {
        let of_length = |length: usize| format!("{}@b.example", "a".repeat(length - 10));
        assert!(is_mail_address(&of_length(254)));
        assert!(!is_mail_address(&of_length(255)));
    }
}
