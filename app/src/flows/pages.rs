//! The pages under `/flows`, and the panel that a page and a dialog both show.

use dayboard_locale::DateStyle;

use super::{Form, Run, run, run_href};
use leptos::prelude::*;

use crate::{
    BadInput, Cx, Html, Params,
    app::{ALL_RUNS, FLOWS},
    components::{flow, role},
    html::maybe,
    links::Link,
    markup::Ticket,
    shell::{Card, Page, PageError, PageRequest},
    ui::{self, Icon, IconName, Skeleton},
};

pub enum Panel {
    Form(Form),
    Run {
        run: Run,
        consent_href: Option<String>,
    },
}

impl Panel {
    fn title(&self) -> String {
        match self {
            Self::Form(form) => form.flow.title.clone(),
            Self::Run { run, .. } => run.title.clone(),
        }
    }

    /// `ticket` leads to the templates of the button that was clicked. Without one, or once its
    /// page has been edited, those of the layers apply.
    async fn content(&self, cx: &Cx, ticket: Option<&[u8]>) -> Html {
        let (run, consent_href) = match self {
            Self::Form(form) => return form.view(cx).await,
            Self::Run { run, consent_href } => (run, consent_href.clone()),
        };
        let is_flow = |cx: &Cx| {
            cx.place
                .component()
                .is_some_and(|one| one.tag == flow::DECLARATION.tag)
        };
        let redeemed = ticket.and_then(|ticket| Some(Ticket::redeem(cx, ticket)?.0));
        let cx = redeemed
            .filter(is_flow)
            .unwrap_or_else(|| cx.child(&flow::DECLARATION, role::NONE));
        let content = cx.card(async |cx| run::view(&cx, run, consent_href).await);
        cx.graph.drive(content).await
    }

    /// For `islands/flow_dialog.rs`.
    pub async fn fragment(&self, cx: &Cx, ticket: Option<&[u8]>) -> Html {
        let content = self.content(cx, ticket).await;
        html! { <div data-flow-panel=self.title()>{content}</div> }
    }

    pub async fn for_page(&self, cx: &Cx) -> DrawnPanel {
        let sent = match self {
            Self::Form(_) => Html::default(),
            Self::Run { run, .. } => run::facts(run.input.as_object().into_iter().flatten()),
        };
        DrawnPanel {
            title: self.title(),
            content: self.fragment(cx, None).await,
            sent,
        }
    }
}

/// What the server loads for a flow's form or run. The answer to a post cannot be asked for
/// again, so nothing on this page waits.
pub struct DrawnPanel {
    title: String,
    content: Html,
    sent: Html,
}

#[component]
pub fn PanelPage() -> Result<impl IntoView, PageError> {
    let DrawnPanel {
        title,
        content,
        sent,
    } = PageRequest::current().data()?;
    let sent = (!sent.is_empty()).then(|| {
        view! {
            <section class="db-card db-flow">
                <h2>"What you sent"</h2>
                {sent}
            </section>
        }
    });
    Ok(view! {
        <Page title=title.clone()>
            <div class="db-page db-slim">
                <div class="db-page-title">
                    <h1>{title}</h1>
                    <a class="db-button" href=FLOWS.path>
                        "All flows"
                    </a>
                </div>
                <div class="db-card db-flow">{content} <p class="db-visually-hidden" role="status"></p></div>
                {sent}
            </div>
        </Page>
    })
}

/// One page of runs, newest first.
pub struct History {
    pub runs: Vec<Run>,
    /// From 1.
    pub page: u32,
    pub more: bool,
}

impl History {
    pub fn page_asked_for(params: &Params) -> Result<u32, BadInput> {
        Ok(params.paging(1)?.number as u32)
    }

    fn pager(&self, path: &'static str) -> Html {
        let to = |page: u32| Link::to(path).with("page", page).href();
        let newer = (self.page > 1).then(|| html! {
            <a class="db-button" rel="prev" href=to(self.page - 1)><Icon name=IconName::Previous /> "Newer"</a>
        });
        let older = self.more.then(|| html! {
            <a class="db-button" rel="next" href=to(self.page + 1)>"Older" <Icon name=IconName::Next /></a>
        });
        maybe((self.page > 1 || self.more).then(|| {
            html! { <nav class="db-pager" aria-label="Pages">{maybe(newer)} {maybe(older)}</nav> }
        }))
    }

