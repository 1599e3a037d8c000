use std::fs;

use secrecy::ExposeSecret;
use tempfile::TempDir;

use crate::*;

const GUID: &str = "c4a9e6b1-0d37-4f82-b5c6-19e7a2d8f043";
const FILE: &str = r#"tenant_id = "day.example"
client_id = "c4a9e6b1-0d37-4f82-b5c6-19e7a2d8f043"
client_secret = "from-config"
public_url = "https://day.example"
"#;

fn sources(file: &str, environment: &[(&str, &str)]) -> (TempDir, Sources) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("dayboard.toml");
    fs::write(&path, file).unwrap();
    let sources = Sources {
        file: Some(path),
        environment: environment
            .iter()
            .map(|&(k, v)| (k.into(), v.into()))
            .collect(),
        ..Sources::default()
    };
    (folder, sources)
}

fn secret_of(config: &Config) -> &str {
    match &config.credential {
        Credential::Secret(secret) => secret.expose_secret(),
        other => panic!("{other:?} is no secret"),
    }
}

fn problems(file: &str, environment: &[(&str, &str)]) -> String {
    let (folder, sources) = sources(file, environment);
    let text = Config::load(&sources).unwrap_err().to_string();
    text.replace(&folder.path().join("").display().to_string(), "")
}

#[test]
fn flags_beat_the_environment_which_beats_the_file() {
    let file =
        format!("{FILE}listen = '127.0.0.1:1'\nsession_idle = '1h'\nsession_lifetime = '2d'");
    let environment = [
        ("DAYBOARD_LISTEN", "127.0.0.1:2"),
        ("DAYBOARD_SESSION_IDLE", "30 minutes"),
        ("DAYBOARD_SESSION_LIFETIME", " "),
    ];
    let (_folder, mut sources) = sources(&file, &environment);
    sources.flags.push((LISTEN, "localhost:3".into()));
    let config = Config::load(&sources).unwrap();
    assert_eq!(config.listen.port(), 3);
    assert_eq!(config.sessions.idle.as_mins(), 30);
    assert_eq!(config.sessions.lifetime.as_hours(), 48);
}

#[test]
fn values_are_taken_as_people_paste_them() {
    let environment = [
        ("AZURE_TENANT_ID", "{C4A9E6B1-0D37-4F82-B5C6-19E7A2D8F043}"),
        ("AZURE_CLIENT_ID", " C4A9E6B1-0D37-4F82-B5C6-19E7A2D8F043\r"),
        ("AZURE_CLIENT_SECRET", "\"0123\" "),
        ("AZURE_AUTHORITY_HOST", "login.example/"),
        ("DAYBOARD_PUBLIC_URL", "HTTPS://Day.Example:443//"),
        ("DAYBOARD_GRAPH_SCOPES", "User.Read, Mail.Read"),
    ];
    let (_folder, sources) = sources("", &environment);
    let config = Config::load(&sources).unwrap();
    assert_eq!((&*config.tenant, &*config.client_id), (GUID, GUID));
    assert_eq!(secret_of(&config), "0123");
    assert_eq!(config.authority_host.as_str(), "https://login.example/");
    assert_eq!(config.public_url.as_str(), "https://day.example/");
    assert_eq!(config.graph_scopes, ["User.Read", "Mail.Read"]);
}

#[test]
fn scopes_may_be_a_list_in_the_file() {
    let (_folder, sources) = sources(&format!("{FILE}graph_scopes = ['User.Read', 'A.B']"), &[]);
    assert_eq!(
        Config::load(&sources).unwrap().graph_scopes,
        ["User.Read", "A.B"]
    );
}

#[test]
fn paths_in_the_file_start_from_its_folder() {
    let file = FILE.replace(
        "client_secret = \"from-config\"",
        "client_secret_file = 'secret'",
    );
    let (folder, sources) = sources(&format!("{file}data_dir = 'kept'"), &[]);
    fs::write(folder.path().join("secret"), "\u{feff}from-file\r\n").unwrap();
    let config = Config::load(&sources).unwrap();
    assert_eq!(secret_of(&config), "from-file");
    assert_eq!(config.data_dir, folder.path().join("kept"));
}

