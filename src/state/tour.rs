//! A tour: states with captions. It is a JSON file, or the same JSON packed into the key `tour`.

use super::{Change, Group, Key};
use crate::choice::{Switch, choices};
use crate::import::excerpt;
use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use serde_json::{Value as Json, json};

const VERSION: u64 = 1;
const VERSION_FIELD: &str = "rasterlabTour";

/// Before a tour's JSON, as zlib data in base64.
const PACKED: &str = "z:";

pub const MOST_VIEWS: usize = 200;
pub const MOST_TOUR_BYTES: usize = 1 << 20;

choices! {
    Shipped {
        Filling = "filling", "Filling and texturing polygons", "From a line to a textured polygon.";
        Shading = "shading", "Shading and interpolation", "From blended colours to Phong shading and its faults.";
        Pipeline = "pipeline", "The pipeline", "From transforms to displacement.";
        Visibility = "visibility", "Filtering and visible surfaces", "From mip maps to Warnock's algorithm.";
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Tour {
    pub title: String,
    pub views: Vec<View>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct View {
    pub caption: String,
    pub state: String,
}

impl Tour {
    /// From a value of the key `tour`. An error is a cause, as in "it is damaged".
    pub fn named(value: &str) -> Result<Tour, String> {
        let Some(packed) = value.strip_prefix(PACKED) else {
            return Tour::read(match Shipped::named(&value.to_lowercase()) {
                Some(Shipped::Filling) => include_bytes!("../../assets/tours/filling.json"),
                Some(Shipped::Shading) => include_bytes!("../../assets/tours/shading.json"),
                Some(Shipped::Pipeline) => include_bytes!("../../assets/tours/pipeline.json"),
                Some(Shipped::Visibility) => include_bytes!("../../assets/tours/visibility.json"),
                None => return Err(format!("there is none named {}", excerpt(value))),
            });
        };
        let unpack = |bytes: Vec<u8>| miniz_oxide::inflate::decompress_to_vec_zlib_with_limit(&bytes, MOST_TOUR_BYTES);
        let json = URL_SAFE_NO_PAD.decode(packed).ok().and_then(|bytes| unpack(bytes).ok());
        Tour::read(&json.ok_or("its link is damaged or cut off. Copy the whole link again")?)
    }

    /// From a file.
    pub fn read(bytes: &[u8]) -> Result<Tour, String> {
        if bytes.len() > MOST_TOUR_BYTES {
            return Err("it is larger than 1 MB".into());
        }
        let json: Json = serde_json::from_str(&crate::import::prose(bytes))
            .map_err(|error| format!("its JSON is damaged or cut off ({error})"))?;
        match json[VERSION_FIELD].as_f64().filter(|it| it.fract() == 0.0).map(|it| it as u64) {
            Some(VERSION) => {}
            Some(newer @ 2..) => {
                return Err(format!(
                    "it is in version {newer} of the format, and this Rasterlab reads up to {VERSION}. Use a newer one"
                ));
            }
            _ => return Err(format!("it does not say \"{VERSION_FIELD}\": {VERSION}, as a tour does")),
        }
        let text = |json: &Json, whose: &str, field: &str| match &json[field] {
            Json::String(text) => Ok(text.clone()),
            Json::Null if field != "state" => Ok(String::new()),
            _ => Err(format!("{whose} \"{field}\" must be text")),
        };
        let views = json["views"].as_array().filter(|views| (1..=MOST_VIEWS).contains(&views.len()));
        let mut tour = Tour { title: text(&json, "its", "title")?, views: Vec::new() };
        for (view, number) in views.ok_or(format!("its \"views\" must be a list of 1 to {MOST_VIEWS}"))?.iter().zip(1..)
        {
            let whose = format!("in view {number},");
            tour.views.push(View { caption: text(view, &whose, "caption")?, state: text(view, &whose, "state")? });
        }
        Ok(tour)
    }

    fn json(&self) -> Json {
        let views = self.views.iter().map(|view| json!({ "caption": view.caption, "state": view.state }));
        json!({ VERSION_FIELD: VERSION, "title": self.title, "views": Vec::from_iter(views) })
    }

    pub fn file(&self) -> String {
        format!("{:#}\n", self.json())
    }

    /// As a value of the key `tour`.
    pub fn packed(&self) -> String {
        let bytes = miniz_oxide::deflate::compress_to_vec_zlib(self.json().to_string().as_bytes(), 9);
        format!("{PACKED}{}", URL_SAFE_NO_PAD.encode(bytes))
    }

    /// Whether a file that begins like this is meant as a tour, sound or not. Of models, only glTF is JSON.
    pub fn is_meant(name: &str, start: &[u8]) -> bool {
        let text = crate::import::prose(start);
        text.contains(VERSION_FIELD) || (name.to_lowercase().ends_with(".json") && !text.contains("\"asset\""))
    }
}

impl View {
    /// From the start of any state to this view. A tour has no say in the page around it.
    pub fn change(&self) -> Change {
        let mut change = Change::parse(&self.state);
        change.0.retain(|(name, _)| Key::named(&name.trim().to_lowercase()).is_none_or(|key| key.group != Group::Host));
        change
    }
}

impl Change {
    /// The value of `tour`, if it is where a file is. A host reads that file, and puts the packed tour in its place.
    pub fn tour_file(&mut self) -> Option<&mut String> {
        let (_, value) = self.0.iter_mut().rfind(|(name, _)| name.trim().eq_ignore_ascii_case("tour"))?;
        value.as_mut().filter(|value| !value.trim().starts_with(PACKED) && value.contains(['.', '/', '\\']))
    }
}

pub fn unreadable_tour(cause: &str) -> String {
    format!("The tour cannot be opened: {cause}.")
}
