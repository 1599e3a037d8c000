use base64::{Engine, prelude::BASE64_STANDARD};
use dayboard_graph::{Photo, PhotoOf, PhotoSize};
use futures::future::join_all;
use serde_json::{Value, json};

use crate::script::{Scripted, guid, ok, refusal};

const PNG: &[u8] = b"\x89PNG\r\n\x1a\n and the rest";

fn bytes(content: &[u8]) -> Value {
    ok(BASE64_STANDARD.encode(content).into())
}

fn of(number: usize) -> PhotoOf {
    PhotoOf {
        person: guid(number),
        size: PhotoSize::Small,
    }
}

async fn photo(graph: &Scripted, number: usize) -> Option<Photo> {
    graph
        .run(async |loader| loader.photo(&of(number)).await)
        .await
        .unwrap()
}

#[tokio::test]
async fn announced_photos_come_in_batches_though_each_is_asked_for_alone() {
    let graph = Scripted::start(|_| bytes(PNG)).await;
    assert!((0..30).all(|number| graph.loader().announce_photo(&of(number))));
    for photo in join_all((0..30).map(|number| photo(&graph, number))).await {
        let photo = photo.unwrap();
        assert_eq!(
            (photo.media_type.as_str(), &photo.bytes[..]),
            ("image/png", PNG)
        );
    }
    assert_eq!(graph.trip_sizes(), [20, 10]);
}

#[tokio::test]
async fn photos_that_nobody_announced_share_batches_while_they_wait() {
    let graph = Scripted::start(|_| bytes(PNG)).await;
    let photos = join_all((0..30).map(|number| photo(&graph, number))).await;
    assert!(photos.iter().all(Option::is_some));
    assert_eq!(graph.trip_sizes(), [20, 9, 1]);
}

#[tokio::test]
async fn a_photo_of_one_size_only_is_found() {
    let graph = Scripted::start(|asked| match asked.url.ends_with("/photo/$value") {
        true => bytes(PNG),
        false => refusal(404, "ImageNotFound"),
    })
    .await;
    assert_eq!(photo(&graph, 1).await.unwrap().bytes, PNG);
}

#[tokio::test]
async fn a_missing_photo_is_remembered() {
    let graph = Scripted::start(|_| json!({ "status": 404 })).await;
    assert!(photo(&graph, 1).await.is_none() && photo(&graph, 1).await.is_none());
    assert_eq!(graph.trips().len(), 2);
    assert!(!graph.loader().announce_photo(&of(1)));
}

#[tokio::test]
async fn what_is_not_a_picture_is_no_photo() {
    let graph = Scripted::start(|_| bytes(b"<svg onload='steal()'></svg>")).await;
    assert!(photo(&graph, 1).await.is_none());
}

#[tokio::test]
async fn an_outage_is_not_tried_again_for_each_photo() {
    let graph = Scripted::start(|_| refusal(503, "Unavailable")).await;
    assert!((0..12).all(|number| graph.loader().announce_photo(&of(number))));
    for number in 0..12 {
        graph
            .run(async |loader| loader.photo(&of(number)).await)
            .await
            .unwrap_err();
    }
    assert_eq!(graph.trip_sizes(), [12, 12, 12]);
}
