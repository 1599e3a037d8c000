//! Addresses of our own pages, and checks on addresses that come from data.

use std::fmt::Display;

use dayboard_graph::{PhotoOf, PhotoSize, model::Person};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'-')
    .remove(b'.')
    .remove(b'_')
    .remove(b'@');

/// An address under construction. Only `&'static str` goes in unescaped.
#[derive(Clone, Debug)]
pub(crate) struct Link(String);

impl Link {
    pub fn to(start: &'static str) -> Self {
        Self(start.to_owned())
    }

    pub fn item(start: &'static str, key: &str) -> Self {
        let mut address = String::with_capacity(start.len() + key.len());
        address.push_str(start);
        address.extend(utf8_percent_encode(key, ESCAPED));
        Self(address)
    }

    pub fn then(self, rest: &'static str) -> Self {
        Self(self.0 + rest)
    }

    pub fn with(self, name: &'static str, value: impl Display) -> Self {
        let separator = if self.0.contains('?') { '&' } else { '?' };
        let value = value.to_string();
        Self(format!(
            "{}{separator}{name}={}",
            self.0,
            utf8_percent_encode(&value, ESCAPED)
        ))
    }

    pub fn with_some(self, name: &'static str, value: Option<impl Display>) -> Self {
        match value {
            Some(value) => self.with(name, value),
            None => self,
        }
    }

    pub fn href(self) -> String {
        self.0
    }
}

pub(crate) fn person_page(person: &Person) -> Option<Link> {
    about_person(person, |key| crate::app::PERSON.link_to(key))
}

/// Someone with no key has a card all the same, made from their ticket.
pub(crate) fn person_card(person: &Person) -> Link {
    about_person(person, |key| Link::item("/cards/person/", key))
        .unwrap_or(Link::to("/cards/person/-"))
}

/// The name travels along where the directory may not know it.
fn about_person(person: &Person, link_to: fn(&str) -> Link) -> Option<Link> {
    let name = person
        .display_name
        .as_deref()
        .filter(|_| person.directory_id().is_none());
    Some(link_to(person.key()?).with_some("name", name))
}

pub(crate) fn photo(photo: &PhotoOf) -> String {
    let size = (photo.size == PhotoSize::Large).then_some("large");
    Link::item("/photos/", &photo.person)
        .with_some("size", size)
        .href()
}

pub(crate) fn large_photo(person: &Person) -> Option<String> {
    Some(photo(&PhotoOf {
        person: person.key()?.to_owned(),
        size: PhotoSize::Large,
    }))
}

/// A URL from Graph, unless following it could run script.
pub(crate) fn from_data(url: Option<&str>) -> Option<String> {
    url.filter(|url| dayboard_html::is_harmless_link(url))
        .map(str::to_owned)
}

pub(crate) fn phone(number: &str) -> String {
    // What follows a letter is an extension, which must not be dialled as part of the number.
    let main = number
        .split(char::is_alphabetic)
        .next()
        .unwrap_or_default()
        .replace("(0)", "");
    let digits: String = main
        .chars()
        .filter(|sign| sign.is_ascii_digit() || *sign == '+')
        .collect();
    format!("tel:{digits}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_address_cannot_add_mail_headers() {
        assert_eq!(
            Link::item("mailto:", "a@b.example?bcc=c").href(),
            "mailto:a@b.example%3Fbcc%3Dc"
        );
    }

    #[test]
    fn a_phone_link_dials_the_main_number() {
        assert_eq!(phone("+44 (0)20 555-0101 x12"), "tel:+44205550101");
    }
}
