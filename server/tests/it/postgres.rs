//! Databases on the PostgreSQL server that `scripts/test` starts.

use sqlx::{AssertSqlSafe, Connection, Executor, PgConnection};
use url::Url;
use uuid::Uuid;

const SERVER: &str = "DAYBOARD_TEST_POSTGRES_URL";

/// Empty at first, and removed when dropped.
pub struct TestDatabase {
    pub url: Url,
    name: String,
}

impl TestDatabase {
    pub async fn create() -> Self {
        let name = format!("dayboard_test_{}", Uuid::new_v4().simple());
        on_server(format!("CREATE DATABASE {name}")).await.unwrap();
        let mut url = Url::parse(&std::env::var(SERVER).expect(SERVER)).unwrap();
        url.set_path(&name);
        Self { url, name }
    }
}

impl Drop for TestDatabase {
    fn drop(&mut self) {
        let removal = on_server(format!("DROP DATABASE {} WITH (FORCE)", self.name));
        // The test's own runtime cannot be blocked on.
        let outcome = std::thread::spawn(|| {
            let mut runtime = tokio::runtime::Builder::new_current_thread();
            runtime.enable_all().build()?.block_on(removal)
        });
        if let Ok(Err(error)) = outcome.join() {
            eprintln!("cannot drop {}: {error}", self.name);
        }
    }
}

async fn on_server(statement: String) -> sqlx::Result<()> {
    let mut server = PgConnection::connect(&std::env::var(SERVER).expect(SERVER)).await?;
    server.execute(AssertSqlSafe(statement)).await?;
    server.close().await
}
