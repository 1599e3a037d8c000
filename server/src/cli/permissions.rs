//! The delegated Graph permissions that Dayboard knows.

pub struct Permission {
    pub name: &'static str,
    /// The same in every tenant. An application permission of the same name has another.
    pub id: &'static str,
    pub used_for: &'static str,
}

pub fn named(name: &str) -> Option<&'static Permission> {
    ALL.iter().find(|one| one.name.eq_ignore_ascii_case(name))
}

macro_rules! permissions {
    ($($name:literal, $id:literal, $used_for:literal;)*) => {
        &[$(Permission { name: $name, id: $id, used_for: $used_for }),*]
    };
}

const ALL: &[Permission] = permissions! {
    "openid", "37f7f235-527c-4136-accd-4a02d197296e", "sign-in";
    "profile", "14dad69e-099b-42c9-810b-d002981feec1", "sign-in";
    "offline_access", "7427e0e9-2fba-42fe-b0c0-848c9e6a8182", "staying signed in";
    "User.Read", "e1fe6dd8-ba31-4d61-89e7-88639da4683d", "the person's own profile";
    "User.ReadBasic.All", "b340eb25-3456-403f-be2f-af7a0d370277", "colleagues' names and photos";
    "User.Read.All", "a154be20-db9c-4678-8ab7-66f6cc099a59", "full profiles in person cards";
    "Presence.Read.All", "9c7a330d-35b3-4aa1-963d-cb2b9f927841", "presence";
    "People.Read", "ba47897c-39ec-4d83-8086-ee8256fa737d", "the people card";
    "People.Read.All", "b89f9189-71a5-4e70-b041-9887f0bc7e4a", "whom a colleague works with";
    "Mail.Read", "570282fd-fa5c-430d-a7fd-fc8dc98a9dca", "the mail card";
    "Calendars.Read", "465a38f9-76ea-45b9-9f34-9e8b0d4b0b42", "the agenda card";
    "MailboxSettings.Read", "87f447af-9fa4-4c32-9dfa-4a57a73d18ce", "the mailbox's time zone";
    "GroupMember.Read.All", "bc024368-1153-4739-b217-4326f2e966d0", "groups and their members";
    "Group.Read.All", "5f8c59db-677d-491f-a6b8-5f174b11ec1d", "a group's agenda";
    "Files.Read", "10465720-29dd-4523-a11a-6a75c743c9d9", "the person's files";
    "Files.ReadWrite", "5c28f0bf-8a70-41f1-8ab2-9032436ddb65", "uploading files";
    "Files.Read.All", "df85f4d6-205c-4ac5-a5ea-6bf408dba283", "files in other drives";
    "Sites.Read.All", "205e70e5-aba6-4c52-a976-6d2d46c48043", "SharePoint sites and file search";
    "Tasks.Read", "f45671fb-e0fe-4b4b-be20-3d3ce43f1bcb", "To Do and Planner";
    "Tasks.ReadWrite", "2219042f-cab5-40cc-b0d2-16b1540b4c5f", "changing tasks";
    "Team.ReadBasic.All", "485be79e-c497-4b35-9400-0e3fa7f2a5d4", "teams in the channel picker";
    "Channel.ReadBasic.All", "9d8982ae-4365-4f57-95e9-d6032a4c0b87", "the channel picker";
    "TermStore.Read.All", "297f747b-0005-475b-8fef-c890f5152b38", "the taxonomy picker";
    "Calendars.ReadWrite", "1ec239c2-d7c9-4623-a91a-a9775856bb36", "answering invitations";
    "Mail.ReadWrite", "024d486e-b451-40bb-833d-3e66d98c5c73", "marking mail as read";
    "Mail.Send", "e383f46e-2787-4529-855e-0e479a3ffac0", "sending mail";
    "Chat.Create", "38826093-1258-4dea-98f0-00003be2b8d0", "starting a chat";
    "ChatMessage.Send", "116b7235-7cc6-461e-b163-8e55691d839e", "sending a chat message";
};
