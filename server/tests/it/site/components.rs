//! Each component in markup, on the sandbox's data.

use dayboard_sandbox::{GROUP_OF_50_ID, KASIA_MAIL, KASIA_UPN, MAYA_ID, MIXED_GROUP_ID, SAM_ID};

use super::folder::{Folder, about_me, assert_texts_with};

async fn assert_texts(cases: &[(&str, &str)]) {
    assert_texts_with(&[], cases).await;
}

#[tokio::test]
async fn person() {
    let person = |attributes: &str| format!("<mgt-person {attributes}></mgt-person>");
    let photo = |id| {
        format!(
            "<mgt-person user-id='{id}'><template>{{{{ personImage ? 'photo' : 'none' }}}}</template></mgt-person>"
        )
    };
    assert_texts(&[
        (&person("person-query='me' view='twoLines'"), "Maya LindqvistHead of Product Design"),
        (&person("person-query='me' show-name show-email"), "Maya Lindqvistmaya.lindqvist@larkspur.example"),
        (&person("person-query='me' view='avatar'"), ""),
        (&person(&format!("user-id='{KASIA_UPN}' view='oneline' line1-property='nothing, email'")), KASIA_MAIL),
        (&person(&format!("person-query='{KASIA_MAIL}' view='oneline'")), "Kasia Nowak"),
        (&person("person-query='kasia now' view='oneline' line1-property='surname'"), "Nowak"),
        (&person("user-id='me' view='oneline' line1-property='presenceAvailability'"), "Available"),
        (&person(r#"user-id='x@y.example' view='twolines' fallback-details='{"displayName":"A","mail":"b"}'"#), "Ab"),
        (&person(r#"view='twolines' line2-property='desk' fallback-details='{"displayName":"A","mail":"b","desk":7}'"#), "A7"),
        ("<mgt-person person-query='zzzz'><template data-type='no-data'>nobody</template></mgt-person>", "nobody"),
        ("<mgt-person user-id='me' view='oneline'><template data-type='line1'>1</template><template data-type='line2'>2</template></mgt-person>", "1"),
        (&photo(MAYA_ID), "photo"),
        (&photo(SAM_ID), "none"),
    ])
    .await;
}

#[tokio::test]
async fn people() {
    let names = |attributes: &str| {
        format!(
            "<mgt-people {attributes}><template>{{{{ people.map(p => p.givenName).join() }}}}</template></mgt-people>"
        )
    };
    assert_texts(&[
        (&format!("<mgt-people group-id='{GROUP_OF_50_ID}' show-max='4'></mgt-people>"), "+46"),
        ("<mgt-people></mgt-people>", "+7"),
        (&names(&format!(r#"user-ids='me, x@y.example, {KASIA_UPN}, z@y.example' fallback-details='[{{"mail":"x@y.example","givenName":"X"}}]'"#)), "Maya,X,Kasia"),
        (&names("people-queries='Kasia Nowak'"), "Kasia"),
        ("<mgt-people resource='/me/directReports'><template>{{ people.length }} {{ max }}</template></mgt-people>", "6 3"),
        ("<mgt-people people='[]'><template data-type='no-data'>nobody</template></mgt-people>", "nobody"),
    ])
    .await;
}

#[tokio::test]
async fn person_card() {
    let card = |attributes: &str, content: &str| {
        format!("<mgt-person-card {attributes}><template>{content}</template></mgt-person-card>")
    };
    assert_texts(&[
        (&card("person-query='me'", "{{ person.jobTitle }}"), "Head of Product Design"),
        (&format!("<mgt-person user-id='{KASIA_UPN}'><template>{}</template></mgt-person>", card("inherit-details", "{{ person.surname }}")), "Nowak"),
        ("<mgt-person-card inherit-details><template data-type='no-data'>nobody</template></mgt-person-card>", "nobody"),
    ])
    .await;

    let markup = "<mgt-person-card person-query='me' is-expanded>\
        <template data-type='additional-details'>[{{ state.directReports.length }} {{ !!state.person.manager.manager }}]</template>\
        <template data-part='manager'>(boss)</template><template data-part='report'>(report)</template></mgt-person-card>";
    let text = Folder::with(&[("pages/card.html", markup)])
        .serve()
        .await
        .text_of("/p/card")
        .await;
    assert!(text.contains("[6 true]"), "{text}");
    assert_eq!(
        (
            text.matches("(boss)").count(),
            text.matches("(report)").count()
        ),
        (3, 6)
    );
}

#[tokio::test]
async fn agenda() {
    const EVENTS: &str = r#"events='[
        {"id":1,"subject":"A","isAllDay":true,"start":{"dateTime":"2031-03-03T00:00:00"},"end":{"dateTime":"2031-03-05T00:00:00"}},
        {"id":1,"subject":"B","start":{"dateTime":"2031-03-04T02:00:00"},"end":{"dateTime":"2031-03-04T03:00:00"}}]'"#;
    let days = |attributes: &str| {
        format!(
            "<mgt-agenda {attributes} group-by-day><template data-type='header'>[{{{{ header }}}}]</template><template data-type='event'>{{{{ event.subject }}}}</template></mgt-agenda>"
        )
    };
    assert_texts(&[
        (&days(EVENTS), "[Monday, March 3, 2031]A[Tuesday, March 4, 2031]AB"),
        (&days(&format!("{EVENTS} preferred-timezone='Pacific Standard Time'")), "[Monday, March 3, 2031]AB[Tuesday, March 4, 2031]A"),
        (&format!("<mgt-agenda {EVENTS} show-max='1'><template data-type='event-other'>+{{{{ event.id }}}}</template></mgt-agenda>"), "Mon, Mar 3 All day Day 1 of 2A+1"),
        (
            r#"<mgt-agenda events='[{"attendees":[{"emailAddress":{"name":"Ana"}}]}]'><template data-part='people' data-type='person'>
               <mgt-person person-details='{{person}}'></mgt-person></template><template data-part='attendee'>[{{ person.displayName }}]</template></mgt-agenda>"#,
            "(No subject) [Ana]",
        ),
        ("<mgt-agenda date='May 7, 2019'><template data-type='no-data'>free</template></mgt-agenda>", "free"),
        ("<mgt-agenda date='today' days='2'><template>{{ events.some(e => e.subject == 'Aurora pilot ships' && 'bodyPreview' in e) }}</template></mgt-agenda>", "true"),
        ("<mgt-agenda date='today' days='1'><template>{{ events.filter(e => e.subject == 'Aurora pilot ships').length }}</template></mgt-agenda>", "0"),
        ("<mgt-agenda event-query='/me/nothing|Calendars.Read'><template data-type='error'>{{ statusCode }}</template></mgt-agenda>", "400"),
    ])
    .await;
}

#[tokio::test]
async fn get() {
    let count = |attributes: &str| {
        format!(
            "<mgt-get resource='me/mailFolders/inbox/messages?$top=20' {attributes}><template>{{{{ value.length }}}}</template></mgt-get>"
        )
    };
    let error = |resource: &str| {
        format!(
            "<mgt-get resource='{resource}'><template>read</template><template data-type='error'>{{{{ message }}}}</template></mgt-get>"
        )
    };
    assert_texts(&[
        (&count(""), "60"),
        (&about_me("<mgt-people data-props='templateContext: { by: givenName }' show-max='1' user-ids='me'><template data-part='person'>{{ by }}</template></mgt-people>"), "Maya"),
        (&count("max-pages='1'"), "20"),
        (&count("max-pages='0'"), "72"),
        ("<mgt-get resource='/me/messages?$top=2' max-pages='1'><template data-type='value'>v</template><template>d</template></mgt-get>", "vvd"),
        ("<mgt-get resource='/me/photo/$value' type='image'><template>{{ image.slice(0, 22) }}</template></mgt-get>", "data:image/png;base64,"),
        (&format!("<mgt-get resource='/users/{SAM_ID}/photo/$value' type='image'><template data-type='no-data'>none</template></mgt-get>"), "none"),
        ("<mgt-get resource='/me'></mgt-get><mgt-get><template>no call</template></mgt-get>", ""),
        (&error("https://graph.microsoft.com/v1.0/me"), "read"),
        (&error("/me/%2e%2e/users"), "the resource is no readable Graph path"),
        (&error("/$batch"), "the resource is no readable Graph path"),
    ])
    .await;
}

#[tokio::test]
async fn get_sends_nothing_to_another_origin() {
    let elsewhere = dayboard_sandbox::Sandbox::start(Default::default())
        .await
        .unwrap();
    let markup = format!(
        "<mgt-get resource='{}/v1.0/me'><template data-type='error'>{{{{ message }}}}</template></mgt-get>",
        elsewhere.graph_url()
    );
    assert_texts(&[(&markup, "a link leads away from Graph")]).await;
    assert!(elsewhere.control().log().is_empty());
}

#[tokio::test]
async fn login_mail_and_members() {
    assert_texts(&[
        (
            "<mgt-login><template data-type='signed-in-button-content'>{{ personDetails.givenName }}</template>\
             <template data-type='flyout-person-details'></template>\
             <template data-type='flyout-commands'><b data-props='@click: handleSignOut'>!</b></template></mgt-login>",
            "Maya!",
        ),
        ("<day-mail unread show-max='50'><template>{{ messages.length }}</template></day-mail>", "15"),
        ("<day-mail search='zzzz'><template data-type='no-data'>none</template></day-mail>", "none"),
        ("<day-mail show-max='2'><template data-type='message'>[{{ typeof message.subject }}]</template></day-mail>", "[string][string]"),
        (&format!("<day-group-members group-id='{GROUP_OF_50_ID}' show-max='2'><template>{{{{ members.length }}}}/{{{{ total }}}}</template></day-group-members>"), "2/50"),
        (&format!("<day-group-members group-id='{MIXED_GROUP_ID}' show-max='1'><template data-part='member'>{{{{ person.surname }}}}</template></day-group-members>"), "Nowak"),
    ])
    .await;
}

#[tokio::test]
async fn the_organisations_templates_reach_the_built_in_pages() {
    let templates = "<template data-part='sender'>(from {{ person.jobTitle }})</template>\
        <template data-part='agenda > attendee'>(with {{ person.department }})</template>\
        <template data-part='member' data-type='line2'>(member)</template>";
    let served = Folder::with(&[("templates/all.html", templates)])
        .serve()
        .await;
    for (path, text) in [
        ("/", "(from Senior Product Manager)"),
        ("/mail", "(from Senior Product Manager)"),
        ("/", "(with Product"),
        ("/agenda", "(with Product"),
        (&format!("/groups/{MIXED_GROUP_ID}"), "Kasia Nowak(member)"),
    ] {
        let shown = served.text_of(path).await;
        assert!(shown.contains(text), "{path}: {shown}");
    }
}

#[tokio::test]
async fn a_locked_template_beats_the_pages_own_and_an_unlocked_one_does_not() {
    let templates = "<template data-part='person' data-type='line1' data-locked>locked</template><template data-part='person' data-type='line2'>unlocked</template>";
    let page = "<mgt-person user-id='me' view='twolines'><template data-type='line1'>own</template><template data-type='line2'> own</template></mgt-person>";
    let served = Folder::with(&[("templates/all.html", templates), ("pages/a.html", page)])
        .serve()
        .await;
    assert_eq!(served.text_of("/p/a").await, "locked own");
}

#[tokio::test]
async fn a_cascaded_template_reaches_the_parts_of_each_component() {
    let cases = [
        (
            "person",
            "default line1 line2 line3 line4",
            "person-query='me' view='fourlines'",
        ),
        ("person", "no-data", ""),
        ("people", "default person overflow", "show-max='1'"),
        ("people", "no-data", "people='[]'"),
        ("people", "error", "resource='/nothing'"),
        (
            "person-card",
            "default person-details additional-details",
            "person-query='me'",
        ),
        ("person-card", "no-data", ""),
        (
            "agenda",
            "default event event-other header",
            "days='7' group-by-day",
        ),
        ("agenda", "no-data", "events='[]'"),
        ("agenda", "error", "event-query='/nothing'"),
        ("get", "default value", "resource='/me/directReports'"),
        ("get", "no-data", ""),
        ("get", "error", "resource='/nothing'"),
        (
            "login",
            "signed-in-button-content flyout-person-details flyout-commands",
            "",
        ),
    ];
    let site = Folder::with(&[]);
    let mut pages = Vec::new();
    for (name, parts, attributes) in cases {
        for part in parts.split(' ') {
            let markup = format!(
                "<template data-type='{part}' data-part='{name}'>reached</template><mgt-{name} {attributes}></mgt-{name}>"
            );
            site.write(&format!("pages/{name}-{part}.html"), markup);
            pages.push(format!("/p/{name}-{part}"));
        }
    }
    let served = site.serve().await;
    for page in pages {
        let text = served.text_of(&page).await;
        assert!(text.contains("reached"), "{page}: {text}");
    }
}
