//! The control that `islands/files` uploads with.

use super::source::{Folder, Source, extensions};
use crate::{ACCOUNT_FIELD, Cx, Feature, Html, components::file::size, links::Link};

const DEFAULT_AT_ONCE: usize = 10;

pub(super) async fn control(cx: &Cx, source: &Source) -> Html {
    let attributes = &source.attributes;
    // Saved markup could disguise the control, and choose whose folder it fills.
    let is_offered = attributes.flag("enable-file-upload")
        && cx.has(Feature::FileUpload)
        && !cx.place.is_confined();
    let Some((drive, folder)) = source.folder().filter(|_| is_offered) else {
        return Html::default();
    };
    let folder = cx.graph.drive_item(&drive, &folder).await;
    let Some(folder) = folder.ok().and_then(|item| Folder::of(&item)) else {
        return Html::default();
    };
    let address = Link::to("/actions/files/upload")
        .with("drive", folder.drive)
        .with("folder", folder.id)
        .with(ACCOUNT_FIELD, &cx.viewer.id);
    let own_limit = attributes.count("max-file-size").filter(|size| *size > 0);
    let largest = (own_limit.map_or(u64::MAX, |size| (size as u64).saturating_mul(1024)))
        .min(cx.deployment.largest_upload);
    let limit = size(cx.formats().await, largest);
    let at_once = attributes.count("max-upload-file").filter(|most| *most > 0);
    html! {
        <div
            class="db-upload"
            data-upload=address.href()
            data-largest=largest.to_string()
            data-limit=limit.clone()
            data-at-once=at_once.unwrap_or(DEFAULT_AT_ONCE).to_string()
            data-excluded=extensions(attributes, "excluded-file-extensions").join(",")
        >
            <button class="db-button" type="button">
                <span class="db-icon db-icon-upload" aria-hidden="true"></span>
                "Upload"
            </button>
            <input type="file" multiple hidden />
            <span class="db-quiet">{format!("Or drop files here, up to {limit} each")}</span>
        </div>
    }
}
