//! Which picture is the colour map of a model that names none.
//!
//! Courses hand out `head.obj` with `head_diffuse.tga` and `head_nm.tga`, or `f22.obj` with `f22.png`, and name them in
//! the code. So the pictures' names have to tell.

use super::shelf::{base_name, folder_of};
use std::cmp::Reverse;

/// Words that make a picture a colour map, even if an earlier word says otherwise.
const DIFFUSE: &[&str] = &["diffuse", "diff", "dif", "albedo", "basecolor", "basecolour", "basemap", "kd"];

/// Words that do so unless another says otherwise, as in "normal texture".
const COLOR: &[&str] = &["color", "colour", "col", "texture", "tex", "skin", "base", "贴图", "纹理"];

const OTHER: &[&str] = &[
    "nm",
    "normal",
    "normals",
    "nrm",
    "nor",
    "norm",
    "ddn",
    "tangent",
    "bump",
    "hmap",
    "height",
    "disp",
    "displacement",
    "depth",
    "spec",
    "specular",
    "gloss",
    "glossiness",
    "roughness",
    "metallic",
    "metalness",
    "orm",
    "ao",
    "occlusion",
    "glow",
    "emissive",
    "emission",
    "sss",
    "alpha",
    "opacity",
    "preview",
    "thumb",
    "thumbnail",
    "screenshot",
    "render",
    "output",
    "result",
    "framebuffer",
    "zbuffer",
    "法线",
    "高光",
];

/// These say so only at the end of a name.
const LAST_DIFFUSE: &[&str] = &["d", "bc", "alb"];
const LAST_OTHER: &[&str] = &["n", "s", "h", "rough", "metal", "mask", "arm"];

/// No more of a folder's models are compared with its pictures, and no more of a name's words.
const MOST_RIVALS: usize = 256;
const MOST_WORDS: usize = 16;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Color,
    Unsaid,
    Other,
}

struct Picture {
    path: String,
    words: Vec<String>,
    /// How many parts of its folder's path the model's has too.
    nearness: usize,
}

/// The pictures that came with a model, and are not another model's.
#[derive(Default)]
pub struct Candidates {
    pictures: Vec<Picture>,
    model: Vec<String>,
    /// Some pictures are other models', so a picture is not this one's just by being there.
    are_shared: bool,
}

/// Of a name without its folder, in lower case. `myHead_01` has three.
fn words(name: &str) -> Vec<String> {
    let (mut spaced, mut before) = (String::new(), ' ');
    for c in name.chars().take(256) {
        let is_border = (c.is_uppercase() && before.is_lowercase()) || c.is_ascii() != before.is_ascii();
        spaced.extend((is_border && !(c.is_lowercase() && before.is_lowercase())).then_some(' '));
        spaced.extend(c.to_lowercase());
        before = c;
    }
    spaced.split(|c: char| !c.is_alphanumeric()).filter(|it| !it.is_empty()).take(MOST_WORDS).map(Into::into).collect()
}

fn words_of_file(path: &str) -> Vec<String> {
    words(base_name(path).rsplit_once('.').map_or(base_name(path), |(stem, _)| stem))
}

fn nearness(a: &str, b: &str) -> usize {
    folder_of(a).split_inclusive('/').zip(folder_of(b).split_inclusive('/')).take_while(|(a, b)| a == b).count()
}

/// How many letters of `name` the picture has, and its other words. `f-22` is `f22`, and `headdiffuse` has `head`.
fn compare(picture: &[String], name: &[String]) -> (usize, Vec<String>) {
    let (whole, glued) = (name.concat(), picture.concat());
    match glued.strip_prefix(&whole) {
        Some("") => (whole.len(), Vec::new()),
        Some(rest) if kind(&[rest.into()]) != Kind::Unsaid && rest.len() > 1 => (whole.len(), vec![rest.into()]),
        _ => {
            let shared = name.iter().filter(|word| picture.contains(word)).map(String::len).sum();
            (shared, picture.iter().filter(|word| !name.contains(word)).cloned().collect())
        }
    }
}

