//! Gives Maya the data of the benchmark's reference page.

use super::{Control, ControlError, account};
use crate::company::{company, reference};
use crate::{GROUP_OF_50_ID, MAYA_ID};

impl Control {
    /// Until a reset, Maya's calendar holds 12 events and the group of 50 lists 50 members, both
    /// times `scale`.
    pub fn use_reference_data(&self, scale: usize) -> Result<(), ControlError> {
        let group = company().group(GROUP_OF_50_ID);
        let Some(group) = group.filter(|_| (1..=10).contains(&scale)) else {
            return Err(ControlError::InvalidSetting("scale", "from 1 to 10"));
        };
        let members = reference::members(group, scale);
        let calendar = reference::calendar(account(MAYA_ID)?, &members, scale, self.tenant.anchor);
        self.tenant.calendars.put(MAYA_ID, calendar);
        self.tenant.member_lists.lock().insert(group.index, members);
        Ok(())
    }
}
