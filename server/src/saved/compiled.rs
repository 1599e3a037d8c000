//! Compiles saved markup off the async threads, and each stored version only once.

use std::sync::{Arc, Weak};

use dayboard_app::{Compiled, Document, Layer, Site, compile_saved};
use moka::sync::Cache;
use tokio::sync::Semaphore;
use tokio::task::{JoinError, spawn_blocking};

use super::LayerKey;
use super::refusal::is_fatal;
use crate::state::AppState;
use crate::storage::Head;

const MOST_BYTES: u64 = 64 * 1024 * 1024;
/// While it is compiled, a file can take over a hundred times its size.
const COMPILING_AT_ONCE: usize = 2;

pub(crate) struct CompiledFiles {
    cache: Cache<Key, Entry>,
    compilers: Arc<Semaphore>,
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
        let cache = Cache::builder()
            .max_capacity(MOST_BYTES)
            .weigher(|_, entry: &Entry| entry.document.weight().try_into().unwrap_or(u32::MAX));
        Self {
            cache: cache.build(),
            compilers: Arc::new(Semaphore::new(COMPILING_AT_ONCE)),
        }
    }
}

impl CompiledFiles {
    async fn in_turn<T: Send + 'static>(
        &self,
        compile: impl FnOnce() -> T + Send + 'static,
    ) -> Result<T, JoinError> {
        let permit = self.compilers.clone().acquire_owned().await;
        spawn_blocking(move || {
            let _permit = permit;
            compile()
        })
        .await
    }
}

/// Compiles markup as a save would, without storing it.
pub async fn compile(app: &AppState, layer: &Layer, name: &str, markup: &str) -> Compiled {
    let (layer, name, markup) = (layer.clone(), name.to_owned(), markup.to_owned());
    let (site, allowed) = (app.site.current(), app.config.allowed_paths.clone());
    let compiling = app
        .compiled_files
        .in_turn(move || compile_saved(&layer, &name, &markup, &site, &allowed));
    match compiling.await {
        Ok(compiled) => compiled,
        Err(error) => std::panic::resume_unwind(Box::new(error)),
    }
}

/// `None` if the version has just gone, or if compiling it panicked.
pub(super) async fn stored_document(
    app: &AppState,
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
    if let Some(entry) = app.compiled_files.cache.get(&key) {
        return Ok(Some(entry.document));
    }
    let Some(stored) = app
        .templates
        .version(layer, &head.name, head.version)
        .await?
    else {
        return Ok(None);
    };
    let (files, app, site) = (&app.compiled_files, app.clone(), site.clone());
    // Requests that miss together share one compilation.
    let compiling = files.in_turn(move || {
        let cache = &app.compiled_files.cache;
        cache.get_with_by_ref(&key, || entry(&app, &site, &key, &stored.markup))
    });
    Ok(compiling.await.ok().map(|entry| entry.document))
}

/// A file saved under other settings may now be broken. Its document then fails in place, as
/// any broken template does, and the page goes on.
fn entry(app: &AppState, site: &Arc<Site>, key: &Key, markup: &str) -> Entry {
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
