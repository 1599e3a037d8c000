//! Renders one page with no tenant. The Graph client still talks HTTP, to a server on loopback.

mod account;
mod replies;
mod sandbox_user;

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, bail};
use clap::Args;
use dayboard_app::{Cx, Deployment, Feature, Features, RequestContext, pages};
use dayboard_config::Config;
use dayboard_locale::{Locale, find_zone};
use dayboard_sandbox::MAYA_UPN;
use jiff::tz::TimeZone;
use jiff::{Timestamp, civil};

use self::replies::Replies;
use super::SiteArgs;
use crate::features::site::{Builder, Files, Listing};

#[derive(Args)]
pub struct RenderArgs {
    /// An HTML file, or the name of a page in the site
    page: PathBuf,
    /// Answer Graph calls from this JSON object of paths and bodies; any other path is 404
    #[arg(long, value_name = "FILE")]
    replies: Option<PathBuf>,
    /// Whose page it is, in the fictional company [default: maya.lindqvist]
    #[arg(long, value_name = "UPN", conflicts_with = "replies")]
    user: Option<String>,
    /// An IANA or Windows name [default: the user's; with --replies, UTC]
    #[arg(long, value_name = "ZONE", value_parser = parse_zone)]
    time_zone: Option<TimeZone>,
    /// A language tag [default: en-US]
    #[arg(long, value_name = "TAG", value_parser = parse_locale)]
    locale: Option<Locale>,
    /// The current time, such as 2031-03-03T09:00Z; without an offset, in --time-zone or UTC
    #[arg(long, value_name = "TIME")]
    now: Option<String>,
    #[command(flatten)]
    site: SiteArgs,
}

pub async fn run(args: RenderArgs) -> anyhow::Result<()> {
    let now = match &args.now {
        Some(text) => parse_now(text, args.time_zone.clone().unwrap_or(TimeZone::UTC))?,
        None => Timestamp::now(),
    };
    let (folder, problems) = Config::site_folder(&args.site.sources());
    let mut files = match problems.or(folder)? {
        Some(folder) => Files::read(&Listing::of(&folder).context("cannot read the site folder")?),
        None => Files::default(),
    };
    let name = find_page(&args.page, &mut files)?;
    files.keep_only_page(&name);
    let built = Builder::default().build(&files);
    for diagnostic in &built.diagnostics {
        eprintln!("{diagnostic}\n");
    }
    let site = built.version.site;
    let page = site.pages.get(&name).context("the page was not compiled")?;

    let account = match &args.replies {
        Some(path) => Replies::read(path)?.serve().await?,
        None => sandbox_user::sign_in(args.user.as_deref().unwrap_or(MAYA_UPN), now).await?,
    };
    let mut viewer = account.viewer.clone();
    viewer.preferences.chosen_zone = args.time_zone.or(args.replies.map(|_| TimeZone::UTC));
    viewer.preferences.chosen_locale = args.locale;
    let deployment = Deployment {
        features: features(),
        ..Deployment::default()
    };
    let request = RequestContext {
        viewer,
        deployment: deployment.into(),
        site: site.clone(),
        now,
        address: "/".into(),
    };
    let cx = Cx::new(request, account.loader()?, None);
    let html = pages::render_alone(&cx, &page.document).await;
    match writeln!(io::stdout(), "{html}") {
        // The reader, such as `head`, has all it wants.
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        written => written.context("cannot print the page"),
    }
}

/// Those that read. A printed page has nowhere to post a form to.
fn features() -> Features {
    use Feature::{Channels, SharePoint, Tasks, Taxonomy};
    Features::from_iter([SharePoint, Tasks, Channels, Taxonomy])
}

/// Returns the page's name in `files`.
fn find_page(wanted: &Path, files: &mut Files) -> anyhow::Result<String> {
    if wanted.exists() && !wanted.is_dir() {
        return Ok(files.add_page(wanted));
    }
    let name = wanted.to_string_lossy().to_lowercase();
    let name = name.trim_start_matches("/p/").trim_start_matches("pages/");
    let name = name.trim_end_matches(".html");
    let (names, wanted): (Vec<_>, _) = (files.page_names().collect(), wanted.display());
    if names.contains(&name) {
        Ok(name.to_owned())
    } else if names.is_empty() {
        bail!("{wanted} is not a file. Name an HTML file, or a page of the folder given as --site.")
    } else {
        bail!(
            "{wanted} is neither a file nor a page of the site, which has: {}",
            names.join(", ")
        )
    }
}

fn parse_zone(name: &str) -> Result<TimeZone, &'static str> {
    find_zone(name).ok_or("use a name such as Europe/Berlin or \"Pacific Standard Time\"")
}

fn parse_locale(tag: &str) -> Result<Locale, &'static str> {
    Locale::parse(tag).ok_or("use a language tag such as en-GB or de")
}

fn parse_now(text: &str, zone: TimeZone) -> anyhow::Result<Timestamp> {
    let text = text.trim();
    let on_the_wall = |_| zone.to_timestamp(text.parse::<civil::DateTime>()?);
    text.parse().or_else(on_the_wall).ok().with_context(|| {
        format!(
            "--now {text} is not a time. Write it as 2031-03-03T09:00Z or \"2031-03-03 09:00\"."
        )
    })
}
