use std::fmt;

use serde::Deserialize;

use crate::Advice;

/// An OAuth error from Entra, out of a token reply or a callback.
#[derive(Clone, Debug, Default, Deserialize)]
pub struct OAuthError {
    /// The OAuth error code, such as `invalid_grant`.
    pub error: String,
    pub suberror: Option<String>,
    pub correlation_id: Option<String>,
    /// A Conditional Access challenge as JSON, to be passed to the next sign-in.
    pub claims: Option<String>,
    error_description: Option<String>,
    error_codes: Option<Vec<u32>>,
}

/// Who can put a refusal right.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OAuthErrorKind {
    /// The person backed out.
    Cancelled,
    /// The person or an administrator has to grant permissions.
    ConsentNeeded,
    /// The grant is of no more use; only a sign-in in the browser can replace it.
    SignInNeeded,
    /// A rule of the tenant keeps this person out.
    Blocked,
    /// Trying later may work.
    Temporary,
    /// The operator has to change a setting or the app registration.
    Misconfigured,
}

impl OAuthError {
    /// Reads the `error` and `error_description` parameters of a callback.
    ///
    /// Anyone can write a link with these, so only the codes are kept and none of the prose.
    pub fn from_callback(error: &str, description: Option<&str>) -> Self {
        let is_code =
            error.len() <= 40 && error.bytes().all(|b| b.is_ascii_lowercase() || b == b'_');
        Self {
            error: if is_code { error } else { "unknown_error" }.to_owned(),
            error_codes: description.and_then(code_in).map(|code| vec![code]),
            correlation_id: description.and_then(correlation_id_in),
            ..Self::default()
        }
    }

    /// The AADSTS number.
    pub fn code(&self) -> Option<u32> {
        let listed = self.error_codes.iter().flatten().next().copied();
        listed.or_else(|| code_in(self.error_description.as_deref()?))
    }

    pub fn advice(&self) -> Option<Advice> {
        Advice::for_code(self.code()?)
    }

    /// Goes by the OAuth code, which is stable. Numbers only split the codes that cover
    /// several situations.
    pub fn kind(&self) -> OAuthErrorKind {
        let lacks_consent = self.suberror.as_deref() == Some("consent_required");
        match (self.error.as_str(), self.code()) {
            ("temporarily_unavailable" | "server_error", _) | (_, Some(50196)) => {
                OAuthErrorKind::Temporary
            }
            ("consent_required", _) | (_, Some(65001 | 65004 | 90094)) => {
                OAuthErrorKind::ConsentNeeded
            }
            _ if lacks_consent => OAuthErrorKind::ConsentNeeded,
            (_, Some(50020 | 50105 | 53003)) => OAuthErrorKind::Blocked,
            ("access_denied", _) => OAuthErrorKind::Cancelled,
            ("invalid_grant" | "interaction_required" | "login_required", _) => {
                OAuthErrorKind::SignInNeeded
            }
            _ => OAuthErrorKind::Misconfigured,
        }
    }

    /// What to quote to an administrator or to Microsoft's support.
    pub fn reference(&self) -> String {
        let mut parts = vec![self.error.clone()];
        parts.extend(self.code().map(|code| format!("AADSTS{code}")));
        parts.extend(
            self.correlation_id
                .as_ref()
                .map(|id| format!("correlation ID {id}")),
        );
        parts.join(", ")
    }
}

/// Without Entra's description, which can name the person, since this goes to the log.
impl fmt::Display for OAuthError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.reference())?;
        match self.advice() {
            Some(advice) => write!(f, ". {} {}", advice.cause, advice.fix),
            None => Ok(()),
        }
    }
}

fn code_in(description: &str) -> Option<u32> {
    let (digits, _) = description.strip_prefix("AADSTS")?.split_once(':')?;
    digits.parse().ok()
}

fn correlation_id_in(description: &str) -> Option<String> {
    let (_, rest) = description.split_once("Correlation ID: ")?;
    let id = uuid::Uuid::try_parse(rest.get(..36)?).ok()?;
    Some(id.to_string())
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn refusals_are_sorted_by_who_can_fix_them() {
        for (error, code, kind) in [
            ("access_denied", None, OAuthErrorKind::Cancelled),
            ("access_denied", Some(65004), OAuthErrorKind::ConsentNeeded),
            ("access_denied", Some(53003), OAuthErrorKind::Blocked),
            ("invalid_grant", Some(65001), OAuthErrorKind::ConsentNeeded),
            ("invalid_grant", Some(700082), OAuthErrorKind::SignInNeeded),
            ("invalid_grant", Some(1), OAuthErrorKind::SignInNeeded),
            ("invalid_grant", Some(50196), OAuthErrorKind::Temporary),
            (
                "interaction_required",
                Some(50076),
                OAuthErrorKind::SignInNeeded,
            ),
            (
                "invalid_client",
                Some(7000222),
                OAuthErrorKind::Misconfigured,
            ),
            ("temporarily_unavailable", None, OAuthErrorKind::Temporary),
        ] {
            let body = json!({ "error": error, "error_codes": code.map(|code| [code]) });
            let refusal: OAuthError = serde_json::from_value(body).unwrap();
            assert_eq!(refusal.kind(), kind, "{error} {code:?}");
        }
    }

    #[test]
    fn a_callback_keeps_its_codes_and_loses_its_prose() {
        let refusal = OAuthError::from_callback(
            "Call 555-0100",
            Some(
                "AADSTS999: Call 555-0100.\r\n\
                 Correlation ID: 0b7c1d52-93ae-4f60-8a11-5c2de7f40b39\r\n",
            ),
        );
        assert_eq!(
            refusal.to_string(),
            "unknown_error, AADSTS999, correlation ID 0b7c1d52-93ae-4f60-8a11-5c2de7f40b39"
        );
    }

    #[test]
    fn an_unfamiliar_code_is_logged_without_its_description() {
        let body = json!({ "error": "x", "error_description": "AADSTS7: New.\r\nTrace ID: 1" });
        let refusal: OAuthError = serde_json::from_value(body).unwrap();
        assert_eq!(refusal.to_string(), "x, AADSTS7");
    }
}
