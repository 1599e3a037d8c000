//! The names and ids that are the same in every sandbox.

pub const TENANT_ID: &str = "7a1c5e90-3b64-4d2f-9c18-5e0d6b2a4f71";
pub const TENANT_DOMAIN: &str = "larkspur.example";
pub const CLIENT_ID: &str = "d4b0a7c2-81f5-4e39-b6a0-2c9e7f13d508";
/// Works only when URL-encoded, as real secrets often do.
pub const CLIENT_SECRET: &str = "sandbox~not+a/real=secret&50%";

/// The app role that Maya has, and nobody else.
pub const ADMIN_ROLE: &str = "Dayboard.Admin";

/// The app role in app-only tokens for the app's own API.
pub const APP_ONLY_ROLE: &str = "Dayboard.Automation";
/// The `oid` of app-only tokens.
pub const SERVICE_PRINCIPAL_ID: &str = "33333333-0000-4000-8000-000000000001";

/// A second tenant, which the app serves when it is multi-tenant.
pub const OTHER_TENANT_ID: &str = "c52e8f14-6a07-4b93-8d5c-91b3e7a0f268";
pub const OTHER_TENANT_DOMAIN: &str = "tamarack.example";
/// Noor Visser, the second tenant's only user.
pub const OTHER_UPN: &str = "noor.visser@tamarack.example";
pub const OTHER_ID: &str = "22222222-0000-4000-8000-000000000001";

/// The main demo account, with a manager chain and direct reports.
pub const MAYA_UPN: &str = "maya.lindqvist@larkspur.example";
pub const MAYA_ID: &str = "11111111-0000-4000-8000-000000000001";
/// Has an apostrophe in her address, and hostile content in her inbox and agenda.
pub const SIOBHAN_UPN: &str = "siobhan.o'neil@larkspur.example";
pub const SIOBHAN_ID: &str = "11111111-0000-4000-8000-000000000002";
/// 田中 陽子, whose mailbox has an IANA time zone.
pub const YOKO_UPN: &str = "yoko.tanaka@larkspur.example";
pub const YOKO_ID: &str = "11111111-0000-4000-8000-000000000003";
/// ليلى حداد, whose mailbox has no time zone and whose photo has no fixed sizes.
pub const LAYLA_UPN: &str = "layla.haddad@larkspur.example";
pub const LAYLA_ID: &str = "11111111-0000-4000-8000-000000000004";
/// Has no mailbox, mail address or photo.
pub const SAM_UPN: &str = "sam.okafor@larkspur.example";
pub const SAM_ID: &str = "11111111-0000-4000-8000-000000000005";
/// A guest, who gets an empty 401 from mailbox endpoints.
pub const PRIYA_UPN: &str = "priya.raman_kestrel-labs.example#EXT#@larkspur.example";
pub const PRIYA_ID: &str = "11111111-0000-4000-8000-000000000006";
/// Has a mail address, [`KASIA_MAIL`], that is not her UPN. She is in more than 200 groups.
pub const KASIA_UPN: &str = "knowak@larkspur.example";
pub const KASIA_MAIL: &str = "kasia.nowak@larkspur.example";
pub const KASIA_ID: &str = "11111111-0000-4000-8000-000000000007";
/// Starts with `$`, so it cannot be a path segment.
pub const KIOSK_UPN: &str = "$lab.kiosk@larkspur.example";
pub const KIOSK_ID: &str = "11111111-0000-4000-8000-000000000008";

/// "Aurora launch team": exactly 50 users.
pub const GROUP_OF_50_ID: &str = "99999999-0000-4000-8000-000000000001";
/// "All Larkspur and partners": exactly 2,000 users.
pub const GROUP_OF_2000_ID: &str = "99999999-0000-4000-8000-000000000002";
/// "Prototype lab": users, a nested group, devices and a contact.
pub const MIXED_GROUP_ID: &str = "99999999-0000-4000-8000-000000000003";
/// "Product": its head and the groups of its teams, so Maya is a member only by nesting.
pub const NESTED_GROUP_ID: &str = "99999999-0000-4000-8000-000000000004";
/// "Test rig operators": holds the groups that put Kasia, its only user, in more than 200.
pub const GROUP_OF_GROUPS_ID: &str = "99999999-0000-4000-8000-000000000005";

/// "Aurora launch", a Planner plan of the group of 50.
pub const LAUNCH_PLAN_ID: &str = "AuroraPlan-Launch_0000000001";

/// The `aud` that triggers demand, trailing slash and all.
pub const FLOW_AUDIENCE: &str = "https://service.flow.microsoft.com/";
pub const POWER_ENVIRONMENT_ID: &str = "e3f1a6b8-52c7-4d90-a41e-7b08c9d2f635";
/// The fictional inventory API that a flow calls as the user.
pub const BACKEND_API: &str = "api://inventory.larkspur.example";
pub const BACKEND_SCOPE: &str = "api://inventory.larkspur.example/Orders.Write";
/// Azure API Connections, the client behind a custom connector's on-behalf-of login.
pub const CONNECTOR_CLIENT_ID: &str = "fe053c5f-3692-4f14-aef2-ee34fc081cae";
