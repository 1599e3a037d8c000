use dayboard_config::{Config, Sources};
use dayboard_sandbox::{CLIENT_ID, TENANT_ID};

use crate::tools::support::written;

fn load(more: &str) -> Result<Config, String> {
    let folder = tempfile::tempdir().unwrap();
    let text = format!(
        "tenant_id = '{TENANT_ID}'\nclient_id = '{CLIENT_ID}'\nclient_secret = 'unused'\n\
         public_url = 'https://day.example'\n{more}"
    );
    let sources = Sources {
        file: Some(written(folder.path(), "dayboard.toml", text).into()),
        ..Sources::default()
    };
    Config::load(&sources).map_err(|problems| problems.to_string())
}

#[test]
fn a_limit_is_a_number_or_off() {
    let file = "user_rate_limit = 50\naddress_rate_limit = 'Off'\nmax_requests = '7'\n\
                renders_per_user = 'off'\ntrusted_proxies = ['::1', '10.0.0.0/8']";
    let http = load(file).unwrap().http;
    assert_eq!(http.user_rate_limit.unwrap().get(), 50);
    assert_eq!(http.max_requests.unwrap().get(), 7);
    assert_eq!(
        (http.address_rate_limit, http.renders_per_user),
        (None, None)
    );
    assert_eq!(http.trusted_proxies.to_string(), "::1/128 10.0.0.0/8");
}

#[test]
fn a_wrong_value_is_named_with_its_fix() {
    for (line, expected) in [
        ("user_rate_limit = 0", "neither off nor a whole number"),
        ("max_requests = -1", "such as 2048, or off"),
        ("request_timeout = '0s'", "is shorter than a second"),
        ("shutdown_delay = '10'", "is not a length of time"),
        ("log_format = 'xml'", "Use text or json"),
        ("trusted_proxies = '::/0'", "would let clients choose"),
        (
            "metrics_listen = '0.0.0.0:3000'",
            "DAYBOARD_LISTEN has already",
        ),
    ] {
        let problems = load(line).unwrap_err();
        assert!(problems.contains(expected), "{problems}");
    }
}
