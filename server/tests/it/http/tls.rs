use std::fs;

use dayboard_sandbox::CLIENT_SECRET;
use reqwest::{Certificate, Client, ClientBuilder, Version};

use super::support::eventually;
use crate::harness::TestApp;
use crate::tools::support::{Ended, KeyFiles, Terminal};

const CERTIFICATE: &str = "DAYBOARD_TLS_CERTIFICATE_PATH";
const KEY: &str = "DAYBOARD_TLS_KEY_PATH";
const PUBLIC_URL: &str = "DAYBOARD_PUBLIC_URL";

async fn serve(files: &KeyFiles) -> (TestApp, String) {
    let (certificate, key) = (files.path("cert"), files.path("key"));
    let variables = [
        (CERTIFICATE, &*certificate),
        (KEY, &key),
        (PUBLIC_URL, "https://localhost"),
    ];
    let app = TestApp::start_with(&variables).await;
    let health = format!("{}/healthz", app.address.replace("http:", "https:"));
    (app, health)
}

fn trusting(files: &KeyFiles) -> ClientBuilder {
    let root = Certificate::from_pem(&files.certificate()).unwrap();
    let builder = Client::builder().no_proxy().pool_max_idle_per_host(0);
    builder.tls_certs_only([root])
}

async fn check(certificate: &str, key: &str, public_url: &str) -> Ended {
    let terminal = Terminal::pointed_at("http://127.0.0.1:1")
        .with("AZURE_CLIENT_SECRET", CLIENT_SECRET)
        .with(PUBLIC_URL, public_url)
        .with(CERTIFICATE, certificate)
        .with(KEY, key);
    terminal.run(&["check"]).await
}

#[tokio::test]
async fn tls_offers_http_2_and_1_and_nothing_in_the_clear() {
    let files = KeyFiles::for_localhost();
    let (app, health) = serve(&files).await;
    for (client, version) in [
        (trusting(&files), Version::HTTP_2),
        (trusting(&files).http1_only(), Version::HTTP_11),
    ] {
        let answer = client.build().unwrap().get(&health).send().await.unwrap();
        assert_eq!((answer.status().as_u16(), answer.version()), (200, version));
    }
    let plain = trusting(&files).build().unwrap();
    assert!(plain.get(&app.address).send().await.is_err());
}

#[tokio::test]
async fn renewed_files_are_served_without_a_restart_and_never_half_of_them() {
    let (old, new) = (KeyFiles::for_localhost(), KeyFiles::for_localhost());
    let (_app, health) = serve(&old).await;
    let [trusts_old, trusts_new] = [&old, &new].map(|files| trusting(files).build().unwrap());
    let connects = async |client: &Client| client.get(&health).send().await.is_ok();
    assert!(!connects(&trusts_new).await);

    fs::write(old.path("cert"), new.certificate()).unwrap();
    // Long enough for the server to have looked.
    tokio::time::sleep(std::time::Duration::from_secs(3)).await;
    assert!(connects(&trusts_old).await);

    fs::write(old.path("key"), new.key()).unwrap();
    eventually(async || connects(&trusts_new).await).await;
    assert!(!connects(&trusts_old).await);
}

#[tokio::test]
async fn check_says_what_is_wrong_with_the_files() {
    let (files, other) = (KeyFiles::for_localhost(), KeyFiles::for_localhost());
    files.openssl("pkey -in key -aes256 -passout pass:fictional -out encrypted");
    files.openssl("x509 -in cert -outform DER -out der");
    fs::write(files.path("cut"), &files.certificate()[..200]).unwrap();
    let [cert, key, encrypted, der, cut, missing] =
        ["cert", "key", "encrypted", "der", "cut", "missing"].map(|name| files.path(name));
    let pasted = String::from_utf8(files.key()).unwrap();

    for (certificate, key, expected) in [
        (&*cert, "", "DAYBOARD_TLS_KEY_PATH is not set"),
        ("", &*key, "DAYBOARD_TLS_CERTIFICATE_PATH is not set"),
        (&missing, &key, "which cannot be read"),
        (&key, &cert, "which holds no certificate"),
        (&cert, &cert, "which holds no private key"),
        (&der, &key, "is PFX or DER"),
        (&cut, &key, "cut short"),
        (&cert, &encrypted, "holds an encrypted key"),
        (
            &cert,
            &other.path("key"),
            "does not belong to the first certificate",
        ),
        (&cert, &pasted, "holds a file's content, not its path"),
    ] {
        let ended = check(certificate, key, "https://localhost").await;
        ended.assert_refused(expected);
        assert!(!ended.errors.contains("-----"), "{}", ended.errors);
    }
    let ended = check(&cert, &key, "http://localhost").await;
    ended.assert_refused("starts with http://, but a TLS certificate is set");
}

#[tokio::test]
async fn check_takes_one_file_for_both_and_warns_of_another_name() {
    let files = KeyFiles::for_localhost();
    let both = files.bundle(&[files.key(), files.certificate()]);
    let ended = check(&both, &both, "https://localhost:8443").await;
    ended.assert_reports(0, &["app.pem, until 2", "No problems found"]);
    let ended = check(&both, &both, "https://day.example").await;
    ended.assert_reports(
        0,
        &["Warning: The TLS certificate does not name day.example"],
    );
}
