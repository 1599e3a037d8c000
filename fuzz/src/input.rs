//! Turns the fuzzer's bytes into text.

/// No UTF-8 text has this byte.
const REPEAT_MARK: u8 = 0xff;

/// The input as text of at most `longest` bytes.
///
/// A stretch between two marks is repeated, so that a short input can reach the limits on size and
/// depth. Its first byte says how often: `a` is once, and each letter up to `p` doubles that.
pub fn text(bytes: &[u8], longest: usize) -> String {
    let mut text = String::new();
    for (index, stretch) in bytes.split(|byte| *byte == REPEAT_MARK).enumerate() {
        let (times, stretch) = match stretch {
            [letter @ b'a'..=b'p', rest @ ..] if index % 2 == 1 => (1 << (letter - b'a'), rest),
            _ => (1, stretch),
        };
        let stretch = String::from_utf8_lossy(stretch);
        let fitting = (longest - text.len()) / stretch.len().max(1);
        text += &stretch.repeat(fitting.min(times));
    }
    text
}
