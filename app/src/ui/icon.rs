use crate::Html;

/// Drawn by `style/icons.css`.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Icon {
    Home,
    Calendar,
    Mail,
    Person,
    Group,
    Studio,
    Settings,
    Search,
    SignOut,
    Switch,
    Video,
    Chat,
    Call,
    Mobile,
    Location,
    Repeat,
    Attach,
    Important,
    Previous,
    Next,
    Back,
    Open,
    Warning,
    Lock,
    Clock,
    Device,
    App,
    Department,
    Company,
    Folder,
    Inbox,
    ImageOff,
    Done,
    Moon,
    Sun,
    Document,
    Flow,
    More,
}

impl Icon {
    fn class(self) -> String {
        format!("db-icon db-icon-{self:?}").to_ascii_lowercase()
    }
}

/// An icon beside text that already says the same.
pub(crate) fn icon(icon: Icon) -> Html {
    html! { <span class=icon.class() aria-hidden="true"></span> }
}

pub(crate) fn labelled_icon(icon: Icon, label: &'static str) -> Html {
    html! { <span class=icon.class() role="img" aria-label=label title=label></span> }
}
