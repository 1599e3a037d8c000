//! Examples to start a file from.

use crate::ui::IconName;

pub struct Example {
    /// Also the name of the new file.
    pub name: &'static str,
    pub(super) title: &'static str,
    pub(super) about: &'static str,
    pub(super) icon: IconName,
    /// The scene of the preview that shows it.
    pub scene: &'static str,
    pub markup: &'static str,
}

macro_rules! example {
    ($name:literal, $icon:ident, $scene:literal, $title:literal, $about:literal) => {
        Example {
            name: $name,
            title: $title,
            about: $about,
            icon: IconName::$icon,
            scene: $scene,
            markup: include_str!(concat!("gallery/", $name, ".html")),
        }
    };
}

#[rustfmt::skip]
pub const GALLERY: &[Example] = &[
    example!("desk-line", Location, "agenda", "Desk on attendee cards", "See where someone sits before you walk to the meeting."),
    example!("compact-events", Calendar, "agenda", "Compact events", "One line for each event, so a whole week fits."),
    example!("my-team", Group, "card", "My team card", "A card for your home page with your reports and their presence."),
    example!("mail-badges", Mail, "mail", "Mail badges", "Marks what is new, important or has files."),
    example!("who-sits-where", Company, "people", "Who sits where", "The office beside each job title."),
    example!("meeting-replies", Done, "agenda", "Meeting replies", "How many have accepted each meeting."),
];
