//! What an operator turns on, because it takes more than the default permissions.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Feature {
    Files,
    FileUpload,
    SharePoint,
    Tasks,
    TaskEditing,
    Channels,
    Taxonomy,
    MeetingReplies,
    MarkRead,
    SendMail,
    Chat,
}

impl Feature {
    pub const ALL: [Self; 11] = [
        Self::Files,
        Self::FileUpload,
        Self::SharePoint,
        Self::Tasks,
        Self::TaskEditing,
        Self::Channels,
        Self::Taxonomy,
        Self::MeetingReplies,
        Self::MarkRead,
        Self::SendMail,
        Self::Chat,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Files => "files",
            Self::FileUpload => "file-upload",
            Self::SharePoint => "sharepoint",
            Self::Tasks => "tasks",
            Self::TaskEditing => "task-editing",
            Self::Channels => "channels",
            Self::Taxonomy => "taxonomy",
            Self::MeetingReplies => "meeting-replies",
            Self::MarkRead => "mark-read",
            Self::SendMail => "send-mail",
            Self::Chat => "chat",
        }
    }

    /// What it adds, for the reference.
    pub fn description(self) -> &'static str {
        match self {
            Self::Files => "The person's own files",
            Self::FileUpload => "Uploads. Includes `files`",
            Self::SharePoint => "Other drives, file search and insights. Includes `files`",
            Self::Tasks => "To Do and Planner tasks, and the page `/tasks`",
            Self::TaskEditing => "Adding, completing and removing tasks. Includes `tasks`",
            Self::Channels => "The Teams channel picker",
            Self::Taxonomy => "The taxonomy picker",
            Self::MeetingReplies => "Answering invitations on the agenda page",
            Self::MarkRead => "Marking the open message read or unread",
            Self::SendMail => "New mail and replies, as plain text",
            Self::Chat => "A quick message from the person card",
        }
    }

    pub fn scopes(self) -> &'static [&'static str] {
        match self {
            Self::Files => &["Files.Read"],
            Self::FileUpload => &["Files.ReadWrite"],
            Self::SharePoint => &["Files.Read.All", "Sites.Read.All"],
            Self::Tasks => &["Tasks.Read"],
            Self::TaskEditing => &["Tasks.ReadWrite"],
            Self::Channels => &["Team.ReadBasic.All", "Channel.ReadBasic.All"],
            Self::Taxonomy => &["TermStore.Read.All"],
            Self::MeetingReplies => &["Calendars.ReadWrite"],
            Self::MarkRead => &["Mail.ReadWrite"],
            Self::SendMail => &["Mail.Send"],
            Self::Chat => &["Chat.Create", "ChatMessage.Send"],
        }
    }

    fn implied(self) -> Option<Self> {
        match self {
            Self::FileUpload | Self::SharePoint => Some(Self::Files),
            Self::TaskEditing => Some(Self::Tasks),
            _ => None,
        }
    }

    fn bit(self) -> u16 {
        1 << self as u16
    }
}

/// The features that are on, with those that they imply.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Features(u16);

impl Features {
    pub fn all() -> Self {
        Feature::ALL.into_iter().collect()
    }

    /// Takes names, separated by spaces or commas.
    pub fn parse(text: &str) -> Result<Self, String> {
        let names = text.split(|c: char| c.is_whitespace() || c == ',');
        let names = names.filter(|name| !name.is_empty()).enumerate();
        names
            .map(|(index, name)| {
                let mut all = Feature::ALL.into_iter();
                all.find(|feature| feature.name().eq_ignore_ascii_case(name))
                    .ok_or_else(|| format!("has no feature's name as entry {}", index + 1))
            })
            .collect()
    }

    pub fn contains(self, feature: Feature) -> bool {
        self.0 & feature.bit() != 0
    }

    pub fn iter(self) -> impl Iterator<Item = Feature> {
        let all = Feature::ALL.into_iter();
        all.filter(move |feature| self.contains(*feature))
    }

    pub fn scopes(self) -> impl Iterator<Item = &'static str> {
        self.iter().flat_map(Feature::scopes).copied()
    }
}

impl FromIterator<Feature> for Features {
    fn from_iter<I: IntoIterator<Item = Feature>>(features: I) -> Self {
        let with_implied = |feature: Feature| feature.implied().into_iter().chain([feature]);
        let features = features.into_iter().flat_map(with_implied);
        Self(features.fold(0, |bits, feature| bits | feature.bit()))
    }
}

/// As [`Features::parse`] takes them.
impl std::fmt::Display for Features {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        let names: Vec<_> = self.iter().map(Feature::name).collect();
        formatter.write_str(&names.join(" "))
    }
}
