//! Prints findings as they come, and turns them into the exit status.

use anyhow::ensure;
use dayboard_entra::{Error, OAuthError};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Status {
    Ok,
    /// Not checked, so nothing is known.
    Skipped,
    Warning,
    Failed,
}

pub struct Finding {
    status: Status,
    cause: String,
    fix: Option<String>,
    reference: Option<String>,
}

impl Finding {
    fn new(status: Status, cause: String, fix: Option<&str>) -> Self {
        Self {
            status,
            cause,
            fix: fix.map(str::to_owned),
            reference: None,
        }
    }

    pub fn ok(fact: impl Into<String>) -> Self {
        Self::new(Status::Ok, fact.into(), None)
    }

    pub fn skipped(reason: impl Into<String>) -> Self {
        Self::new(Status::Skipped, reason.into(), None)
    }

    pub fn warning(cause: impl Into<String>, fix: &str) -> Self {
        Self::new(Status::Warning, cause.into(), Some(fix))
    }

    pub fn failed(cause: impl Into<String>, fix: &str) -> Self {
        Self::new(Status::Failed, cause.into(), Some(fix))
    }

    pub fn referring_to(mut self, refusal: &OAuthError) -> Self {
        self.reference = Some(refusal.reference());
        self
    }

    pub fn after(mut self, sentence: &str) -> Self {
        self.cause = format!("{sentence} {}", self.cause);
        self
    }
}

impl From<Error> for Finding {
    fn from(error: Error) -> Self {
        if let Error::Refused(refusal) = &error
            && let Some(advice) = refusal.advice()
        {
            return Self::failed(advice.cause, advice.fix).referring_to(refusal);
        }
        let fix = match error {
            Error::Refused(_) => "Look up the correlation ID in Entra's sign-in logs.",
            Error::Credential(_) => "Check the file that the credential's setting names.",
            Error::Discovery(_) => {
                "Check AZURE_TENANT_ID, DAYBOARD_CLOUD and AZURE_AUTHORITY_HOST."
            }
            _ => "Check that this machine reaches the authority host: DNS, firewall, HTTPS_PROXY.",
        };
        Self::failed(error.to_string(), fix)
    }
}

#[derive(Default)]
pub struct Report(Vec<Status>);

impl Report {
    /// Returns whether checks that build on this one can go ahead.
    pub fn add(&mut self, check: &str, finding: Finding) -> bool {
        let word = match finding.status {
            Status::Ok => "ok",
            Status::Skipped => "skip",
            Status::Warning => "warn",
            Status::Failed => "FAIL",
        };
        println!(
            "{word:<6}{check}: {}",
            finding.cause.replace('\n', "\n      ")
        );
        for (label, text) in [("Fix", finding.fix), ("Reference", finding.reference)] {
            if let Some(text) = text {
                println!("      {label}: {text}");
            }
        }
        self.0.push(finding.status);
        matches!(finding.status, Status::Ok | Status::Warning)
    }

    pub fn conclude(self, is_strict: bool) -> anyhow::Result<()> {
        let [ok, failed, warned, skipped] =
            [Status::Ok, Status::Failed, Status::Warning, Status::Skipped]
                .map(|wanted| self.0.iter().filter(|status| **status == wanted).count());
        println!("\n{ok} passed, {failed} failed, {warned} warned, {skipped} skipped.");
        ensure!(failed == 0, "Dayboard needs the changes marked FAIL.");
        ensure!(!is_strict || warned == 0, "With --strict, warnings fail.");
        Ok(())
    }
}
