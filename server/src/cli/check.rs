use std::path::Path;

use anyhow::{Context, bail};
use dayboard_app::Severity;
use dayboard_config::{Config, Sources};

use crate::auth::redirect_uris;
use crate::features::site::{Builder, Files, Listing};

/// Reports on the settings and the site together, so that one round of edits fixes both.
pub fn run(sources: &Sources) -> anyhow::Result<()> {
    let config = Config::load_unless_site_alone(sources);
    if let Err(problems) = &config {
        eprintln!("{problems}");
    }
    let (folder, _) = Config::site_folder(sources);
    let site = folder.as_deref().map(check_site).transpose()?;

    let errors = site.as_ref().map_or(0, |site| site.errors);
    let config = match (config, errors) {
        (Ok(config), 0) => config,
        (Ok(_), _) => bail!("The site has {}.", count(errors, "error")),
        (Err(_), 0) => bail!("The settings need changes."),
        (Err(_), _) => bail!(
            "The settings need changes, and the site has {}.",
            count(errors, "error")
        ),
    };
    let mut rows = config.as_ref().map(understood).unwrap_or_default();
    let mut warnings = Vec::new();
    if let Some(config) = &config
        && let Some(files) = &config.http.tls
    {
        let identity = files.load()?;
        let (path, day) = (files.certificate.display(), identity.expires.strftime("%F"));
        rows.push(("TLS", format!("{path}, until {day}")));
        warnings = identity.warnings(&config.public_url);
    }
    rows.extend(site.map(|site| ("Site", site.summary)));
    for (label, value) in rows {
        println!("{label:<15}{value}");
    }
    if config.is_none() {
        println!("No tenant is set, so only the site was checked.");
    }
    if warnings.is_empty() {
        println!("No problems found.");
    }
    for warning in warnings {
        println!("Warning: {warning}");
    }
    Ok(())
}

struct CheckedSite {
    errors: usize,
    summary: String,
}

fn check_site(folder: &Path) -> anyhow::Result<CheckedSite> {
    let listing = Listing::of(folder).context("cannot read the site folder")?;
    let built = Builder::default().build(&Files::read(&listing));
    for diagnostic in &built.diagnostics {
        eprintln!("{diagnostic}\n");
    }
    let diagnostics = built.diagnostics.iter();
    let site = built.version.site;
    let pages = count(site.pages.len(), "page");
    let templates = count(site.templates.len(), "template file");
    Ok(CheckedSite {
        errors: diagnostics
            .filter(|one| one.severity != Severity::Note)
            .count(),
        summary: format!("{} ({pages}, {templates})", folder.display()),
    })
}

/// The settings as they were understood, without the secrets.
fn understood(config: &Config) -> Vec<(&'static str, String)> {
    let (idle, lifetime) = (config.sessions.idle, config.sessions.lifetime);
    let groups = config.admin_groups.iter();
    let groups: String = groups.flat_map(|id| [", group ", id]).collect();
    let personal = if config.personal_templates {
        "on"
    } else {
        "off"
    };
    let features = Some(config.features.to_string()).filter(|names| !names.is_empty());
    let features = features.unwrap_or_else(|| "none".into());
    let mut rows = vec![
        ("Tenant", config.tenant.clone()),
        ("Client ID", config.client_id.clone()),
        ("Credential", config.credential.to_string()),
        ("Authority", config.authority_host.to_string()),
        ("Graph", config.graph_url.to_string()),
        ("Features", features),
        ("Graph scopes", config.graph_scopes.join(" ")),
        ("Public URL", config.public_url.to_string()),
        ("Redirect URIs", redirect_uris(&config.public_url).join(" ")),
        ("Listen", config.listen.to_string()),
        ("Proxies", config.http.trusted_proxies.to_string()),
        ("Database", config.database().to_string()),
        ("Sessions", format!("{idle:#} idle, {lifetime:#} at most")),
        ("Admins", format!("role {}{groups}", config.admin_role)),
        ("Own templates", personal.to_owned()),
    ];
    let embed = &config.embed;
    let hosts = Vec::from_iter(embed.hosts.iter().map(|host| host.slug())).join(" ");
    rows.push((
        "Hosts",
        if hosts.is_empty() {
            "none".into()
        } else {
            hosts
        },
    ));
    for &host in &embed.hosts {
        rows.push((
            host.name(),
            format!("framed by {}", embed.ancestors(host).join(" ")),
        ));
    }
    let flows = &config.flows;
    if !flows.all.is_empty() {
        rows.push(("Flow hosts", flows.hosts.to_string()));
        rows.push(("Flow audience", flows.audience.to_string()));
    }
    for flow in flows.all.values() {
        let (name, trigger, audience) = (&flow.name, &flow.trigger, &flow.audience);
        rows.push(("Flow", format!("{name}: {trigger}, for {audience}")));
    }
    rows
}

fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