fn kind(words: &[String]) -> Kind {
    let is = |word: &String, list: &[&str]| {
        let word = word.trim_end_matches(|c: char| c.is_ascii_digit());
        list.contains(&word) || word.strip_suffix("map").is_some_and(|word| list.contains(&word))
    };
    let said = |word, [color, other]: [&[&str]; 2]| match (is(word, color), is(word, other)) {
        (true, _) => Some(Kind::Color),
        (_, true) => Some(Kind::Other),
        _ => None,
    };
    let firmly = words.iter().rev().find_map(|word| said(word, [DIFFUSE, OTHER]));
    let at_the_end = || said(words.last()?, [LAST_DIFFUSE, LAST_OTHER]);
    let weakly = || words.iter().find_map(|word| said(word, [COLOR, &[]]));
    firmly.or_else(at_the_end).or_else(weakly).unwrap_or(Kind::Unsaid)
}

/// Of pictures that came with no model, the one that is likeliest to be meant for colour.
pub fn likeliest(paths: &[String]) -> Option<usize> {
    (0..paths.len()).min_by_key(|&i| kind(&words_of_file(&paths[i])) as u8)
}

impl Candidates {
    /// `rivals` are the other models. A picture is theirs if its name is more like theirs, or else if it is nearer them.
    pub fn new(model: &str, pictures: Vec<String>, rivals: &[String]) -> Candidates {
        let rivals = Vec::from_iter(rivals.iter().take(MOST_RIVALS).map(|path| (path, words_of_file(path))));
        let (own, count) = (words_of_file(model), pictures.len());
        let mut pictures = Vec::from_iter(pictures.into_iter().map(|path| {
            let (words, nearness) = (words_of_file(&path), nearness(&path, model));
            Picture { path, words, nearness }
        }));
        pictures.retain(|it| {
            let claim = (compare(&it.words, &own).0, it.nearness);
            rivals.iter().all(|(path, name)| (compare(&it.words, name).0, nearness(&it.path, path)) <= claim)
        });
        Candidates { are_shared: pictures.len() < count, pictures, model: own }
    }

    /// Only those that are named after the model and say that they are its colour, or that have just its name if that
    /// `is_enough`.
    pub fn namesakes(mut self, is_enough: bool) -> Candidates {
        let length = self.model.concat().len();
        self.pictures.retain(|it| match compare(&it.words, &self.model) {
            (shared, rest) if rest.is_empty() => shared == length && is_enough,
            (shared, rest) => shared == length && rest.len() <= 2 && kind(&rest) == Kind::Color,
        });
        self
    }

    pub fn paths(&self) -> Vec<String> {
        self.pictures.iter().map(|it| it.path.clone()).collect()
    }

    /// For the whole model. One that has a colour of its own takes only a picture that `must_say_so`.
    pub fn of_model(&self, must_say_so: bool) -> Option<&str> {
        self.best(&self.model, |shared, kind| kind == Kind::Color || (!must_say_so && (shared > 0 || !self.are_shared)))
    }

    /// As in `robot_Left_Arm_BaseColor.png`, for the material `Left Arm`.
    pub fn of_material(&self, material: &str) -> Option<&str> {
        let name = words(material);
        let length = name.concat().len();
        self.best(&name, |shared, kind| length > 0 && shared == length && kind == Kind::Color)
    }

    /// Of two that are equally good there is none, unless they are one picture in two formats.
    fn best(&self, name: &[String], is_fit: impl Fn(usize, Kind) -> bool) -> Option<&str> {
        let ranked = self.pictures.iter().filter_map(|it| {
            let (shared, rest) = compare(&it.words, name);
            let (kind, is_about_it) = (kind(&rest), shared > 0 || rest.len() == 1);
            let is_color = kind == Kind::Color;
            let rank = (is_color && is_about_it, shared, is_color, it.nearness, Reverse(rest.len() * shared.min(1)));
            (kind != Kind::Other && is_fit(shared, kind)).then_some((rank, it))
        });
        let ranked = Vec::from_iter(ranked);
        let (top, best) = ranked.iter().min_by_key(|&&(rank, _)| Reverse(rank))?;
        ranked.iter().all(|(rank, it)| rank < top || it.words == best.words).then_some(&best.path)
    }
}
