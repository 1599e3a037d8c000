//! The XML manifests of the Office and Outlook add-ins. Their schemas fix the order of elements.

use std::fmt::Display;

use url::Url;

use super::host_app::{HostApp, NAME, SUMMARY, app_id_uri};
use super::xml::{Element, element, empty, text};
use crate::http::icons;

const SCHEMAS: &str = "http://schemas.microsoft.com/office";
const BUTTON_ICON_SIZES: [u32; 3] = [16, 32, 80];
/// Word, Excel and PowerPoint.
const OFFICE_HOSTS: [&str; 3] = ["Document", "Workbook", "Presentation"];
/// The first set with `ItemChanged`, which a pinned pane needs.
const MAILBOX_SET: &str = "1.5";

pub fn office(app: &HostApp) -> Element {
    let hosts = OFFICE_HOSTS.map(|name| {
        let action = [text("TaskpaneId", NAME), resource("SourceLocation", "Pane")];
        let surface = surface("PrimaryCommandSurface", "TabHome", action);
        element("Host", [element("DesktopFormFactor", [surface])]).with("xsi:type", name)
    });
    let parts = [element("Hosts", hosts), resources(app), sign_on(app)];
    let rest = [
        host_names(&OFFICE_HOSTS),
        element("DefaultSettings", [value("SourceLocation", &app.address)]),
        text("Permissions", "Restricted"),
        overrides("taskpaneappversionoverrides", "V1_0", parts),
    ];
    office_app(app, "TaskPaneApp", [32, 64], rest)
}

pub fn outlook(app: &HostApp) -> Element {
    // Sign-on and pinning exist only in the newer overrides, which must be inside the older.
    let newer = mail_commands(app, true).into_iter().chain([sign_on(app)]);
    let newer = overrides("mailappversionoverrides/1.1", "V1_1", newer);
    let older = mail_commands(app, false).into_iter().chain([newer]);

    let set = empty("Set")
        .with("Name", "Mailbox")
        .with("MinVersion", "1.1");
    let pane = [
        value("SourceLocation", &app.address),
        text("RequestedHeight", 450),
    ];
    let form = element("Form", [element("DesktopSettings", pane)]).with("xsi:type", "ItemRead");
    let rules = ["Message", "Appointment"].map(|item| {
        let rule = empty("Rule").with("xsi:type", "ItemIs");
        rule.with("ItemType", item).with("FormType", "Read")
    });
    let rest = [
        host_names(&["Mailbox"]),
        element("Requirements", [element("Sets", [set])]),
        element("FormSettings", [form]),
        // The least that shows an item's sender and recipients.
        text("Permissions", "ReadItem"),
        element("Rule", rules)
            .with("xsi:type", "RuleCollection")
            .with("Mode", "Or"),
        overrides("mailappversionoverrides", "V1_0", older),
    ];
    office_app(app, "MailApp", [64, 128], rest)
}

fn office_app(
    app: &HostApp,
    kind: &str,
    [icon_size, large_icon_size]: [u32; 2],
    rest: impl IntoIterator<Item = Element>,
) -> Element {
    let config = app.config;
    let domains = [&config.public_url, &config.authority_host];
    let domains = domains.map(|url| text("AppDomain", url.origin().ascii_serialization()));
    let start = [
        text("Id", &app.id),
        text("Version", app.version),
        text("ProviderName", NAME),
        text("DefaultLocale", "en-US"),
        value("DisplayName", NAME),
        value("Description", SUMMARY),
        value("IconUrl", icon(app, icon_size)),
        value("HighResolutionIconUrl", icon(app, large_icon_size)),
        value("SupportUrl", &config.public_url),
        element("AppDomains", domains),
    ];
    element("OfficeApp", start.into_iter().chain(rest))
        .with("xmlns", format!("{SCHEMAS}/appforoffice/1.1"))
        .with("xmlns:bt", format!("{SCHEMAS}/officeappbasictypes/1.0"))
        .with("xmlns:xsi", "http://www.w3.org/2001/XMLSchema-instance")
        .with("xsi:type", kind)
}

