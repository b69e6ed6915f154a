//! What Share hands out: a link, and HTML for a course page.

use super::model::Model;
use crate::engine::DROPPED;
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
    /// The latest that a dialog has tried to copy.
    pub copied: Option<Copied>,
}

pub struct Copied {
    pub text: String,
    /// The browser has allowed it.
    pub is_done: bool,
}

impl Sharing {
    /// Whether copying this very text has worked, if it has been tried.
    pub fn has_copied(&self, text: &str) -> Option<bool> {
        self.copied.as_ref().filter(|copied| copied.text == text).map(|copied| copied.is_done)
    }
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

    /// Whether a state needs a file that was opened in this browser.
    pub fn needs_own_files(&self, state: &str) -> bool {
        let is_own =
            |value: &str| value.starts_with(DROPPED) || value.starts_with("blob:") || self.pile.has_completed(value);
        Change::parse(state).0.iter().any(|(_, value)| value.as_deref().map(str::trim).is_some_and(is_own))
    }

    pub fn tour_needs_own_files(&self) -> bool {
        self.tour.iter().flat_map(|tour| &tour.views).any(|view| self.needs_own_files(&view.state))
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
        let title = escaped(&format!("Rasterlab: {}", self.active().lesson.title));
        match WAYS[self.sharing.way] {
            "iframe" => format!(
                "<iframe src=\"{}\" title=\"{title}\" width=\"100%\" height=\"{}\" style=\"border:0\" allowfullscreen></iframe>",
                escaped(&format!("{}#{}", self.home, self.embedded())),
                if self.embedded().settings().ui == crate::state::Ui::Picture { 420 } else { 720 },
            ),
            "Element" => {
                let script =
                    Url::new_with_base("rasterlab.js", &self.home).map_or("rasterlab.js".into(), |url| url.href());
                let attributes =
                    self.attributes().into_iter().map(|(name, value)| format!(" {name}=\"{}\"", escaped(&value)));
                let (script, attributes) = (escaped(&script), String::from_iter(attributes));
                // It shows until the element starts, and so also where the script is refused.
                let fallback = format!("<a href=\"{}\">{title}</a>", escaped(&self.link()));
                format!(
                    "<script type=\"module\" src=\"{script}\"></script>\n<raster-lab{attributes}>{fallback}</raster-lab>"
                )
            }
            _ => self.link(),
        }
    }
}
