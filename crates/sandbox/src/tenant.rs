//! Everything that one running sandbox remembers.

use std::collections::HashMap;

use jiff::Timestamp;
use parking_lot::Mutex;

use crate::company::{Calendar, Mailbox, Object};
use crate::control::{ChaosMode, Faults, Log, Settings};
use crate::entra::{Certificate, Devices, Grants, KeyRing};
use crate::flows::Flows;
use crate::graph::{MailboxLoad, Shelf};

pub struct Tenant {
    pub origin: String,
    /// What clients call Graph in scopes, and what its links lead to.
    pub graph_origin: String,
    pub redirect_uris: Vec<String>,
    /// The moment that mail and calendars are arranged around.
    pub anchor: Timestamp,
    pub also_consented: Vec<String>,
    pub settings: Mutex<Settings>,
    pub faults: Faults,
    pub chaos: ChaosMode,
    pub log: Log,
    pub keys: Mutex<KeyRing>,
    pub grants: Mutex<Grants>,
    pub certificates: Mutex<Vec<Certificate>>,
    pub devices: Mutex<Devices>,
    pub mailbox_load: MailboxLoad,
    pub mailboxes: Shelf<Mailbox>,
    pub calendars: Shelf<Calendar>,
    /// What groups list in place of their usual members, by the group's position.
    pub member_lists: Mutex<HashMap<usize, Vec<Object>>>,
    pub tasks: Mutex<crate::company::tasks::Tasks>,
    pub drives: crate::graph::ChangedDrives,
    pub flows: Flows,
}

impl Tenant {
    pub fn new(
        origin: String,
        redirect_uris: Vec<String>,
        anchor: Timestamp,
        keys: KeyRing,
        flows: Flows,
    ) -> Self {
        Self {
            graph_origin: origin.clone(),
            origin,
            redirect_uris,
            anchor,
            also_consented: Vec::new(),
            settings: Mutex::default(),
            faults: Faults::default(),
            chaos: ChaosMode::default(),
            log: Log::default(),
            keys: Mutex::new(keys),
            grants: Mutex::default(),
            certificates: Mutex::default(),
            devices: Mutex::default(),
            drives: Default::default(),
            mailbox_load: MailboxLoad::default(),
            mailboxes: Shelf::default(),
            calendars: Shelf::default(),
            member_lists: Mutex::default(),
            tasks: Mutex::default(),
            flows,
        }
    }

    pub fn reset_settings(&self) {
        let mut settings = Settings::default();
        let scopes = &mut settings.consented_scopes;
        scopes.extend_from_slice(&self.also_consented);
        *self.settings.lock() = settings;
    }

    /// The Unix time by which tokens are issued and checked.
    pub fn token_clock(&self) -> i64 {
        Timestamp::now().as_second() + i64::from(self.settings.lock().clock_offset_seconds)
    }
}
