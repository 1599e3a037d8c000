//! Views of Graph data. A component declares its tag, attributes, parts, children and scopes. It
//! asks the loader for what it needs, and the cascade for a template for each part.

pub(crate) mod agenda;
pub(crate) mod avatar;
pub(crate) mod file;
pub(crate) mod file_list;
pub(crate) mod flow;
pub(crate) mod get;
pub(crate) mod groups;
pub(crate) mod login;
pub(crate) mod mail;
pub(crate) mod mail_forms;
pub(crate) mod members;
pub(crate) mod message;
pub(crate) mod next_up;
pub(crate) mod people;
pub(crate) mod person;
pub(crate) mod person_card;
pub(crate) mod picker;
pub(crate) mod presence;
pub(crate) mod search;
pub(crate) mod tasks;
mod theme_toggle;

use dayboard_template::Vocabulary;
use futures::FutureExt;

use self::picker::{channel_picker, item_picker, people_picker, taxonomy_picker};
use self::search::{field as search_box, results as search_results};
use self::tasks::{older as older_tasks, planner, todo};
use crate::markup::Component;

macro_rules! components {
    ($($module:ident),*) => {
        pub static VOCABULARY: Vocabulary = &[$(&$module::DECLARATION),*];
        pub(crate) static COMPONENTS: &[Component] = &[$(Component {
            declaration: &$module::DECLARATION,
            render: |cx, attributes| $module::from_markup(cx, attributes).boxed(),
        }),*];
    };
}

components!(
    person,
    people,
    person_card,
    agenda,
    get,
    login,
    theme_toggle,
    search_box,
    search_results,
    people_picker,
    item_picker,
    channel_picker,
    taxonomy_picker,
    file,
    file_list,
    todo,
    planner,
    older_tasks,
    mail,
    members,
    flow
);

/// The roles that built-in views give to people.
pub(crate) mod role {
    pub type Roles = &'static [&'static str];

    pub const NONE: Roles = &[];
    pub const ATTENDEE: Roles = &["attendee"];
    /// They sit among the attendees, and would look odd left out of a template for those.
    pub const ORGANIZER: Roles = &["organizer", "attendee"];
    pub const ASSIGNEE: Roles = &["assignee"];
    pub const SENDER: Roles = &["sender"];
    pub const MEMBER: Roles = &["member"];
    pub const MANAGER: Roles = &["manager"];
    pub const REPORT: Roles = &["report"];
}
