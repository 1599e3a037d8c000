//! Who may run which flow.

use std::collections::HashSet;

use dayboard_app::flows::Flow;
use dayboard_config::Config;
use dayboard_config::flows::{Audience, FlowConfig};
use dayboard_graph::Graph;

use super::{Membership, SignedIn};

/// The flows to offer on a page. Graph is asked only if a group decides, and not waited for long.
pub async fn available(config: &Config, graph: &Graph, user: &SignedIn) -> Vec<Flow> {
    let flows = &config.flows.all;
    let needs_groups = flows.values().any(|one| groups_decide(&one.audience, user));
    let mut groups = Default::default();
    if needs_groups {
        groups = Membership::look_up(graph, user).in_time_for_a_page().await;
    }
    flows
        .values()
        .filter(|flow| is_named(&flow.audience, user) || holds_any(&flow.audience, &groups))
        .map(|flow| offer(flow))
        .collect()
}

/// What a page may know of a flow.
pub fn offer(flow: &FlowConfig) -> Flow {
    Flow {
        name: flow.name.clone(),
        title: flow.title.clone(),
        description: flow.description.clone(),
        input: flow.input.clone(),
    }
}

pub async fn includes(graph: &Graph, audience: &Audience, user: &SignedIn) -> bool {
    if groups_decide(audience, user) {
        let groups = Membership::look_up(graph, user).however_late().await;
        return holds_any(audience, &groups);
    }
    is_named(audience, user)
}

fn groups_decide(audience: &Audience, user: &SignedIn) -> bool {
    !audience.groups.is_empty() && !is_named(audience, user)
}

fn is_named(audience: &Audience, user: &SignedIn) -> bool {
    audience.everyone
        || audience.users.contains(&user.key.object_id)
        || audience.roles.iter().any(|role| user.roles.contains(role))
}

fn holds_any(audience: &Audience, groups: &HashSet<String>) -> bool {
    audience.groups.iter().any(|id| groups.contains(id))
}
