use serde::{Deserialize, Serialize};
use url::{Position, Url, form_urlencoded};

use super::LOGIN_PATH;

/// It has to fit in a cookie, along with the rest of the attempt.
const MAX_LENGTH: usize = 1024;

/// Where to go after sign-in: a path on this site, and not one of the sign-in routes.
#[derive(Clone, Debug, Deserialize, Serialize)]
pub struct ReturnTo(String);

impl ReturnTo {
    /// Resolves `wanted` as a browser would. Anything unfit becomes the home page.
    pub fn new(wanted: &str, public_url: &Url) -> Self {
        public_url
            .join(wanted)
            .ok()
            .filter(|url| url.scheme() == public_url.scheme())
            .filter(|url| url.origin() == public_url.origin())
            .map(|url| url[Position::BeforePath..].to_owned())
            // `/.//host` is on this site, but its path alone would be read as another's address.
            .filter(|path| !path.starts_with("//"))
            .filter(|path| !path.starts_with("/auth/") && path.len() <= MAX_LENGTH)
            .map_or_else(Self::default, Self)
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// The address that signs in and then comes here.
    pub fn login_href(&self) -> String {
        self.via(LOGIN_PATH)
    }

    pub(super) fn switch_account_href(&self) -> String {
        format!("{}&prompt=select_account", self.login_href())
    }

    /// The address of one of the sign-in routes, told to come here afterwards.
    pub(crate) fn via(&self, route: &str) -> String {
        let path: String = form_urlencoded::byte_serialize(self.0.as_bytes()).collect();
        format!("{route}?return_to={path}")
    }
}

impl Default for ReturnTo {
    fn default() -> Self {
        Self("/".to_owned())
    }
}

#[cfg(test)]
mod tests {
    use axum::http::HeaderValue;
    use proptest::prelude::*;

    use super::*;

    fn site() -> Url {
        Url::parse("https://day.example").unwrap()
    }

    #[test]
    fn pages_of_this_site_are_kept() {
        for (wanted, path) in [
            ("/mail?q=a%26b&page=2#top", "/mail?q=a%26b&page=2#top"),
            ("/people/zoë", "/people/zo%C3%AB"),
            ("https://day.example/agenda", "/agenda"),
        ] {
            assert_eq!(ReturnTo::new(wanted, &site()).as_str(), path);
        }
    }

    #[test]
    fn everything_else_becomes_the_home_page() {
        for wanted in [
            "",
            "https://other.example/x",
            "http://day.example/x",
            "https://day.example@other.example/x",
            "//other.example/x",
            "/\\other.example/x",
            "/\t/other.example/x",
            "/.//other.example/x",
            "javascript:alert(1)",
            "blob:https://day.example/x",
            "/auth/login",
            "/x/../auth/callback",
            &format!("/{}", "x".repeat(MAX_LENGTH)),
        ] {
            assert_eq!(ReturnTo::new(wanted, &site()).as_str(), "/", "{wanted}");
        }
    }

    proptest! {
        #![proptest_config(dayboard_testing::seeded(4000))]

        #[test]
        fn no_input_leads_off_the_site(
            wanted in r"(/|\\|\.|\.\.|%2[ef]|%5c|[@:?# \t\r\n]|https?:|blob:|(day|other)\.example|\PC){0,10}"
        ) {
            let return_to = ReturnTo::new(&wanted, &site());
            let callback = site().join("/auth/callback").unwrap();
            prop_assert!(return_to.as_str().starts_with('/'));
            prop_assert!(HeaderValue::from_str(return_to.as_str()).is_ok());
            prop_assert_eq!(callback.join(return_to.as_str()).unwrap().origin(), site().origin());
        }
    }
}
