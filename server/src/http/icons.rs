//! The logo as PNG, for hosts that take no SVG. The files are renderings of `public/logo.svg`.

use axum::Router;
use axum::routing::get;

/// The logo's blue.
pub const BRAND_COLOUR: &str = "#0f6cbd";
/// Square, since Teams rounds the corners itself.
pub const TEAMS_COLOUR: &[u8] = include_bytes!("../../icons/teams-colour.png");
/// White on transparent.
pub const TEAMS_OUTLINE: &[u8] = include_bytes!("../../icons/teams-outline.png");

/// Installed add-ins keep these addresses, so a size may be added but never removed.
const SIZES: [(u32, &[u8]); 6] = [
    (16, include_bytes!("../../icons/16.png")),
    (32, include_bytes!("../../icons/32.png")),
    (64, include_bytes!("../../icons/64.png")),
    (80, include_bytes!("../../icons/80.png")),
    (128, include_bytes!("../../icons/128.png")),
    (192, include_bytes!("../../icons/192.png")),
];

pub fn path(size: u32) -> String {
    format!("/icons/{size}.png")
}

pub fn router() -> Router {
    // Office shows the icons on its own pages, and only if it may cache them.
    let headers = [
        ("content-type", "image/png"),
        ("cache-control", "public, max-age=86400"),
        ("cross-origin-resource-policy", "cross-origin"),
    ];
    SIZES
        .into_iter()
        .fold(Router::new(), |router, (size, png)| {
            router.route(&path(size), get(move || async move { (headers, png) }))
        })
}
