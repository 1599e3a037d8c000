//! Keeps `server/tests/PROMISES.md` honest.

use std::path::Path;

#[test]
fn every_test_that_a_promise_names_exists() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let page = std::fs::read_to_string(root.join("server/tests/PROMISES.md")).unwrap();
    let cells = page.lines().filter_map(|row| row.split('|').nth(2));
    let names: Vec<_> = cells
        .flat_map(|cell| cell.split('`').skip(1).step_by(2))
        .collect();
    assert!(!names.is_empty());

    let mut source = String::new();
    for name in names {
        if name.ends_with(".rs") || name.ends_with(".js") {
            let read = |folder| std::fs::read_to_string(root.join(folder).join(name));
            source = read("server/tests/it").or_else(|_| read("")).expect(name);
        } else {
            // A function, a row of a macro's table, or a Playwright title.
            let is_defined = source.contains(&format!("fn {name}("))
                || source.contains(&format!("    {name}: "))
                || (name.contains(' ') && source.contains(name));
            assert!(is_defined, "there is no test {name}");
        }
    }
}
