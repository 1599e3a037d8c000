//! The saved files that a person's pages are rendered with.

use std::sync::Arc;

use dayboard_app::{Diagnostic, Layer, Saved, SavedFile, Site};
use dayboard_graph::{Charge, UserKey};
use dayboard_storage::{Head, LayerKey};

use super::compiled::{compile, stored_document};
use super::{Access, SavedState, file_name};

pub fn without_files(app: &SavedState) -> Saved {
    Saved {
        allowed_paths: app.config.allowed_paths.clone(),
        ..Saved::default()
    }
}

pub async fn in_force(app: &SavedState, access: &Access) -> sqlx::Result<Saved> {
    let personal = access.key(&Layer::Personal);
    let mut loading = Loading::new(app, access);
    for head in app.storage.templates.heads(&personal).await? {
        let layer = match head.layer.parse() {
            _ if head.layer == personal.as_column() => Layer::Personal,
            Ok(shared) => shared,
            Err(_) => continue,
        };
        if access.applies(&layer).await {
            loading.add(&access.key(&layer), head).await?;
        }
    }
    Ok(loading.finish())
}

/// Shared files are held once for everyone. Each person can bring their own, so those are charged.
struct Loading<'a> {
    app: &'a SavedState,
    user: &'a UserKey,
    site: Arc<Site>,
    saved: Saved,
    charge: Charge,
    /// The other half of the request's memory is for the page itself.
    most: usize,
}

impl<'a> Loading<'a> {
    fn new(app: &'a SavedState, access: &'a Access) -> Self {
        Self {
            app,
            user: &access.user.key,
            site: app.site.current(),
            saved: without_files(app),
            charge: access.meter.open_charge(),
            most: access.meter.limit() / 2,
        }
    }

    async fn add(&mut self, key: &LayerKey, head: Head) -> sqlx::Result<()> {
        let (saved, is_personal) = (&mut self.saved, *key.layer() == Layer::Personal);
        if is_personal && saved.personal_skipped {
            return Ok(());
        }
        let Some(document) = stored_document(self.app, self.user, &self.site, key, &head).await?
        else {
            return Ok(());
        };
        let weight = document.weight();
        if is_personal
            && (self.charge.bytes() + weight > self.most || self.charge.add(weight).is_err())
        {
            saved.files.retain(|file| file.layer != Layer::Personal);
            saved.personal_skipped = true;
            self.charge.shrink_to(0);
        } else {
            saved.files.push(SavedFile {
                layer: key.layer().clone(),
                name: head.name,
                document,
            });
        }
        Ok(())
    }

    fn finish(self) -> Saved {
        self.charge.keep();
        self.saved
    }
}

/// The files in force, with `markup` in the place of one of them, and what is wrong with it.
/// A draft for a group shows as it would to a member, whether or not its author is one.
pub async fn with_draft(
    app: &SavedState,
    access: &Access,
    layer: &Layer,
    name: &str,
    markup: &str,
) -> sqlx::Result<(Saved, Vec<Diagnostic>)> {
    let mut saved = in_force(app, access).await?;
    let compiled = compile(app, &access.user.key, layer, name, markup).await;
    if access.meter.keep(compiled.document.weight()).is_err() {
        saved.personal_skipped = true;
        return Ok((saved, compiled.diagnostics));
    }
    let files = &mut saved.files;
    files.retain(|file| file.layer != *layer || file.name != name);
    files.push(SavedFile {
        layer: layer.clone(),
        name: name.to_owned(),
        document: compiled.document,
    });
    let groups = app
        .storage
        .group_layers
        .list(&access.user.key.tenant_id)
        .await?;
    files.sort_by_cached_key(|file| {
        let rank = match &file.layer {
            Layer::Personal => 0,
            Layer::Group(id) => 1 + groups.iter().take_while(|group| group.id != *id).count(),
            Layer::Organisation => usize::MAX,
        };
        (rank, file.name.clone())
    });
    saved.draft = Some(format!("{layer}/{name}"));
    Ok((saved, compiled.diagnostics))
}

/// As [`with_draft`], for the person's own draft at `{layer}/{name}`. Without one, or without the
/// right to that layer, it is [`in_force`].
pub async fn with_stored_draft(
    app: &SavedState,
    access: &Access,
    address: &str,
) -> sqlx::Result<Saved> {
    if let Some((layer, name)) = address.split_once('/')
        && let (Ok(layer), Ok(name)) = (layer.parse(), file_name(name))
        && let Some(draft) = app
            .storage
            .drafts
            .get(&access.user.key, &layer, &name)
            .await?
        && access.authorise(&layer).await.is_ok()
    {
        let (saved, _) = with_draft(app, access, &layer, &name, &draft.markup).await?;
        return Ok(saved);
    }
    in_force(app, access).await
}

/// Every file of these layers, whether or not they apply to the person asking.
pub async fn files_of(
    app: &SavedState,
    access: &Access,
    layers: &[LayerKey],
) -> sqlx::Result<Vec<SavedFile>> {
    let mut loading = Loading::new(app, access);
    for key in layers {
        for head in app.storage.templates.heads_of(key).await? {
            loading.add(key, head).await?;
        }
    }
    Ok(loading.finish().files)
}
