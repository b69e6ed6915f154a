//! Writes the part of `docs/reference.md` that comes from the table of keys, and fails if it was out of date.

use crate::choice::Switch;
use crate::lesson::LESSONS;
use crate::state::{Group, KEYS, Key};
use crate::trace::Counter;

const MARK: &str = "<!-- The rest is generated: `UPDATE=1 cargo test reference` writes it. -->\n";

fn row(key: &Key) -> String {
    let choices: Vec<String> =
        key.kind.choices().iter().map(|choice| format!("<br>`{}`: {}", choice.name, choice.help)).collect();
    let accepts = if let crate::state::Kind::Choice(_) = key.kind {
        String::new()
    } else {
        format!(" It is {}.", key.kind.expected())
    };
    let default = if key.default.is_empty() { "unset".into() } else { format!("`{}`", key.default) };
    format!("| `{}` | {default} | {}{accepts}{} |\n", key.name, key.help, choices.concat())
}

fn generated() -> String {
    let mut text = String::from(
        "\n## Lessons\n\n| `lesson` | Title | Groups of keys | Its own defaults |\n| --- | --- | --- | --- |\n",
    );
    for lesson in LESSONS {
        let groups: Vec<&str> =
            lesson.schema.groups.iter().chain(Group::EVERYWHERE).map(|group| group.choice().label).collect();
        let own = lesson.schema.keys().filter(|key| lesson.schema.default(key) != key.default);
        let own: Vec<String> = own.map(|key| format!("`{}={}`", key.name, lesson.schema.default(key))).collect();
        text += &format!("| `{}` | {} | {} | {} |\n", lesson.schema.id, lesson.title, groups.join(", "), own.join(" "));
    }
    text += "\n## Keys\n";
    for keys in KEYS.chunk_by(|a, b| a.group == b.group) {
        let group = keys[0].group.choice();
        text +=
            &format!("\n### {}\n\n{}\n\n| Key | Default | Meaning |\n| --- | --- | --- |\n", group.label, group.help);
        text.extend(keys.iter().map(row));
    }
    text += "\n## Counters in `stats`\n\n| Name | Counts |\n| --- | --- |\n";
    text.extend(Counter::CHOICES.iter().map(|counter| format!("| `{}` | {} |\n", counter.name, counter.help)));
    text
}

/// `make` turns the file's old text into its new one.
pub fn assert_current(path: &str, make: impl Fn(&str) -> String) {
    let path = format!("{}/{path}", env!("CARGO_MANIFEST_DIR"));
    let new = make(&std::fs::read_to_string(&path).unwrap_or_default());
    if std::env::var_os("UPDATE").is_some() {
        std::fs::write(&path, &new).unwrap();
    }
    assert!(std::fs::read_to_string(path).unwrap() == new, "run: UPDATE=1 cargo test reference");
}

#[test]
fn the_reference_is_up_to_date() {
    assert_current("docs/reference.md", |old| format!("{}{MARK}{}", old.split_once(MARK).unwrap().0, generated()));
}
