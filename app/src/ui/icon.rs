use leptos::prelude::*;

/// Drawn by `style/icons.css`.
#[derive(Clone, Copy, Debug)]
pub(crate) enum IconName {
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

#[component]
pub(crate) fn Icon(
    name: IconName,
    /// Unless text beside it already says the same.
    #[prop(optional)]
    label: Option<&'static str>,
) -> impl IntoView {
    let mut class = format!("db-icon db-icon-{name:?}");
    class.make_ascii_lowercase();
    let (role, hidden) = (label.and(Some("img")), label.is_none().then_some("true"));
    view! { <span class=class aria-hidden=hidden role=role aria-label=label title=label></span> }
}
