//! Where the flyout goes, so that it stays on screen and does not cover its trigger.

const WIDTH: i32 = 360;
const MARGIN: i32 = 8;
/// With this much room below the trigger, there is no reason to open upwards.
const ENOUGH_HEIGHT: i32 = 480;

pub struct Anchor {
    pub left: i32,
    pub top: i32,
    pub bottom: i32,
}

/// Custom properties for the flyout's `style`. The stylesheet ignores them on a phone.
pub fn place(anchor: &Anchor, view_width: i32, view_height: i32) -> String {
    let left = anchor.left.min(view_width - WIDTH - MARGIN).max(MARGIN);
    let (above, below) = (anchor.top, view_height - anchor.bottom);
    let (edge, offset, room) = if below >= ENOUGH_HEIGHT || below >= above {
        ("top", anchor.bottom, below)
    } else {
        ("bottom", view_height - anchor.top, above)
    };
    format!(
        "--left:{left}px;--{edge}:{}px;--room:{}px",
        offset + MARGIN / 2,
        room - 2 * MARGIN
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_opens_below_where_there_is_room() {
        let anchor = Anchor {
            left: 100,
            top: 100,
            bottom: 124,
        };
        assert_eq!(
            place(&anchor, 1200, 800),
            "--left:100px;--top:128px;--room:660px"
        );
    }

    #[test]
    fn in_the_bottom_corner_it_opens_up_and_inwards() {
        let anchor = Anchor {
            left: 1150,
            top: 700,
            bottom: 724,
        };
        assert_eq!(
            place(&anchor, 1200, 800),
            "--left:832px;--bottom:104px;--room:684px"
        );
    }
}
