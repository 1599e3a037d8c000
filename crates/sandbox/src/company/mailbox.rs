//! One person's folders and messages.

use jiff::{SignedDuration, Timestamp};
use serde_json::{Value, json};

use super::contacts::{OUTSIDER, Party};
use super::letters::{self, FROM_COLLEAGUES, Letter, PROJECTS};
use super::{Person, company, hostile, outlook_id};
use crate::SIOBHAN_ID;
use crate::http::{escape_html, percent_encode};
use crate::random::Dice;

#[derive(Clone)]
pub struct Mailbox {
    pub folders: Vec<Folder>,
    /// Newest first.
    pub messages: Vec<Message>,
}

#[derive(Clone)]
pub struct Folder {
    pub id: String,
    pub name: &'static str,
    pub well_known_name: Option<&'static str>,
    pub parent_id: String,
}

#[derive(Clone)]
pub struct Message {
    pub record: Value,
    /// The body for those who ask for it as text.
    pub text: String,
}

/// Name, well-known name, parent, number of messages, and the usual minutes between them.
type FolderPlan = (
    &'static str,
    Option<&'static str>,
    &'static str,
    usize,
    usize,
);

pub const ROOT_FOLDER: &str = "Top of Information Store";
const FOLDERS: [FolderPlan; 8] = [
    ("Archive", Some("archive"), ROOT_FOLDER, 15, 5000),
    ("Deleted Items", Some("deleteditems"), ROOT_FOLDER, 4, 2500),
    ("Drafts", Some("drafts"), ROOT_FOLDER, 2, 900),
    ("Inbox", Some("inbox"), ROOT_FOLDER, 72, 45),
    ("Junk Email", Some("junkemail"), ROOT_FOLDER, 1, 3000),
    ("Outbox", Some("outbox"), ROOT_FOLDER, 0, 0),
    ("Sent Items", Some("sentitems"), ROOT_FOLDER, 18, 700),
    ("Projects", None, "Inbox", 8, 2000),
];

impl Mailbox {
    pub fn new(owner: &Person, anchor: Timestamp) -> Self {
        let writer = Writer {
            owner,
            colleagues: company().colleagues(owner),
        };
        let mut dice = Dice::new(&owner.id);
        let mut mailbox = Self {
            folders: Vec::new(),
            messages: Vec::new(),
        };
        for (name, well_known_name, parent, count, gap) in FOLDERS {
            let folder = Folder {
                id: outlook_id(&owner.id, name),
                name,
                well_known_name,
                parent_id: outlook_id(&owner.id, parent),
            };
            let mut minutes_ago = 0;
            for position in 0..count {
                // Gaps widen with age, so there is mail from minutes, days and weeks ago.
                minutes_ago += gap / 4 + dice.below(gap) / 2 + position.min(30) * 14;
                let received = Timestamp::from_second(anchor.as_second()).and_then(|anchor| {
                    anchor.checked_sub(SignedDuration::from_mins(minutes_ago as i64))
                });
                let id = outlook_id(&owner.id, &format!("{name} {position}"));
                mailbox.messages.push(writer.write(name, position).file(
                    id,
                    &folder,
                    received.unwrap_or(anchor),
                ));
            }
            mailbox.folders.push(folder);
        }
        mailbox.messages.sort_by(|a, b| {
            b.record["receivedDateTime"]
                .as_str()
                .cmp(&a.record["receivedDateTime"].as_str())
        });
        mailbox
    }

    /// Files plain text that has just been sent, in the folder of this well-known name.
    pub fn add(
        &mut self,
        folder: &str,
        from: Party,
        to: &[Party],
        (subject, text): (&str, &str),
        sent: Timestamp,
    ) {
        let is_named = |one: &&Folder| one.well_known_name == Some(folder);
        let (Some(place), Some(first)) = (self.folders.iter().find(is_named), to.first()) else {
            return;
        };
        let mail = Mail {
            from: Some(from),
            to: first.clone(),
            cc: None,
            subject: subject.to_owned(),
            text: text.to_owned(),
            html: String::new(),
            is_read: folder != "inbox",
            is_important: false,
        };
        let id = outlook_id(&place.id, &format!("new {}", self.messages.len()));
        let sent = Timestamp::from_second(sent.as_second()).unwrap_or(sent);
        let mut message = mail.file(id, place, sent);
        message.record["toRecipients"] = to.iter().map(Party::recipient).collect();
        message.record["body"] = json!({ "contentType": "text", "content": text });
        self.messages.insert(0, message);
    }
}

struct Writer<'a> {
    owner: &'a Person,
    colleagues: Vec<&'a Person>,
}

struct Mail {
    /// A draft has none.
    from: Option<Party>,
    to: Party,
    cc: Option<Party>,
    subject: String,
    text: String,
    html: String,
    is_read: bool,
    is_important: bool,
}

