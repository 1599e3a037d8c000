//! The pages that Entra shows to people. They use no script, and only logout loads anything.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use url::Url;

use super::{Authority, Refusal};
use crate::company::{Person, Photo, company, other_tenants_user, portrait};
use crate::http::{Reply, escape_html};
use crate::{LAYLA_ID, MAYA_ID, PRIYA_ID, SAM_ID, SIOBHAN_ID, YOKO_ID};

const STYLE: &str = include_str!("pages.css");
const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; base-uri 'none'; frame-ancestors 'none'";
const FEATURED: [(&str, &str); 6] = [
    (MAYA_ID, "Start here: a full day and a team"),
    (SIOBHAN_ID, "Pacific time, and some hostile mail"),
    (YOKO_ID, "Tokyo time"),
    (LAYLA_ID, "A mailbox with no time zone"),
    (SAM_ID, "No mailbox"),
    (PRIYA_ID, "A guest from another company"),
];

fn page(status: u16, title: &str, content: &str) -> Reply {
    page_under(POLICY, status, title, content)
}

fn page_under(policy: &str, status: u16, title: &str, content: &str) -> Reply {
    let html = format!(
        r#"<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>{title} · Larkspur Instruments (demo)</title>
<style>{STYLE}</style>
</head>
<body>
<main>
<p class="brand">Larkspur Instruments <span class="badge">Demo tenant</span></p>
<h1>{title}</h1>
{content}
<p class="notice">This company and its people are fictional. This is not a Microsoft sign-in page, and it never asks for a password.</p>
</main>
</body>
</html>"#
    );
    Reply::bytes(status, "text/html; charset=utf-8", html)
        .with_header("Content-Security-Policy", policy)
        .with_header("Cache-Control", "no-store")
}

/// The form has no action, so it posts back to the same URL with its query intact.
pub fn account_picker(authority: Authority) -> Reply {
    let accounts: String = FEATURED
        .iter()
        .filter_map(|(id, purpose)| Some((company().person(id)?, *purpose)))
        .chain([(other_tenants_user(), "In another tenant")])
        .filter(|(person, _)| authority.check_account(person).is_ok())
        .map(|(person, purpose)| account_button(person, purpose))
        .collect();
    let content = format!(
        r#"<p>to continue to Dayboard</p>
<form method="post"><ul>{accounts}</ul><button class="plain" name="cancel" value="1">Cancel</button></form>"#
    );
    page(200, "Pick an account", &content)
}

fn account_button(person: &Person, purpose: &str) -> String {
    let png = (person.photo != Photo::None)
        .then(|| portrait(person, 96))
        .flatten();
    let avatar = match png {
        Some(png) => format!(
            r#"<img class="avatar" alt="" src="data:image/png;base64,{}">"#,
            STANDARD.encode(png)
        ),
        None => {
            let initials: String = person
                .name
                .split(' ')
                .filter_map(|word| word.chars().next())
                .collect();
            format!(
                r#"<span class="avatar" aria-hidden="true">{}</span>"#,
                escape_html(&initials)
            )
        }
    };
    format!(
        r#"<li><button class="account" name="account" value="{}">{avatar}<span class="who"><strong><bdi>{}</bdi></strong> <span>{}</span> <span>{purpose}</span></span></button></li>"#,
        person.id,
        escape_html(&person.name),
        escape_html(person.sign_in_name()),
    )
}

pub fn form_post(action: &str, fields: &[(&str, &str)]) -> Reply {
    let inputs: String = fields
        .iter()
        .map(|(name, value)| {
            format!(
                r#"<input type="hidden" name="{name}" value="{}">"#,
                escape_html(value)
            )
        })
        .collect();
    let content = format!(
        r#"<form method="post" action="{}">{inputs}<button class="plain">Continue</button></form>"#,
        escape_html(action)
    );
    page(200, "Return to the app", &content)
}

pub fn refusal(refusal: &Refusal) -> Reply {
    page(
        400,
        "The request was refused",
        &format!("<p>{}</p>", escape_html(&refusal.description())),
    )
}

/// Asks `user` for their own consent, or else an administrator for everyone's.
pub fn consent(user: Option<&Person>, scopes: &[&str]) -> Reply {
    let (whom, account) = match user {
        Some(user) => (
            escape_html(user.sign_in_name()),
            format!(
                r#"<input type="hidden" name="account" value="{}">"#,
                user.id
            ),
        ),
        None => ("everyone in your organisation".into(), String::new()),
    };
    let items: String = scopes
        .iter()
        .map(|scope| format!("<li>{scope}</li>"))
        .collect();
    let content = format!(
        r#"<p>Dayboard asks for these on behalf of {whom}.</p>
<ul class="scopes">{items}</ul>
<form method="post">{account}<button class="plain" name="consent" value="accept">Accept</button>
<button class="plain" name="consent" value="decline">Decline</button></form>"#
    );
    page(200, "Permissions requested", &content)
}

/// Its only way on is back to the app.
pub fn admin_approval_needed(user: &Person) -> Reply {
    let content = format!(
        r#"<p>Dayboard asks for permissions that {} may not grant. An administrator has to grant them first.</p>
<form method="post"><button class="plain" name="cancel" value="approval">Return to the app</button></form>"#,
        escape_html(user.sign_in_name())
    );
    page(200, "Need admin approval", &content)
}

pub fn device_code_entry() -> Reply {
    let content = r#"<p>to sign in the device that shows it</p>
<form><label>Code <input name="user_code" required autocomplete="off"></label><button class="plain">Next</button></form>"#;
    page(200, "Enter the code", content)
}

pub fn finished(title: &str) -> Reply {
    page(200, title, "<p>You can close this tab.</p>")
}

/// Browsers act on `Refresh` only once the frame has loaded.
pub fn signing_out(frame: &Url, destination: Option<&Url>) -> Reply {
    let policy = format!(
        "{POLICY}; frame-src {}",
        frame.origin().ascii_serialization()
    );
    let content = format!(
        r#"<p>Dayboard is being told.</p><iframe hidden title="Dayboard" src="{}"></iframe>"#,
        escape_html(frame.as_str())
    );
    let page = page_under(&policy, 200, "You have signed out", &content);
    match destination {
        Some(url) => page.with_header("Refresh", format!("0; url={url}")),
        None => page,
    }
}

pub fn not_found() -> Reply {
    page(
        404,
        "Nothing is here",
        "<p>This address belongs to the sandbox tenant. Open Dayboard to sign in.</p>",
    )
}
