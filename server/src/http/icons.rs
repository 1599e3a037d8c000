//! The logo as PNG, for hosts that take no SVG. The shapes are those of `public/logo.svg`.

use std::sync::LazyLock;

use axum::Router;
use axum::routing::get;
use tiny_skia::{Color, FillRule, LineCap, Paint, Path, PathBuilder, Pixmap, Stroke, Transform};

/// Installed add-ins keep these addresses, so a size may be added but never removed.
const SIZES: [u32; 6] = [16, 32, 64, 80, 128, 192];
const BLUE: [u8; 3] = [0x0f, 0x6c, 0xbd];
const YELLOW: [u8; 3] = [0xff, 0xd7, 0x6e];
const WHITE: [u8; 3] = [0xff; 3];
/// The side of the square that the shapes are measured in.
const GRID: f32 = 32.0;
/// How far a Bézier curve's handles reach to draw a quarter of a unit circle.
const QUARTER: f32 = 0.552_284_8;

#[derive(Clone, Copy)]
pub enum Look {
    Logo,
    /// For Teams, which rounds the corners itself.
    Square,
    /// White on transparent.
    Outline,
}

static SERVED: LazyLock<[Vec<u8>; SIZES.len()]> =
    LazyLock::new(|| SIZES.map(|size| png(Look::Logo, size)));

/// The logo's blue, as `#rrggbb`.
pub fn brand_colour() -> String {
    let [red, green, blue] = BLUE;
    format!("#{red:02x}{green:02x}{blue:02x}")
}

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
    let sizes = SIZES.into_iter().enumerate();
    sizes.fold(Router::new(), |router, (index, size)| {
        let icon = move || async move { (headers, SERVED[index].as_slice()) };
        router.route(&path(size), get(icon))
    })
}

pub fn png(look: Look, size: u32) -> Vec<u8> {
    let encoded = draw(look, size).and_then(|image| image.encode_png().ok());
    encoded.expect("the shapes are fixed, and no icon is empty")
}

fn draw(look: Look, size: u32) -> Option<Pixmap> {
    let mut image = Pixmap::new(size, size)?;
    let scale = size as f32 / GRID;
    let mut place = Transform::from_scale(scale, scale);
    let mut sun_colour = YELLOW;
    match look {
        Look::Logo => image.fill_path(&tile()?, &paint(BLUE), FillRule::Winding, place, None),
        Look::Square => image.fill(colour(BLUE)),
        Look::Outline => {
            sun_colour = WHITE;
            // With no tile around them, the shapes grow to fill the icon.
            place = place.pre_concat(Transform::from_row(1.5, 0.0, 0.0, 1.5, -8.0, -11.0));
        }
    }
    image.fill_path(&sun()?, &paint(sun_colour), FillRule::Winding, place, None);
    let pen = Stroke {
        width: 2.5,
        line_cap: LineCap::Round,
        ..Stroke::default()
    };
    image.stroke_path(&horizon()?, &paint(WHITE), &pen, place, None);
    Some(image)
}

fn tile() -> Option<Path> {
    let (near, far) = (8.0, GRID - 8.0);
    let mut path = PathBuilder::new();
    path.move_to(0.0, near);
    for (from, corner, to) in [
        ((0.0, near), (0.0, 0.0), (near, 0.0)),
        ((far, 0.0), (GRID, 0.0), (GRID, near)),
        ((GRID, far), (GRID, GRID), (far, GRID)),
        ((near, GRID), (0.0, GRID), (0.0, far)),
    ] {
        path.line_to(from.0, from.1);
        round_corner(&mut path, from, corner, to);
    }
    path.close();
    path.finish()
}

fn sun() -> Option<Path> {
    let mut path = PathBuilder::new();
    path.move_to(9.0, 17.0);
    round_corner(&mut path, (9.0, 17.0), (9.0, 10.0), (16.0, 10.0));
    round_corner(&mut path, (16.0, 10.0), (23.0, 10.0), (23.0, 17.0));
    path.close();
    path.finish()
}

fn horizon() -> Option<Path> {
    let mut path = PathBuilder::new();
    for (left, right, y) in [(7.0, 25.0, 20.5), (11.0, 21.0, 25.0)] {
        path.move_to(left, y);
        path.line_to(right, y);
    }
    path.finish()
}

type Point = (f32, f32);

fn round_corner(path: &mut PathBuilder, from: Point, corner: Point, to: Point) {
    let handle = |(x, y): Point| (x + (corner.0 - x) * QUARTER, y + (corner.1 - y) * QUARTER);
    let (first, second) = (handle(from), handle(to));
    path.cubic_to(first.0, first.1, second.0, second.1, to.0, to.1);
}

fn colour([red, green, blue]: [u8; 3]) -> Color {
    Color::from_rgba8(red, green, blue, 0xff)
}

fn paint(rgb: [u8; 3]) -> Paint<'static> {
    let mut paint = Paint::default();
    paint.set_color(colour(rgb));
    paint
}
