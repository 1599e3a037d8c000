//! Gives people the data that the benchmarks call for.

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

    /// Until a reset, the next six days of this user's calendar hold only such meetings.
    pub fn use_crowded_week(
        &self,
        user: &str,
        meetings: usize,
        attendees: usize,
    ) -> Result<(), ControlError> {
        for (name, count) in [("meetings", meetings), ("attendees", attendees)] {
            if !(1..=1000).contains(&count) {
                return Err(ControlError::InvalidSetting(name, "from 1 to 1000"));
            }
        }
        let owner = account(user)?;
        let calendar = reference::crowded_week(owner, meetings, attendees, self.tenant.anchor);
        self.tenant.calendars.put(&owner.id, calendar);
        Ok(())
    }
}
