//! The people on the message or meeting that is open in Outlook, as its task pane names them.

use dayboard_graph::model::{EmailAddress, Person, Resource};

use leptos::prelude::*;

use crate::{
    BadInput, Cx, Html,
    components::{
        people::people_list,
        person::{self, PersonView},
        person_card::{self, CardProps, Layout},
        role,
    },
    html::maybe,
    markup::Attributes,
    shell::{Card, Page, PageError, PageRequest},
    ui::{self, IconName, Skeleton},
};

/// `public/embed-office.js` names no more than this, and counts the rest in `more`.
const MOST_RECIPIENTS: usize = 30;
const LONGEST_ENTRY: usize = 600;

#[component]
pub fn PeopleOnItemPage() -> Result<impl IntoView, PageError> {
    let request = PageRequest::current();
    let params = &request.params;
    let meeting = params.flag("meeting");
    let (title, [from_label, to_label, cc_label], from_role, to_role) = match meeting {
        true => (
            "People in this meeting",
            ["Organiser", "Required", "Optional"],
            role::ORGANIZER,
            role::ATTENDEE,
        ),
        false => (
            "People on this message",
            ["From", "To", "Cc"],
            role::SENDER,
            role::NONE,
        ),
    };
    if params.all("to").chain(params.all("cc")).count() > MOST_RECIPIENTS {
        return Err(BadInput(format!(
            "This page shows up to {MOST_RECIPIENTS} recipients. Name fewer, and give the number of the rest as “more”."
        )).into());
    }
    let from = params.text("from").map(someone).transpose()?;
    let listed = |name| params.all(name).map(someone).collect::<Result<Vec<_>, _>>();
    let lists = [(to_label, listed("to")?), (cc_label, listed("cc")?)];
    let more: u32 = params.text("more").map_or(Ok(0), str::parse).map_err(|_| {
        BadInput("“more” counts the recipients left out. Give a whole number.".into())
    })?;

    let nobody = from.is_none() && lists.iter().all(|(_, people)| people.is_empty());
    let nobody = nobody.then(|| {
        let hint = "Select a message, or add a recipient, to see who is on it.";
        html! { <div class="db-card"><ui::EmptyState icon=IconName::Person title="Nobody to show" hint=hint /></div> }
    });
    let sender = from.map(|from| {
        let props = CardProps {
            key: from.email().map(str::to_owned),
            at_hand: Some(from),
            image: None,
            presence: None,
            layout: Layout::Compact,
        };
        // In the place of a person's flyout, so that templates for a sender's card apply.
        let card = async move |cx: Cx| {
            let cx = cx.child(&person::DECLARATION, from_role);
            person_card::flyout(cx, props, &Attributes::default()).await
        };
        view! {
            <section class="db-card" aria-label=from_label>
                {heading(from_label)}
                <Card fallback=|| view! { <Skeleton rows=4 /> } load=card />
            </section>
        }
    });
    let mut recipients = Vec::new();
    for (label, people) in lists.into_iter().filter(|(_, people)| !people.is_empty()) {
        let rows = people.len().min(4);
        let fallback = move || view! { <Skeleton rows=rows /> };
        let list =
            async move |cx: Cx| people_list(&cx, to_role, &people, PersonView::TWO_LINES).await;
        recipients.push(view! {
            <section class="db-card" aria-label=label>
                {heading(label)}
                <Card fallback=fallback load=list />
            </section>
        });
    }
    let more = (more > 0).then(|| html! { <p class="db-quiet">{format!("and {more} more")}</p> });
    let content = view! {
        <div class="db-page db-slim db-on-item">
            <h1 class="db-visually-hidden">{title}</h1>
            {maybe(nobody)}
            {sender}
            {recipients}
            {maybe(more)}
        </div>
    };
    Ok(view! { <Page title=title>{content}</Page> })
}

fn heading(label: &'static str) -> Html {
    html! { <div class="db-card-title"><h2>{label}</h2></div> }
}

fn someone(entry: &str) -> Result<Resource<Person>, BadInput> {
    if entry.chars().count() > LONGEST_ENTRY {
        return Err(BadInput(format!(
            "A name and address may be up to {LONGEST_ENTRY} characters long together. Shorten the name."
        )));
    }
    Ok(name_and_address(entry).to_person())
}

/// Reads `Name <address>`, an address or a name. Outlook has no address for some lists and drafts.
fn name_and_address(entry: &str) -> EmailAddress {
    let entry = entry.replace(char::is_control, " ");
    let both = entry.strip_suffix('>').and_then(|all| all.rsplit_once('<'));
    let (name, address) = match both {
        Some(both) => both,
        None if entry.contains('@') => ("", entry.as_str()),
        None => (entry.as_str(), ""),
    };
    let (name, address) = (name.trim(), address.trim());
    EmailAddress {
        name: (!name.is_empty()).then(|| name.to_owned()),
        address: address.contains('@').then(|| address.to_owned()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_entry_may_lack_its_name_or_its_address() {
        for (entry, name, address) in [
            ("Ann <a@b.example>", Some("Ann"), Some("a@b.example")),
            ("a@b.example", None, Some("a@b.example")),
            ("<a@b.example>", None, Some("a@b.example")),
            ("Lab list", Some("Lab list"), None),
            ("Lab @ home <>", Some("Lab @ home"), None),
            ("Ann </o=Exchange/cn=ann>", Some("Ann"), None),
        ] {
            let read = name_and_address(entry);
            assert_eq!(
                (read.name.as_deref(), read.address.as_deref()),
                (name, address),
                "{entry}"
            );
        }
    }

    #[test]
    fn no_name_can_stand_in_for_the_address() {
        let pieces = ["", "<", ">", " ", "\n", "é", "<boss@b.example>", "@"];
        for first in pieces {
            for second in pieces {
                for third in pieces {
                    let entry = format!("{first}{second}{third} <a@b.example>");
                    let address = name_and_address(&entry).address;
                    assert_eq!(address.as_deref(), Some("a@b.example"), "{entry}");
                }
            }
        }
    }
}