impl Writer<'_> {
    fn write(&self, folder: &str, position: usize) -> Mail {
        let me = || Party::of(self.owner);
        let colleague =
            |offset: usize| Party::of(self.colleagues[(position + offset) % self.colleagues.len()]);
        // Other folders start elsewhere in the list, so their first pages differ from the inbox's.
        let turn = position
            + if folder == "Inbox" {
                0
            } else {
                FROM_COLLEAGUES.len() + folder.len() * 3
            };
        let round = turn / FROM_COLLEAGUES.len();
        let usual = FROM_COLLEAGUES[turn % FROM_COLLEAGUES.len()];
        let received = |from: Party, letter: Letter| Mail::new(from, me(), letter, round);

        let mut mail = match (folder, position) {
            ("Inbox", 1) if self.owner.id == SIOBHAN_ID => Mail {
                text: hostile::TEXT.into(),
                html: hostile::HTML.into(),
                ..received(Party::new(hostile::SENDER), (hostile::SUBJECT, ""))
            },
            ("Inbox", 3) => {
                let text = "You have a launch review coming up and two free afternoons. Now is a good time to book some focus time.";
                let digest = received(
                    Party::new(("Larkspur Digest", "digest@larkspur.example")),
                    ("", text),
                );
                Mail {
                    subject: format!("Your week ahead, {}", self.owner.name),
                    ..digest
                }
            }
            ("Inbox", 6) => received(Party::new(OUTSIDER), letters::FROM_OUTSIDER),
            ("Inbox", 8) => Mail {
                text: letters::NEWSLETTER.1.into(),
                html: letters::NEWSLETTER_HTML.into(),
                ..received(Party::new(letters::NEWSLETTER_SENDER), letters::NEWSLETTER)
            },
            ("Inbox", 13) => received(
                colleague(0),
                ("", "Running five minutes late. Please start without me."),
            ),
            ("Junk Email", _) => received(
                Party::new(("Prize Desk", "winner@lucky-draw.example")),
                letters::JUNK,
            ),
            ("Sent Items", _) => Mail::new(me(), colleague(0), usual, round),
            ("Drafts", _) => Mail {
                from: None,
                ..Mail::new(me(), colleague(0), usual, round)
            },
            _ => Mail {
                cc: position.is_multiple_of(4).then(|| colleague(2)),
                ..received(colleague(0), usual)
            },
        };
        mail.is_read = match folder {
            "Inbox" => !(position < 3 || position % 6 == 4),
            "Projects" | "Junk Email" => position > 0,
            _ => true,
        };
        mail.is_important = folder == "Inbox" && position.is_multiple_of(11);
        mail
    }
}

impl Mail {
    /// Each `round` through the letters is about another project, and later rounds are replies.
    fn new(from: Party, to: Party, (subject, text): Letter, round: usize) -> Self {
        let about = |words: &str| words.replace("{project}", PROJECTS[round % PROJECTS.len()]);
        let prefix = if subject.contains("{project}") {
            ""
        } else {
            ["", "RE: ", "FW: "][round % 3]
        };
        let text = about(text);
        let html = format!(
            r#"<html><head><meta http-equiv="Content-Type" content="text/html; charset=utf-8"></head>
<body><div style="font-family: Aptos, Calibri, sans-serif; font-size: 11pt">
<p>{}</p>
<p>Best wishes,<br><b>{}</b></p>
<p style="border-top: 1px solid #c8c8c8; padding-top: 8px; font-size: 9pt"><a href="mailto:{address}">{address}</a></p>
</div></body></html>"#,
            escape_html(&text),
            escape_html(&from.name),
            address = escape_html(&from.address),
        );
        Self {
            subject: format!("{prefix}{}", about(subject)),
            text: format!("{text}\r\n\r\nBest wishes,\r\n{}", from.name),
            html,
            from: Some(from),
            to,
            cc: None,
            is_read: true,
            is_important: false,
        }
    }

    fn file(self, id: String, folder: &Folder, received: Timestamp) -> Message {
        let change_key = Dice::new(&id).guid();
        let mut record = json!({
            "@odata.etag": format!("W/\"{change_key}\""),
            "id": id,
            "createdDateTime": received,
            "lastModifiedDateTime": received,
            "changeKey": change_key,
            "categories": [],
            "receivedDateTime": received,
            "sentDateTime": received,
            "hasAttachments": self.text.contains("here is the quote"),
            "internetMessageId": format!("<{change_key}@mail.larkspur.example>"),
            "subject": self.subject,
            "bodyPreview": self.text.chars().take(255).collect::<String>(),
            "importance": if self.is_important { "high" } else { "normal" },
            "parentFolderId": folder.id,
            "conversationId": outlook_id(&folder.parent_id, &self.subject),
            "isDeliveryReceiptRequested": false,
            "isReadReceiptRequested": false,
            "isRead": self.is_read,
            "isDraft": self.from.is_none(),
            "webLink": format!("https://outlook.larkspur.example/owa/?ItemID={}", percent_encode(&id)),
            "inferenceClassification": "focused",
            "body": { "contentType": "html", "content": self.html },
            "toRecipients": [self.to.recipient()],
            "ccRecipients": Vec::from_iter(self.cc.as_ref().map(Party::recipient)),
            "bccRecipients": [],
            "replyTo": [],
            "flag": { "flagStatus": "notFlagged" },
        });
        if let Some(from) = &self.from {
            record["sender"] = from.recipient();
            record["from"] = from.recipient();
        }
        Message {
            record,
            text: self.text,
        }
    }
}
