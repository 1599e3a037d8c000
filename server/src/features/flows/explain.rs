//! A plain cause and fix for each way in which a run goes wrong.

use dayboard_app::flows::RunError;
use dayboard_config::FlowsConfig;
use dayboard_entra::{Error, OAuthErrorKind};
use url::Url;

use super::http::{NoReply, Reply};
use super::redact::Redactor;
use crate::auth::DelegationError;

const LONGEST_QUOTE: usize = 500;
const TRY_AGAIN: &str = "Try again in a moment.";
pub const CHANGE_INPUT: &str = "Change what you entered, or ask the flow's owner.";
pub const CHECK_FIRST: &str = "Check whether it took effect before you run it again. The flow's \
                               owner can see its run history in Power Automate.";

pub fn error(code: &str, cause: impl Into<String>, fix: &str) -> RunError {
    RunError {
        code: code.into(),
        cause: cause.into(),
        fix: fix.into(),
        needs_consent: false,
    }
}

pub fn no_token(failure: &DelegationError) -> RunError {
    tracing::warn!("no token for a flow: {failure}");
    let refusal = match failure {
        DelegationError::Entra(Error::Refused(refusal)) => Some(refusal),
        _ => None,
    };
    let reference = refusal.map(|one| one.reference()).unwrap_or_default();
    match (failure, refusal.map(|refusal| refusal.kind())) {
        (_, Some(OAuthErrorKind::ConsentNeeded)) => RunError {
            needs_consent: true,
            ..error(
                "ConsentNeeded",
                "Dayboard does not have permission to run this flow as you yet.",
                "Give permission, or ask an administrator to, and run it again.",
            )
        },
        // The consent link is also the way to meet a policy of the flow's resources.
        (DelegationError::SignedOut, _) | (_, Some(OAuthErrorKind::SignInNeeded)) => RunError {
            needs_consent: true,
            ..error(
                "SignInNeeded",
                "Microsoft wants you to confirm your sign-in before this flow runs.",
                "Confirm it, and run the flow again.",
            )
        },
        (_, None | Some(OAuthErrorKind::Temporary)) => error(
            "SignInUnavailable",
            "Dayboard could not get a token for the flow, so it did not start.",
            TRY_AGAIN,
        ),
        _ => error(
            "TokenRefused",
            format!("Microsoft refused a token for this flow ({reference})."),
            "Ask whoever runs Dayboard to run `dayboard doctor`.",
        ),
    }
}

pub fn unreachable(service: &str) -> RunError {
    let cause = format!("Dayboard could not reach {service}, so the flow did not start.");
    error("Unreachable", cause, TRY_AGAIN)
}

/// For a call that may have arrived.
pub fn lost(how: NoReply) -> RunError {
    if how == NoReply::TooLarge {
        let cause = "The flow's reply is larger than 256 KB, so Dayboard did not read it.";
        return error("ReplyTooLarge", cause, CHECK_FIRST);
    }
    let cause = "No answer came, so the flow may or may not have run.";
    error("NoAnswer", cause, CHECK_FIRST)
}

/// Only the log names the host.
pub fn unlisted_host(url: &Url, cause: &str) -> RunError {
    let origin = url.origin().ascii_serialization();
    tracing::warn!(origin, "a flow's URL is on a host that flow_hosts lacks");
    let fix = "Whoever runs Dayboard can find the host in its log, and add it to flow_hosts if it \
               is Microsoft's.";
    error("HostNotAllowed", cause, fix)
}

pub fn dataverse(reply: &Reply, what: &str) -> RunError {
    match reply.status.as_u16() {
        401 | 403 => error(
            "DataverseForbidden",
            format!("Dataverse does not let you read {what}."),
            "Ask a Power Platform administrator for a security role that may read it.",
        ),
        404 => error(
            "DataverseNotFound",
            format!("Dataverse cannot find {what}."),
            "Ask whoever runs Dayboard to check dataverse_url and the flow's workflow_id or row.",
        ),
        status => error(
            "DataverseUnavailable",
            format!("Dataverse answered with status {status} when asked for {what}."),
            TRY_AGAIN,
        ),
    }
}

/// For a reply of Power Automate's, or of the flow's own, that is no success.
pub fn refusal(config: &FlowsConfig, reply: &Reply) -> RunError {
    let redactor = Redactor::new(&config.hosts, &reply.url);
    let body = &reply.body;
    let said = [&body["error"]["message"], &body["message"], &body["error"]];
    let said = said.into_iter().find_map(|one| one.as_str());
    let said = said.map(|text| quote(&redactor, text));
    let status = reply.status.as_u16();
    let is_a_code = |code: &&str| {
        (1..=64).contains(&code.len()) && code.bytes().all(|b| b.is_ascii_alphanumeric())
    };
    let code = reply.error_code().filter(is_a_code);
    let code = code.map_or_else(|| format!("Http{status}"), |code| redactor.text(code));
    let (cause, fix) = match (code.as_str(), status) {
        ("MisMatchingOAuthClaims", _) => (
            "The flow's trigger does not accept your sign-in.".into(),
            "Ask the flow's owner to add you under \"Who can trigger the flow\". If it fails for \
             everyone, check Dayboard's cloud and flow_audience, and the flow's tenant.",
        ),
        ("ClientScopeAuthorizationFailed", _) => (
            "Power Automate does not let Dayboard look up this flow's address.".into(),
            "Ask whoever runs Dayboard to grant it the delegated Power Automate permissions, or \
             to set the flow's url.",
        ),
        ("DirectApiAuthorizationRequired", _) => (
            "The flow's trigger expects another kind of sign-in than its address implies.".into(),
            "Ask whoever runs Dayboard to copy the trigger's URL again. It changes with \"Who can \
             trigger the flow\".",
        ),
        ("TriggerInputSchemaMismatch", _) => (
            format!(
                "The flow's trigger expects other input. {}",
                said.unwrap_or_default()
            ),
            "Ask the flow's owner to match the trigger's schema to Dayboard's request, which has \
             the form's fields under \"input\".",
        ),
        (_, 429) => (
            "Power Automate is getting too many requests.".into(),
            "Wait a minute, and run it again.",
        ),
        (_, 504) => (
            "The flow did not reply in time, and may still be running.".into(),
            CHECK_FIRST,
        ),
        (_, 300..=399) => (
            "The flow answered with a redirect, which Dayboard does not follow.".into(),
            CHECK_FIRST,
        ),
        (_, 500..) => (
            format!(
                "The flow or Power Automate met a fault. {}",
                said.unwrap_or_default()
            ),
            CHECK_FIRST,
        ),
        (_, 401 | 403 | 404 | 410) if !reply.names_a_run() => (
            format!("The request was turned away. {}", said.unwrap_or_default()),
            "Ask the flow's owner whether it is on and shared with you, and whoever runs Dayboard \
             whether its address is current.",
        ),
        _ => (
            said.unwrap_or_else(|| format!("The flow answered with status {status}.")),
            CHANGE_INPUT,
        ),
    };
    error(&code, cause.trim_end(), fix)
}

pub fn quote(redactor: &Redactor, text: &str) -> String {
    redactor.text(text).chars().take(LONGEST_QUOTE).collect()
}
