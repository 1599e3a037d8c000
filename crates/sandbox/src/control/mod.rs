//! What tests use to watch the sandbox and to make it misbehave.

mod api;
mod chaos;
mod faults;
mod flows;
mod log;
mod reference;
mod settings;
mod tasks;
mod tokens;

use std::sync::Arc;

pub(crate) use api::answer;
pub use chaos::Chaos;
pub(crate) use chaos::ChaosMode;
pub(crate) use faults::Faults;
pub use faults::{Damage, Fault};
pub use flows::{FlowCall, FlowPatch, StrayRequest};
pub(crate) use log::Log;
pub use log::{BatchItem, LogEntry, Service};
pub use settings::{Settings, SettingsPatch, StepUp};
pub use tasks::TaskChange;

use crate::company::{self, Person};
use crate::tenant::Tenant;

/// Why a control request changed nothing.
#[derive(Debug, thiserror::Error)]
pub enum ControlError {
    #[error("no account has the UPN or id {0:?}")]
    UnknownUser(String),
    #[error("the account has no sign-in number {0}; they count from 0")]
    UnknownSignIn(usize),
    #[error("{0:?} is not a Graph scope that the sandbox knows")]
    UnknownScope(String),
    #[error("the sandbox has no flow named {0:?}")]
    UnknownFlow(String),
    #[error("no task has the title {0:?}")]
    UnknownTask(String),
    #[error("the fault is not valid: {0}")]
    InvalidFault(&'static str),
    #[error("{0} must be {1}")]
    InvalidSetting(&'static str, &'static str),
    #[error("the certificate must be X.509 in DER, with an RSA key")]
    InvalidCertificate,
    #[error("the device was not approved: {0}")]
    Device(String),
    #[error("a new signing key could not be generated")]
    Keys,
}

/// A handle on one sandbox. Each method is also an endpoint under `/_sandbox`.
#[derive(Clone)]
pub struct Control {
    tenant: Arc<Tenant>,
}

impl Control {
    pub(crate) fn new(tenant: Arc<Tenant>) -> Self {
        Self { tenant }
    }

    /// Requests to every service, in order of arrival.
    pub fn log(&self) -> Vec<LogEntry> {
        self.tenant.log.entries()
    }

    pub fn clear_log(&self) {
        self.tenant.log.clear();
    }

    pub fn settings(&self) -> Settings {
        self.tenant.settings.lock().clone()
    }

    /// Changes the settings that the patch names. Tokens already issued keep their terms.
    pub fn update_settings(&self, patch: SettingsPatch) -> Result<(), ControlError> {
        self.tenant.settings.lock().apply(patch)
    }

    /// Adds a rule. A request gets the oldest rule that matches it.
    pub fn add_fault(&self, fault: Fault) -> Result<(), ControlError> {
        self.tenant.faults.add(fault)
    }

    /// Makes a share of the Graph calls that no rule matches fail.
    pub fn set_chaos(&self, chaos: Chaos) -> Result<(), ControlError> {
        self.tenant.chaos.set(chaos)
    }

    /// Signs with a key never published before. The previous signing key stays published until
    /// the next rotation.
    pub fn rotate_keys(&self) -> Result<(), ControlError> {
        self.tenant.keys.lock().rotate().ok_or(ControlError::Keys)
    }

    /// Revokes the refresh tokens and Entra sign-ins of the user with this UPN or id.
    pub fn revoke(&self, user: &str) -> Result<(), ControlError> {
        self.tenant.grants.lock().revoke(account(user)?);
        Ok(())
    }

    /// Revokes one of the user's sign-ins, as when that device is disabled. Their first is 0.
    pub fn revoke_sign_in(&self, user: &str, index: usize) -> Result<(), ControlError> {
        let is_known = self
            .tenant
            .grants
            .lock()
            .revoke_sign_in(account(user)?, index);
        is_known
            .then_some(())
            .ok_or(ControlError::UnknownSignIn(index))
    }

    /// Restores the default settings, and forgets consent, faults, chaos, runs, writes, reference
    /// data and the log.
    pub fn reset(&self) {
        self.tenant.reset_settings();
        self.tenant.grants.lock().forget_consent();
        self.tenant.faults.clear();
        self.tenant.chaos.end();
        self.tenant.drives.reset();
        self.tenant.flows.reset();
        *self.tenant.tasks.lock() = Default::default();
        self.tenant.mailboxes.clear();
        self.tenant.calendars.clear();
        self.tenant.member_lists.lock().clear();
        self.clear_log();
    }
}

fn account(key: &str) -> Result<&'static Person, ControlError> {
    company::account(key).ok_or_else(|| ControlError::UnknownUser(key.to_owned()))
}