fn host_names(names: &[&str]) -> Element {
    element(
        "Hosts",
        names.iter().map(|name| empty("Host").with("Name", name)),
    )
}

fn overrides(schema: &str, version: &str, parts: impl IntoIterator<Item = Element>) -> Element {
    element("VersionOverrides", parts)
        .with("xmlns", format!("{SCHEMAS}/{schema}"))
        .with("xsi:type", format!("VersionOverrides{version}"))
}

fn mail_commands(app: &HostApp, can_pin: bool) -> [Element; 3] {
    let sets = element("bt:Sets", [empty("bt:Set").with("Name", "Mailbox")]);
    let pane = || resource("SourceLocation", "Pane");
    let pinning = can_pin.then(|| text("SupportsPinning", true));
    let surfaces = [
        surface(
            "MessageReadCommandSurface",
            "TabDefault",
            [pane()].into_iter().chain(pinning),
        ),
        surface("AppointmentAttendeeCommandSurface", "TabDefault", [pane()]),
    ];
    let host = element("Host", [element("DesktopFormFactor", surfaces)]);
    [
        element(
            "Requirements",
            [sets.with("DefaultMinVersion", MAILBOX_SET)],
        ),
        element("Hosts", [host.with("xsi:type", "MailHost")]),
        resources(app),
    ]
}

/// A place on the ribbon, with one button that opens the pane.
fn surface(kind: &str, tab: &str, action: impl IntoIterator<Item = Element>) -> Element {
    let images = BUTTON_ICON_SIZES
        .map(|size| resource("bt:Image", &format!("Icon{size}")).with("size", size));
    let tip = [
        resource("Title", "Name"),
        resource("Description", "Summary"),
    ];
    let button = [
        resource("Label", "Name"),
        element("Supertip", tip),
        element("Icon", images.clone()),
        element("Action", action).with("xsi:type", "ShowTaskpane"),
    ];
    let button = element("Control", button).with("xsi:type", "Button");
    let mut group = vec![resource("Label", "Name")];
    // Only Office's groups have an icon, and they must.
    group.extend((kind == "PrimaryCommandSurface").then(|| element("Icon", images)));
    group.push(button.with("id", format!("{kind}.Open")));
    let group = element("Group", group).with("id", format!("{kind}.Group"));
    let tab = element("OfficeTab", [group]).with("id", tab);
    element("ExtensionPoint", [tab]).with("xsi:type", kind)
}

fn resources(app: &HostApp) -> Element {
    let images = BUTTON_ICON_SIZES
        .map(|size| value("bt:Image", icon(app, size)).with("id", format!("Icon{size}")));
    let lists = [
        element("bt:Images", images),
        element(
            "bt:Urls",
            [value("bt:Url", &app.address).with("id", "Pane")],
        ),
        element(
            "bt:ShortStrings",
            [value("bt:String", NAME).with("id", "Name")],
        ),
        element(
            "bt:LongStrings",
            [value("bt:String", SUMMARY).with("id", "Summary")],
        ),
    ];
    element("Resources", lists)
}

/// An administrator who deploys the add-in is asked to consent to the scopes.
fn sign_on(app: &HostApp) -> Element {
    let graph = app.config.graph_scopes.iter().map(String::as_str);
    let scopes = ["openid", "profile", "offline_access"]
        .into_iter()
        .chain(graph);
    let parts = [
        text("Id", &app.config.client_id),
        text("Resource", app_id_uri(app.config)),
        element("Scopes", scopes.map(|scope| text("Scope", scope))),
    ];
    element("WebApplicationInfo", parts)
}

fn icon(app: &HostApp, size: u32) -> Url {
    app.config.public_address(&icons::path(size))
}

fn value(name: &'static str, value: impl Display) -> Element {
    empty(name).with("DefaultValue", value)
}

fn resource(name: &'static str, id: &str) -> Element {
    empty(name).with("resid", id)
}
