//! A setting is offered if the program knows its name and its value makes a difference.

use std::fs;

use dayboard_sandbox::{CLIENT_ID, TENANT_ID};

use super::assert_offered;
use crate::binary::dayboard;
use crate::release::HOSTS;
use crate::tools::support::Ended;

const DAMAGED_FILE: &str = "{junk";
/// One of these makes a difference to any setting.
const JUNK: [&str; 3] = [DAMAGED_FILE, "a/*b", ","];

/// Nothing listens at these addresses, and the commands below make no request.
const VALID: [(&str, &str); 5] = [
    ("AZURE_TENANT_ID", TENANT_ID),
    ("AZURE_CLIENT_ID", CLIENT_ID),
    ("AZURE_CLIENT_SECRET", "unused"),
    ("AZURE_AUTHORITY_HOST", "http://127.0.0.1:0"),
    ("DAYBOARD_GRAPH_URL", "http://127.0.0.1:0"),
];

/// The command, and whether it has valid settings. Each setting matters to one of these.
const OCCASIONS: [(&[&str], bool); 4] = [
    (&["check"], false),
    (&["check"], true),
    (&["token"], true),
    (&["check", "--site", "."], false),
];

/// Runs in a new folder, perhaps with one more setting: its place, name and value.
async fn run((arguments, is_valid): (&[&str], bool), setting: Option<[&str; 3]>) -> Ended {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join(DAMAGED_FILE), "{").unwrap();
    let mut command = dayboard(folder.path(), arguments);
    if is_valid {
        command.envs(VALID).envs(HOSTS);
    }
    match setting {
        Some(["environment", name, value]) => drop(command.env(name, value)),
        Some([file, key, value]) => {
            fs::write(folder.path().join(file), format!("{key} = {value:?}\n")).unwrap();
        }
        None => {}
    }
    command.output().await.unwrap().into()
}

#[tokio::test]
async fn settings_are_still_read() {
    let mut without = Vec::new();
    for occasion in OCCASIONS {
        without.push(run(occasion, None).await);
    }
    assert_offered(&["setting"], async |words| {
        for value in JUNK {
            for (occasion, without) in OCCASIONS.into_iter().zip(&without) {
                let with = run(occasion, Some([words[1], words[2], value])).await;
                if (&with.output, &with.errors) != (&without.output, &without.errors) {
                    return !with.errors.contains("is not a setting");
                }
            }
        }
        false
    })
    .await;
}

#[tokio::test]
async fn the_named_values_of_settings_are_still_accepted() {
    assert_offered(&["value"], async |words| {
        let setting = ["environment", words[1], words[2]];
        run((&["check"], true), Some(setting)).await.code == Some(0)
    })
    .await;
}
