//! Checks of the tenant, and of the app's standing in it.

use dayboard_config::ClientConfig;
use dayboard_entra::{Credential, Entra};
use jiff::{SignedDuration, Timestamp};

use super::report::Finding;

const NOTICEABLE_SKEW: SignedDuration = SignedDuration::from_mins(1);
/// Beyond this, tokens are refused as expired or not yet valid.
const TOLERATED_SKEW: SignedDuration = SignedDuration::from_mins(5);
const RENEWAL_NOTICE: SignedDuration = SignedDuration::from_hours(30 * 24);

pub async fn discovery(entra: &Entra) -> Finding {
    match entra.discovered_issuer(Timestamp::now()).await {
        Ok(issuer) => Finding::ok(format!("The issuer is {issuer}.")),
        Err(error) => error.into(),
    }
}

pub async fn clock(entra: &Entra) -> Finding {
    match entra.authority_time().await {
        Ok(Some(theirs)) => judge_skew(Timestamp::now().duration_since(theirs)),
        Ok(None) => Finding::skipped("The authority sends no Date header."),
        Err(_) => Finding::skipped("The authority is not answering."),
    }
}

fn judge_skew(lead: SignedDuration) -> Finding {
    const FIX: &str = "Synchronise this machine's clock, for example by NTP.";
    let side = if lead.is_negative() {
        "behind"
    } else {
        "ahead of"
    };
    let skew = lead.abs();
    let cause = format!("This machine is {} s {side} the authority.", skew.as_secs());
    if skew >= TOLERATED_SKEW {
        Finding::failed(cause, FIX)
    } else if skew >= NOTICEABLE_SKEW {
        Finding::warning(cause, FIX)
    } else {
        Finding::ok("It is within a minute of the authority's.")
    }
}

/// Entra issues an app token for Graph even to an app with no permissions of its own.
pub async fn credential(entra: &Entra, app: &ClientConfig) -> Finding {
    let name = &app.credential;
    let scope = app.graph_scope(".default");
    match entra.app_token(&scope, Timestamp::now()).await {
        Ok(_) => Finding::ok(format!("Entra ID accepts {name}.")),
        Err(error) => Finding::from(error).after(&format!("No token came for {name}.")),
    }
}

pub async fn expiry(credential: &Credential) -> Finding {
    let now = Timestamp::now();
    match (credential, credential.expires_at().await) {
        (Credential::Certificate(certificate), _) => {
            judge_validity(certificate.not_before, certificate.not_after, now)
        }
        (_, Err(error)) => error.into(),
        (_, Ok(Some(end))) if end <= now => Finding::failed(
            format!("The federated token expired at {end}."),
            "Check that the platform keeps renewing the file.",
        ),
        (_, Ok(Some(end))) => Finding::ok(format!("The federated token lasts until {end}.")),
        (_, Ok(None)) => Finding::skipped(
            "This credential does not say when it expires. Look under Certificates & secrets.",
        ),
    }
}

fn judge_validity(start: Timestamp, end: Timestamp, now: Timestamp) -> Finding {
    const FIX: &str = "Upload a new certificate, name it in the settings and restart Dayboard.";
    if end <= now {
        Finding::failed(format!("The certificate expired at {end}."), FIX)
    } else if now < start {
        Finding::failed(
            format!("The certificate is not valid until {start}."),
            "Use another until then, or check this machine's clock.",
        )
    } else if end.duration_since(now) < RENEWAL_NOTICE {
        Finding::warning(format!("The certificate expires at {end}."), FIX)
    } else {
        Finding::ok(format!("The certificate lasts until {end}."))
    }
}
