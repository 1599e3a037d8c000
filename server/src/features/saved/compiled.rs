//! Compiles saved markup off the async threads, and each stored version only once.

use std::sync::{Arc, Weak};
use std::time::Duration;

use dayboard_app::{Compiled, Document, Layer, Site, compile_saved};
use dayboard_graph::UserKey;
use dayboard_storage::{Head, LayerKey};
use moka::sync::Cache;
use tokio::sync::Semaphore;
use tokio::task::{JoinError, spawn_blocking};

use super::SavedState;
use super::error::is_fatal;

/// Apart, so that nobody's own files push out those that everyone needs.
const MOST_SHARED_BYTES: u64 = 256 * 1024 * 1024;
const MOST_PERSONAL_BYTES: u64 = 64 * 1024 * 1024;
/// While it is compiled, a file can take over a hundred times its size.
const COMPILING_AT_ONCE: usize = 2;

pub(crate) struct CompiledFiles {
    shared: Cache<Key, Entry>,
    personal: Cache<Key, Entry>,
    compilers: Arc<Semaphore>,
    turns: Cache<UserKey, Arc<Semaphore>>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Key {
    layer: LayerKey,
    name: String,
    stamp: i64,
    site_address: usize,
}

#[derive(Clone)]
struct Entry {
    document: Arc<Document>,
    /// Keeps a later site from being given the address in the key.
    _site: Weak<Site>,
}

impl Default for CompiledFiles {
    fn default() -> Self {
        let weight =
            |_: &Key, entry: &Entry| entry.document.weight().try_into().unwrap_or(u32::MAX);
        let cache = |bytes| Cache::builder().max_capacity(bytes).weigher(weight).build();
        Self {
            shared: cache(MOST_SHARED_BYTES),
            personal: cache(MOST_PERSONAL_BYTES),
            compilers: Arc::new(Semaphore::new(COMPILING_AT_ONCE)),
            turns: Cache::builder()
                .time_to_idle(Duration::from_mins(10))
                .build(),
        }
    }
}

impl CompiledFiles {
    fn cache_for(&self, key: &Key) -> &Cache<Key, Entry> {
        match key.layer.layer() {
            Layer::Personal => &self.personal,
            _ => &self.shared,
        }
    }

    /// A person compiles one file at a time, and so never holds or queues for every compiler.
    async fn in_turn<T: Send + 'static>(
        &self,
        user: &UserKey,
        compile: impl FnOnce() -> T + Send + 'static,
    ) -> Result<T, JoinError> {
        let turn = self
            .turns
            .get_with_by_ref(user, || Arc::new(Semaphore::new(1)));
        let turn = turn.acquire_owned().await;
        let compiler = self.compilers.clone().acquire_owned().await;
        spawn_blocking(move || {
            let _permits = (turn, compiler);
            compile()
        })
        .await
    }
}

/// Compiles markup as a save would, without storing it.
pub async fn compile(
    app: &SavedState,
    user: &UserKey,
    layer: &Layer,
    name: &str,
    markup: &str,
) -> Compiled {
    let (layer, name, markup) = (layer.clone(), name.to_owned(), markup.to_owned());
    let (site, allowed) = (app.site.current(), app.config.allowed_paths.clone());
    let compiling = app.compiled_files.in_turn(user, move || {
        compile_saved(&layer, &name, &markup, &site, &allowed)
    });
    match compiling.await {
        Ok(compiled) => compiled,
        Err(error) => std::panic::resume_unwind(Box::new(error)),
    }
}

/// `None` if the version has just gone, or if compiling it panicked.
pub(super) async fn stored_document(
    app: &SavedState,
    user: &UserKey,
    site: &Arc<Site>,
    layer: &LayerKey,
    head: &Head,
) -> sqlx::Result<Option<Arc<Document>>> {
    let key = Key {
        layer: layer.clone(),
        name: head.name.clone(),
        stamp: head.stamp,
        site_address: Arc::as_ptr(site).addr(),
    };
    if let Some(entry) = app.compiled_files.cache_for(&key).get(&key) {
        return Ok(Some(entry.document));
    }
    let Some(stored) = app
        .storage
        .templates
        .version(layer, &head.name, head.version)
        .await?
    else {
        return Ok(None);
    };
    let (files, app, site) = (&app.compiled_files, app.clone(), site.clone());
    // Requests that miss together share one compilation.
    let compiling = files.in_turn(user, move || {
        let cache = app.compiled_files.cache_for(&key);
        cache.get_with_by_ref(&key, || entry(&app, &site, &key, &stored.markup))
    });
    Ok(compiling.await.ok().map(|entry| entry.document))
}

/// A file saved under other settings may now be broken. Its document then fails in place, as
/// any broken template does, and the page goes on.
fn entry(app: &SavedState, site: &Arc<Site>, key: &Key, markup: &str) -> Entry {
    let allowed = &app.config.allowed_paths;
    let compiled = compile_saved(key.layer.layer(), &key.name, markup, site, allowed);
    if let Some(fatal) = compiled.diagnostics.iter().find(|one| is_fatal(one)) {
        tracing::warn!(
            layer = %key.layer.layer(),
            name = key.name,
            line = fatal.line,
            "a saved template no longer compiles; the studio shows why"
        );
    }
    Entry {
        document: compiled.document,
        _site: Arc::downgrade(site),
    }
}

#[cfg(test)]
mod tests {
    use std::sync::mpsc;

    use futures::{FutureExt, future::join_all};

    use super::*;

    fn user(name: &str) -> UserKey {
        UserKey {
            tenant_id: "tenant".into(),
            object_id: name.into(),
        }
    }

    #[tokio::test]
    async fn one_persons_files_leave_a_compiler_for_the_others() {
        let (files, ana) = (CompiledFiles::default(), user("ana"));
        let (finish, may_finish): (Vec<_>, Vec<_>) = (0..10).map(|_| mpsc::channel::<()>()).unzip();
        let endless =
            |may_finish: mpsc::Receiver<()>| files.in_turn(&ana, move || may_finish.recv());
        let mut anas = join_all(may_finish.into_iter().map(endless)).boxed();
        assert!((&mut anas).now_or_never().is_none());
        assert_eq!(files.compilers.available_permits(), 1);
        assert_eq!(files.in_turn(&user("ben"), || 7).await.unwrap(), 7);
        drop(finish);
        assert!(anas.await.iter().all(Result::is_ok));
    }
}