#[test]
fn a_secret_comes_from_the_stronger_source_and_a_tie_is_refused() {
    let file = format!("{FILE}client_secret_file = 'absent'");
    assert!(problems(&file, &[]).contains("Remove one of them"));
    let (_folder, sources) = sources(&file, &[("AZURE_CLIENT_SECRET", "from-environment")]);
    let config = Config::load(&sources).unwrap();
    assert_eq!(secret_of(&config), "from-environment");
}

#[test]
fn problems_in_the_file_have_their_places() {
    let file = format!("{FILE}# listen\n  listen = 3000\nDATA-DIR = 'x'\n[colours]\naccent = 1");
    let report = problems(&file, &[]);
    for expected in [
        "dayboard.toml:6:3: listen is not text in quotes. Use an IP address",
        "dayboard.toml:7:1: DATA-DIR is not a setting. Did you mean data_dir?",
        "dayboard.toml:8:2: colours is not a setting. Remove it",
    ] {
        assert!(report.contains(expected), "{report}");
    }
}

#[test]
fn a_syntax_error_is_placed_without_quoting_the_line() {
    let report = problems("# Malmö\nclient_secret = hunter2\n", &[]);
    assert!(
        report.starts_with("dayboard.toml:2:17: not valid TOML"),
        "{report}"
    );
    assert!(!report.contains("hunter2") && !report.contains("is not set"));
}

#[test]
fn pasted_lookalike_characters_are_named() {
    assert!(problems("listen =\u{a0}'x'", &[]).contains("no-break space"));
    assert!(problems("listen = “x”", &[]).contains("curly quotes"));
}

#[test]
fn each_malformed_value_is_named_with_its_fault_and_fix() {
    for (setting, value, fault) in [
        (TENANT_ID, "Common", "DAYBOARD_ALLOWED_TENANTS lists none"),
        (TENANT_ID, "consumers", "needs work accounts"),
        (
            ALLOWED_TENANTS,
            dayboard_sandbox::TENANT_ID,
            "names one tenant",
        ),
        (ALLOWED_ROLES, ",", "empty list"),
        (ALLOWED_GROUPS, "Sales", "no GUID"),
        (TENANT_ID, "../other", "neither a GUID nor a domain"),
        (CLIENT_ID, "my-app", "not a GUID"),
        (CLIENT_SECRET, "one\ntwo", "more than one line"),
        (CLIENT_SECRET_FILE, "no-such-file", "cannot be read"),
        (CLIENT_CERTIFICATE_PATH, "app.pem", "cannot be read"),
        (CLIENT_CERTIFICATE_PATH, "-----BEGIN X", "not its path"),
        (CLOUD, "mars", "not the name of a cloud"),
        (FEDERATED_TOKEN_FILE, "token", "cannot be read"),
        (AUTHORITY_HOST, "http://login.example", "plain http"),
        (GRAPH_URL, "https://graph.example/v1.0", "has a path"),
        (GRAPH_SCOPES, "User.Read .default", "entry 2"),
        (GRAPH_TIMEOUT, "15", "not a length of time"),
        (GRAPH_TIMEOUT, "-1s", "100 ms and 30 seconds"),
        (CACHE_SIZE, "128", "not a size"),
        (CACHE_SIZE, "99999999999999GB", "1 MB and 64 GB"),
        (GRAPH_SCOPES, "Mail.Read", "lacks User.Read"),
        (PUBLIC_URL, "localhost:3000", "starts with https://"),
        (PUBLIC_URL, "http://localhost.example", "plain http"),
        (PUBLIC_URL, "https://me:pw@day.example", "password"),
        (LISTEN, "3000", "not an address with a port"),
        (DATA_DIR, "Cargo.toml", "names a file"),
        (DATABASE_URL, "mysql://db.example/day", "not a PostgreSQL"),
        (SECRET_KEY, "short", "shorter than 32"),
        (SECRET_KEY_FILE, "no-such-file", "cannot be read"),
        (ADMIN_ROLE, "Dayboard admin", "holds a space"),
        (ADMIN_GROUPS, "Sales", "no GUID as entry 1"),
        (PERSONAL_TEMPLATES, "maybe", "neither on nor off"),
        (ALLOWED_PATHS, "/me/**/mail", "no path pattern"),
        (SESSION_IDLE, "30", "not a length of time"),
        (SESSION_LIFETIME, "91d", "90 days"),
    ] {
        let report = problems(FILE, &[(setting.variable, value)]);
        assert!(report.starts_with(setting.variable), "{report}");
        assert!(
            report.contains(fault) && report.ends_with(setting.fix),
            "{report}"
        );
        assert_eq!(report.lines().count(), 1, "{report}");
    }
}

