//! The Debian package's own scripts.
#![cfg(unix)]

use std::process::Command;

#[test]
fn a_purge_keeps_the_data_and_says_so() {
    // With no program to be found, the script can change nothing on this machine.
    let no_programs = tempfile::tempdir().unwrap();
    let script = format!(
        "rm() {{ echo \"deletes $*\"; }}\n{}",
        include_str!("../../../deploy/debian/postrm")
    );
    let output = Command::new("/bin/sh")
        .env("PATH", no_programs.path())
        .args(["-c", &script, "postrm", "purge"])
        .output()
        .unwrap();

    let said = String::from_utf8(output.stdout).unwrap();
    assert!(output.status.success(), "{said}");
    assert!(said.contains("stay in /var/lib/dayboard"), "{said}");
    let deleted = said.lines().filter(|line| line.starts_with("deletes"));
    assert_eq!(
        deleted.collect::<Vec<_>>(),
        ["deletes -f /etc/systemd/system/multi-user.target.wants/dayboard.service"]
    );
}
