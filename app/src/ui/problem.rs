//! Tells a person why a card has no content, and what to do.

use dayboard_graph::{ErrorKind, GraphError};

use super::{Icon, IconName};
use crate::{Cx, Feature, Html, html::maybe, links::Link};

/// Of the subjects' permissions, those that no tenant lets people grant for themselves.
const SCOPES_FOR_ADMINS: [&str; 2] = [Subject::GROUPS.scope, "TermStore.Read.All"];

/// What a card tried to show, and the permission that takes.
#[derive(Clone, Copy)]
pub(crate) struct Subject {
    pub name: &'static str,
    pub scope: &'static str,
}

impl Subject {
    pub const RESOURCE: Self = Self {
        name: "this data",
        scope: "matching",
    };
    pub const CALENDAR: Self = Self {
        name: "your calendar",
        scope: "Calendars.Read",
    };
    pub const MAIL: Self = Self {
        name: "your mail",
        scope: "Mail.Read",
    };
    pub const COLLEAGUES: Self = Self {
        name: "who you work with",
        scope: "People.Read",
    };
    pub const DIRECTORY: Self = Self {
        name: "the directory",
        scope: "User.ReadBasic.All",
    };
    pub const GROUPS: Self = Self {
        name: "groups",
        scope: "GroupMember.Read.All",
    };
}

pub(crate) fn problem(cx: &Cx, subject: Subject, error: &GraphError) -> Html {
    let Subject { name, scope } = subject;
    let try_again = || html! { <a href="">"Try again"</a> };
    let and_back = |link: Link| link.with("return_to", &cx.address);
    let could_not_load = format!("Could not load {name}");
    let (symbol, title, advice, action) = match error.kind {
        ErrorKind::NoMailbox => (
            IconName::Inbox,
            "This account has no mailbox here".to_owned(),
            format!(
                "Showing {name} needs an Exchange Online mailbox. If you should have one, ask your IT team."
            ),
            None,
        ),
        ErrorKind::Forbidden => {
            let mut askable = cx.deployment.askable_scopes.iter();
            let offer = |route| and_back(Link::to(route).with("scope", scope));
            let (rest, action) = if !askable.any(|one| one.eq_ignore_ascii_case(scope)) {
                (", then sign in again", None)
            } else if SCOPES_FOR_ADMINS.contains(&scope) {
                let link = button("Admin consent link", offer("/auth/admin-consent"));
                (". They can use this link", Some(link))
            } else {
                let link = button("Allow access", offer("/auth/consent"));
                (", or allow it yourself", Some(link))
            };
            (
                IconName::Lock,
                format!("Dayboard may not read {name}"),
                format!("Ask your IT team to grant Dayboard the {scope} permission{rest}."),
                action,
            )
        }
        ErrorKind::StepUpNeeded => {
            let link = Link::to("/auth/step-up").with_some("claims", error.claims.as_ref());
            (
                IconName::Lock,
                "Confirm that it is you".to_owned(),
                format!("Your organisation asks for an extra check before showing {name}."),
                Some(button("Verify", and_back(link))),
            )
        }
        ErrorKind::SignInNeeded => (
            IconName::Lock,
            "Your sign-in has expired".to_owned(),
            format!("Sign in again to see {name}."),
            Some(html! { <a href=and_back(Link::to("/auth/login")).href()>"Sign in"</a> }),
        ),
        ErrorKind::NotFound => (
            IconName::Search,
            "Not found".to_owned(),
            "It may have been moved or deleted, or the link may be wrong.".to_owned(),
            None,
        ),
        ErrorKind::Throttled => {
            let wait = match error.retry_after.map(|wait| wait.as_secs()) {
                Some(seconds @ 2..=120) => format!("{seconds} seconds"),
                Some(seconds @ 121..) => format!("{} minutes", seconds.div_ceil(60)),
                _ => "a moment".to_owned(),
            };
            (
                IconName::Clock,
                could_not_load,
                format!("Microsoft 365 is busy and asked us to wait {wait}."),
                Some(try_again()),
            )
        }
        ErrorKind::TimedOut | ErrorKind::Unavailable | ErrorKind::Garbled => (
            IconName::Warning,
            could_not_load,
            "Microsoft 365 is not answering just now.".to_owned(),
            Some(try_again()),
        ),
        kind => (
            IconName::Warning,
            could_not_load,
            format!("The cause: {kind}. If this goes on, tell your IT team."),
            Some(try_again()),
        ),
    };
    let everyday = matches!(
        error.kind,
        ErrorKind::NoMailbox | ErrorKind::NotFound | ErrorKind::StepUpNeeded
    );
    let reference = error.request_id.as_ref().filter(|_| !everyday).map(|id| {
        html! {
            <p class="db-state-reference">{format!("Request {id}")}</p>
        }
    });
    explained(
        symbol,
        title,
        advice,
        [maybe(action), maybe(reference)].into_iter().collect(),
    )
}

fn button(label: &'static str, link: Link) -> Html {
    html! { <a class="db-button" href=link.href()>{label}</a> }
}

pub(crate) fn feature_off(feature: Feature) -> Html {
    let name = feature.name();
    let advice = format!("Whoever runs Dayboard can add {name} to DAYBOARD_FEATURES.");
    let title = "This is not turned on".into();
    explained(IconName::Lock, title, advice, Html::default())
}

/// For a card whose own code failed.
pub(crate) fn fault() -> Html {
    let advice = "The fault is Dayboard's and is in its log. If this goes on, tell your IT team.";
    explained(
        IconName::Warning,
        "This card could not be shown".into(),
        advice.into(),
        Html::default(),
    )
}

pub(crate) fn stopped(limit: &str) -> Html {
    let advice =
        format!("It went past a limit: {limit}. Whoever wrote its markup can make it do less.");
    explained(
        IconName::Warning,
        "This card was stopped".into(),
        advice,
        Html::default(),
    )
}

pub(crate) fn too_much_data(cx: &Cx) -> Html {
    let limit = cx.graph.meter().limit() >> 20;
    let cause = format!("Its page needs more than the {limit} MB of memory that one may have.");
    let (advice, action) = match cx.viewer.saved.files.is_empty() {
        true => ("If this goes on, tell your IT team.", Html::default()),
        false => (
            "A saved template may be asking for too much.",
            html! { <a href="?safe=1">"See the page without saved templates"</a> },
        ),
    };
    explained(
        IconName::Warning,
        "This card was stopped".into(),
        format!("{cause} {advice}"),
        action,
    )
}

pub(crate) fn busy() -> Html {
    explained(
        IconName::Clock,
        "Dayboard is busy".into(),
        "This page needs a lot of memory, and there is none to spare just now.".into(),
        html! { <a href="">"Try again"</a> },
    )
}

/// For markup that has no built-in view to fall back on.
pub(crate) fn broken_template(mistake: &str) -> Html {
    let advice =
        format!("Its markup has a mistake at {mistake}. `dayboard check` says how to mend it.");
    explained(
        IconName::Warning,
        "This could not be shown".into(),
        advice,
        Html::default(),
    )
}

fn explained(symbol: IconName, title: String, advice: String, more: Html) -> Html {
    html! {
        <div class="db-state db-problem">
            <Icon name=symbol />
            <div>
                <p class="db-state-title">{title}</p>
                <p>{advice}</p>
                {more}
            </div>
        </div>
    }
}