#[test]
fn the_file_may_give_lists_as_arrays_and_a_switch_as_a_boolean() {
    let group = GUID.to_uppercase();
    let file =
        format!("{FILE}admin_groups = ['{group}']\nallowed_paths = []\npersonal_templates = false");
    let (_folder, sources) = sources(&file, &[]);
    let config = Config::load(&sources).unwrap();
    assert_eq!(config.admin_groups, [GUID]);
    assert!(!config.personal_templates && !config.allowed_paths.allows("/me"));
}

fn with_env_file(bytes: &[u8], environment: &[(&str, &str)]) -> Result<Config, String> {
    let (folder, mut sources) = sources(&format!("{FILE}session_idle = '1h'"), environment);
    let path = folder.path().join(".env");
    fs::write(&path, bytes).unwrap();
    sources.env_file = Some(path);
    let prefix = folder.path().join("").display().to_string();
    Config::load(&sources).map_err(|problems| problems.to_string().replace(&prefix, ""))
}

#[test]
fn an_env_file_stands_between_the_environment_and_the_config_file() {
    let text = b"DAYBOARD_SESSION_IDLE=2h\nDAYBOARD_SESSION_LIFETIME=2d\nOTHER_TOOL=1";
    let config = with_env_file(text, &[("DAYBOARD_SESSION_LIFETIME", "3d")]).unwrap();
    assert_eq!(config.sessions.idle.as_hours(), 2);
    assert_eq!(config.sessions.lifetime.as_hours(), 72);
}

#[test]
fn an_env_file_reads_the_same_however_it_was_saved() {
    let text = "\u{feff}azure_client_id = \"0A0A0A0A-0D37-4F82-B5C6-19E7A2D8F043\" \r\n\
                export AZURE_CLIENT_SECRET='a$b #c'\r\n\
                \tDAYBOARD_PUBLIC_URL=https://other.example/ # ours\r\n";
    let utf16: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [text.as_bytes(), &utf16] {
        let config = with_env_file(bytes, &[]).unwrap();
        assert_eq!(config.client_id, "0a0a0a0a-0d37-4f82-b5c6-19e7a2d8f043");
        assert_eq!(secret_of(&config), "a$b #c");
        assert_eq!(config.public_origin(), "https://other.example");
    }
}

#[test]
fn a_misspelt_name_gets_a_suggestion() {
    let report = problems(&format!("{FILE}sesion_idle = '1h'\ntenantId = 'x'"), &[]);
    assert!(report.contains("sesion_idle is not a setting. Did you mean session_idle?"));
    assert!(report.contains("tenantId is not a setting. Did you mean tenant_id?"));

    let text = b"DAYBOARD_PUBLC_URL=x\nDAYBOARD_TENANT_ID=x\nDAYBOARD_COLOUR=x\nDAYBOARD_LISTEN=1";
    let report = with_env_file(text, &[]).unwrap_err();
    for expected in [
        ".env:1:1: DAYBOARD_PUBLC_URL is not a setting. Did you mean DAYBOARD_PUBLIC_URL?",
        ".env:2:1: DAYBOARD_TENANT_ID is not a setting. Did you mean AZURE_TENANT_ID?",
        ".env:3:1: DAYBOARD_COLOUR is not a setting. Remove it",
        ".env:4:1: DAYBOARD_LISTEN is not an address",
    ] {
        assert!(report.contains(expected), "{report}");
    }
}