    /// `describe` gives a row's first line.
    async fn list(self, cx: Cx, path: &'static str, describe: fn(&Run) -> Html) -> Html {
        if self.runs.is_empty() {
            let empty = html! {
                <ui::EmptyState icon=IconName::Clock title="No runs here" hint="A run is listed as soon as it starts." />
            };
            return html! { {empty} {self.pager(path)} };
        }
        let formats = cx.formats().await;
        let rows = self.runs.iter().map(|run| {
            let started = formats.instant(run.started_at, DateStyle::DateAndTime);
            html! { <li><div>{describe(run)} <p class="db-flow-hint">{started}</p></div> {run.state.badge()}</li> }
        });
        html! { <ul class="db-flow-list">{rows.collect::<Html>()}</ul> {self.pager(path)} }
    }
}

/// What the server loads for the list of flows.
pub struct OwnRuns {
    pub history: History,
    pub is_admin: bool,
}

#[component]
pub fn FlowsPage() -> Result<impl IntoView, PageError> {
    let OwnRuns { history, is_admin } = PageRequest::current().data()?;
    let describe = |run: &Run| html! { <a href=run_href(&run.id)>{run.title.clone()}</a> };
    let runs = move |cx| history.list(cx, FLOWS.path, describe);
    let all = is_admin.then(|| {
        view! {
            <a class="db-button" href=ALL_RUNS.path>
                "Everyone’s runs"
            </a>
        }
    });
    Ok(view! {
        <Page title="Flows">
            <div class="db-page db-narrow">
                <div class="db-page-title">
                    <h1>"Flows"</h1>
                    {all}
                </div>
                <Titled id="flows-available" title="Start a flow">
                    <Card shows="" fallback=|| view! { <Skeleton rows=3 /> } load=available />
                </Titled>
                <Titled id="flows-runs" title="Your runs">
                    <Card fallback=|| view! { <Skeleton rows=3 /> } load=runs />
                </Titled>
            </div>
        </Page>
    })
}

#[component]
pub fn AllRunsPage() -> Result<impl IntoView, PageError> {
    let history: History = PageRequest::current().data()?;
    let describe = |run: &Run| {
        html! {
            <p><strong>{run.title.clone()}</strong></p>
            <p><bdi>{run.caller_name.clone()}</bdi> " " <span class="db-quiet">{run.caller_username.clone()}</span></p>
        }
    };
    let runs = move |cx| history.list(cx, ALL_RUNS.path, describe);
    Ok(view! {
        <Page title="Everyone’s runs">
            <div class="db-page db-narrow">
                <div class="db-page-title">
                    <h1>"Everyone’s runs"</h1>
                    <a class="db-button" href=FLOWS.path>
                        "All flows"
                    </a>
                </div>
                <Titled id="flows-runs" title="Who ran what">
                    <Card fallback=|| view! { <Skeleton rows=6 /> } load=runs />
                </Titled>
            </div>
        </Page>
    })
}

#[component]
fn Titled(id: &'static str, title: &'static str, children: Children) -> impl IntoView {
    view! {
        <section class="db-card" aria-labelledby=id>
            <div class="db-card-title">
                <h2 id=id>{title}</h2>
            </div>
            {children()}
        </section>
    }
}

async fn available(cx: Cx) -> Html {
    let flows = cx.viewer.flows.all().await;
    if flows.is_empty() {
        return html! {
            <ui::EmptyState icon=IconName::Flow title="No flows for you"
                hint="Your IT team chooses who may run each flow." />
        };
    }
    let rows = flows.iter().map(|one| {
        let description = one.description.clone();
        let description = description.map(|text| html! { <p class="db-quiet">{text}</p> });
        let href = super::form_link(&one.name).href();
        html! { <li><div><a href=href>{one.title.clone()}</a> {maybe(description)}</div></li> }
    });
    html! { <ul class="db-flow-list">{rows.collect::<Html>()}</ul> }
}
