//! What Share hands out: a link, and HTML for a course page.

use super::model::Model;
use crate::lesson;
use crate::state::{Change, State};
use web_sys::Url;

pub const WAYS: [&str; 3] = ["Link", "iframe", "Element"];

#[derive(Default)]
pub struct Sharing {
    /// An index into [`WAYS`].
    pub way: usize,
    /// The keys of the snippets that differ from this page's.
    pub options: Change,
    pub is_copied: bool,
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('"', "&quot;").replace('<', "&lt;").replace('>', "&gt;")
}

impl Model {
    pub fn link(&self) -> String {
        format!("{}#{}", self.home, self.state)
    }

    /// It opens at the first view.
    pub fn tour_link(&self) -> String {
        format!("{}#tour={}", self.home, self.state.settings().tour.unwrap_or_default())
    }

    /// As a course page is to show it.
    pub fn embedded(&self) -> State {
        let mut change = Change::default().with("lesson", self.state.schema.id).with("ui", "embed");
        change.0.extend(self.sharing.options.0.clone());
        lesson::change(&self.state, &change).state
    }

    pub fn attributes(&self) -> Vec<(String, String)> {
        let pairs = Change::parse(&self.embedded().to_string()).0.into_iter();
        pairs.map(|(name, value)| (name, value.unwrap_or_default())).collect()
    }

    pub fn shared_text(&self) -> String {
        match WAYS[self.sharing.way] {
            "iframe" => format!(
                "<iframe src=\"{}\" title=\"{}\" width=\"100%\" height=\"{}\" style=\"border:0\" allowfullscreen></iframe>",
                escaped(&format!("{}#{}", self.home, self.embedded())),
                escaped(&format!("Rasterlab: {}", self.active().lesson.title)),
                if self.embedded().settings().ui == crate::state::Ui::Picture { 420 } else { 720 },
            ),
            "Element" => {
                let script =
                    Url::new_with_base("rasterlab.js", &self.home).map_or("rasterlab.js".into(), |url| url.href());
                let attributes =
                    self.attributes().into_iter().map(|(name, value)| format!(" {name}=\"{}\"", escaped(&value)));
                let (script, attributes) = (escaped(&script), String::from_iter(attributes));
                format!("<script type=\"module\" src=\"{script}\"></script>\n<raster-lab{attributes}></raster-lab>")
            }
            _ => self.link(),
        }
    }
}
