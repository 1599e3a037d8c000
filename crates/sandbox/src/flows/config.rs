//! The flows as an operator would list them in Dayboard's configuration.

use serde_json::json;

use super::catalog::{Ending, FLOWS, Field, Flow, Kind, Mode, workflow_id};
use super::dataverse::{COMPLETED, FAILED};
use crate::tenant::Tenant;
use crate::{ADMIN_ROLE, BACKEND_SCOPE, POWER_ENVIRONMENT_ID};

pub fn config(tenant: &Tenant) -> String {
    let origins = &tenant.flows.origins;
    let mut lines = vec![
        format!("flow_hosts = [{:?}]", origins.triggers),
        format!("flow_api_url = {:?}", tenant.origin),
        format!("dataverse_url = {:?}", origins.dataverse),
        format!("power_environment_id = {POWER_ENVIRONMENT_ID:?}"),
    ];
    for (index, flow) in FLOWS.iter().enumerate() {
        lines.extend([
            format!("\n[flows.{}]", flow.name),
            format!("title = {:?}", flow.title),
            format!("description = {:?}", flow.description),
            match flow.mode {
                Mode::NamedUsers => format!("audience = {{ roles = [{ADMIN_ROLE:?}] }}"),
                Mode::Tenant | Mode::Signed => "audience = { everyone = true }".into(),
            },
            if flow.is_discovered {
                format!("workflow_id = {:?}", workflow_id(index))
            } else {
                format!("url = {:?}", tenant.flows.trigger_url(index))
            },
            format!("input = {}", schema(flow)),
        ]);
        if flow.calls_backend {
            lines.push(format!("backend_scope = {BACKEND_SCOPE:?}"));
        }
        if flow.ending == Ending::Row {
            lines.push(format!(
                "row = {{ table = \"lark_requests\", id_field = \"requestId\", \
                 status_column = \"lark_status\", completed = [{COMPLETED}], failed = [{FAILED}], \
                 result_column = \"lark_result\", error_column = \"lark_error\" }}"
            ));
        }
    }
    lines.join("\n") + "\n"
}

fn schema(flow: &Flow) -> String {
    let required = flow.fields.iter().filter(|field| field.required);
    let required: Vec<_> = required.map(|field| field.name).collect();
    let properties: Vec<_> = flow.fields.iter().map(property).collect();
    format!(
        "{{ type = \"object\", required = {}, properties = {{ {} }} }}",
        json!(required),
        properties.join(", ")
    )
}

fn property(field: &Field) -> String {
    let rules = match field.kind {
        Kind::Text => r#"type = "string""#.into(),
        Kind::Email => r#"type = "string", format = "email""#.into(),
        Kind::Date => r#"type = "string", format = "date""#.into(),
        Kind::Count => r#"type = "integer", minimum = 1"#.into(),
        Kind::Amount => r#"type = "number", minimum = 0"#.into(),
        Kind::Flag => r#"type = "boolean""#.into(),
        Kind::OneOf(choices) => format!(r#"type = "string", enum = {}"#, json!(choices)),
    };
    format!("{} = {{ title = {:?}, {rules} }}", field.name, field.title)
}
