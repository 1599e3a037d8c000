//! Tells a person why a change was not made, or that nobody knows whether it was.

use axum::http::StatusCode;
use dayboard_app::Feature;
use dayboard_app::islands::{ACTION_FAILED, CallError, ErrorLink};
use dayboard_graph::{ErrorKind, GraphError};
use url::form_urlencoded::Serializer;

use crate::http::{NoticePage, ServerError};

pub(super) struct ActionError {
    pub status: StatusCode,
    pub advice: String,
    /// Label and address.
    pub link: Option<(&'static str, String)>,
    pub may_have_written: bool,
    /// What the person wrote, for an error page to hand back.
    pub typed: Option<String>,
}

impl From<ServerError> for ActionError {
    fn from(error: ServerError) -> Self {
        let (status, advice) = NoticePage::from(error).into_sentence();
        Self::new(status, advice)
    }
}

impl From<ActionError> for CallError {
    fn from(error: ActionError) -> Self {
        let link = |(label, href): (&str, String)| ErrorLink {
            label: label.into(),
            href,
        };
        Self {
            code: Some(ACTION_FAILED.into()),
            link: error.link.map(link),
            ..Self::new(error.status.as_u16(), error.advice)
        }
    }
}

impl ActionError {
    pub fn new(status: StatusCode, advice: impl Into<String>) -> Self {
        Self {
            status,
            advice: advice.into(),
            link: None,
            may_have_written: false,
            typed: None,
        }
    }

    fn uncertain(status: StatusCode, advice: &str) -> Self {
        Self {
            may_have_written: true,
            ..Self::new(status, advice)
        }
    }

    pub fn bad_input(advice: impl Into<String>) -> Self {
        Self::new(StatusCode::BAD_REQUEST, advice)
    }

    pub fn feature_off(feature: Feature) -> Self {
        let name = feature.name();
        let advice = format!(
            "The {name} feature is off. Whoever runs Dayboard can add it to DAYBOARD_FEATURES."
        );
        Self::new(StatusCode::FORBIDDEN, advice)
    }

    pub fn repeated() -> Self {
        let advice = "This form was sent before, so Dayboard did not act on it again. Check \
                      whether the change was made, and reload the page to make another.";
        Self::uncertain(StatusCode::CONFLICT, advice)
    }

    pub fn of(error: &GraphError, feature: Feature, page: &str) -> Self {
        let linked = |status, advice: &str, label, route: &str, more: Option<(&str, &str)>| {
            let mut query = Serializer::new(String::new());
            query.extend_pairs(more);
            query.append_pair("return_to", page);
            Self {
                link: Some((label, format!("{route}?{}", query.finish()))),
                ..Self::new(status, advice)
            }
        };
        match error.kind {
            ErrorKind::Forbidden => {
                let advice = format!(
                    "Microsoft 365 did not permit this. Dayboard needs {}: allow it, or ask your \
                     IT team. If it has that, you may not change this item.",
                    feature.scopes().join(" and ")
                );
                let (route, scope) = ("/auth/consent", Some(("scope", feature.name())));
                linked(StatusCode::FORBIDDEN, &advice, "Allow access", route, scope)
            }
            ErrorKind::StepUpNeeded => {
                let advice = "Your organisation asks for an extra check first.";
                let claims = error.claims.as_deref().map(|claims| ("claims", claims));
                linked(
                    StatusCode::FORBIDDEN,
                    advice,
                    "Verify",
                    "/auth/step-up",
                    claims,
                )
            }
            ErrorKind::SignInNeeded => {
                let advice = "Your sign-in has expired. Sign in, then try again.";
                linked(
                    StatusCode::UNAUTHORIZED,
                    advice,
                    "Sign in",
                    "/auth/login",
                    None,
                )
            }
            ErrorKind::Conflict => Self::new(
                StatusCode::CONFLICT,
                "It was changed elsewhere in the meantime, so Dayboard left it as it is. Look at \
                 it again before you retry.",
            ),
            ErrorKind::NotFound => {
                Self::new(StatusCode::NOT_FOUND, "It has been moved or deleted.")
            }
            ErrorKind::NoMailbox => Self::new(
                StatusCode::NOT_FOUND,
                "This needs an Exchange Online mailbox. If you should have one, ask your IT team.",
            ),
            ErrorKind::Throttled => Self::new(
                StatusCode::TOO_MANY_REQUESTS,
                "Microsoft 365 is busy. Try again in a moment.",
            ),
            kind if kind.is_passing() || kind == ErrorKind::ReplyTooLarge => Self::uncertain(
                StatusCode::BAD_GATEWAY,
                "Microsoft 365 did not confirm this, and may have done it all the same. Check \
                 before you try again.",
            ),
            kind => {
                let cause = error.message.as_deref();
                let cause = cause.map_or_else(|| format!("{kind}."), str::to_owned);
                Self::bad_input(format!("Microsoft 365 did not accept this: {cause}"))
            }
        }
    }

    pub fn into_page(self, came_from: &str) -> NoticePage {
        let title = match self.may_have_written {
            true => "This may have been done",
            false => "Nothing was changed",
        };
        let mut page = NoticePage::new(self.status, title, self.advice);
        if let Some(typed) = self.typed {
            page = page.detail(format!("You wrote: {typed}"));
        }
        if let Some((label, href)) = self.link {
            page = page.action(label, href);
        }
        page.action("Back to the page", came_from)
    }
}
