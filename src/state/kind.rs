//! The kinds of value: what each accepts, its one spelling, and its type in Rust.

use super::{Shipped, Tour};
use crate::choice::{Choice, Switch};
use crate::image::Rgba;
pub use crate::import::FARTHEST;
use crate::import::{NO_TEXTURE, OWN_TEXTURE, Role, STREET};
use crate::scene::Solid;
use crate::texture::Pattern;
use glam::{IVec2, Vec2, Vec3};

pub const LARGEST_SIDE: i32 = 4096;

pub const MOST_POINTS: usize = 16;

#[derive(Clone, Copy, Debug)]
pub enum Kind {
    Choice(&'static [Choice]),
    /// `slider` is the part of the range that is worth a slider, and its step.
    Number {
        min: f32,
        max: f32,
        slider: [f32; 3],
    },
    Integer {
        min: u64,
        max: u64,
    },
    Vector,
    /// A position in the frame, in pixels.
    Point,
    /// Several of them.
    Points,
    Pixel,
    Size,
    Color,
    Colors,
    /// A built-in's name, or where a file is.
    Asset(Role),
    /// One of these built-in images, or where a file is.
    Image(&'static [Choice]),
    /// A list of keys.
    Keys,
    /// A first and a last step.
    Range,
    Tour,
}

impl Kind {
    /// What a file that it names is used as.
    pub fn role(self) -> Option<Role> {
        match self {
            Kind::Asset(role) => Some(role),
            Kind::Image(_) => Some(Role::Texture),
            _ => None,
        }
    }

    pub fn choices(self) -> Vec<&'static Choice> {
        const IMAGELESS: &[Choice] = &[
            Choice { name: OWN_TEXTURE, label: "Model's own", help: "The model's own texture, if it has one." },
            Choice { name: NO_TEXTURE, label: "None", help: "No texture." },
        ];
        const DRAWN: &[Choice] = &[Choice { name: STREET, label: "Street", help: "A picture of the model street." }];
        match self {
            Kind::Choice(choices) | Kind::Image(choices) => choices.iter().collect(),
            Kind::Asset(Role::Model) => Solid::CHOICES.iter().collect(),
            Kind::Asset(Role::Texture) => IMAGELESS.iter().chain(Pattern::CHOICES).chain(DRAWN).collect(),
            Kind::Tour => Shipped::CHOICES.iter().collect(),
            _ => Vec::new(),
        }
    }

    /// What a value must be, to complete "it must be …".
    pub fn expected(self) -> String {
        let names = self.choices().iter().map(|choice| choice.name).collect::<Vec<_>>().join(", ");
        match self {
            Kind::Choice(_) => format!("one of {names}"),
            Kind::Number { min, max: FARTHEST, .. } => format!("a number from {min} to 1e12"),
            Kind::Number { min, max, .. } => format!("a number from {min} to {max}"),
            Kind::Integer { min, max: u64::MAX } => format!("a whole number, {min} or more"),
            Kind::Integer { min, max } => format!("a whole number from {min} to {max}"),
            Kind::Vector => "three numbers x,y,z, each within ±1e12".into(),
            Kind::Point => "two numbers x,y, each within ±1e12".into(),
            Kind::Points => {
                format!("2 to {MOST_POINTS} points such as 2,3/7,1/4,9, with each number within ±{LARGEST_SIDE}")
            }
            Kind::Colors => format!("1 to {MOST_POINTS} colours rrggbb, with commas between them"),
            Kind::Pixel => format!("two whole numbers x,y, each from 0 to {}", LARGEST_SIDE - 1),
            Kind::Size => format!("a width and a height such as 640x360, each from 1 to {LARGEST_SIDE}"),
            Kind::Color => "a colour as six hexadecimal digits, rrggbb".into(),
            Kind::Asset(_) | Kind::Image(_) => format!("one of {names}, or the URL or path of a file"),
            Kind::Keys => "a list of keys with commas between them, or none".into(),
            Kind::Range => "two whole numbers first,last, the smaller first".into(),
            Kind::Tour => format!("one of {names}, the URL or path of a tour's file, or a tour as a link holds it"),
        }
    }

    /// The one spelling of `text`, or `None` if it is not of this kind.
    pub fn canonical(self, text: &str) -> Option<String> {
        let lower = text.trim().to_lowercase();
        let named = self.choices().iter().any(|choice| choice.name == lower);
        let within = |min: f32, max: f32| move |x: &f32| (min..=max).contains(x);
        let coordinates = |count| list(&lower, ',', count, |part| number(part).filter(within(-FARTHEST, FARTHEST)));
        let whole = |part: &str, min: i32| part.parse().ok().filter(|n| (min..min + LARGEST_SIDE).contains(n));
        match self {
            Kind::Choice(_) | Kind::Asset(_) | Kind::Image(_) | Kind::Tour if named => Some(lower),
            Kind::Choice(_) => None,
            // A bare word is a misspelt built-in far more often than it is a file.
            Kind::Asset(_) | Kind::Image(_) => lower.contains(['.', '/', '\\', ':']).then(|| text.trim().into()),
            Kind::Number { min, max, .. } => number(&lower).filter(within(min, max)).map(|x| x.to_string()),
            Kind::Integer { min, max } => lower.parse().ok().filter(|n| (min..=max).contains(n)).map(|n| n.to_string()),
            Kind::Vector => coordinates(3),
            Kind::Point => coordinates(2),
            Kind::Points => {
                let parts =
                    lower.split(|c: char| c.is_whitespace() || ",;/()[]".contains(c)).filter(|part| !part.is_empty());
                let numbers: Vec<f32> =
                    parts.map(|it| number(it).filter(|x| x.abs() <= LARGEST_SIDE as f32)).collect::<Option<_>>()?;
                let (pairs, []) = numbers.as_chunks() else { return None };
                (2..=MOST_POINTS)
                    .contains(&pairs.len())
                    .then(|| spell_points(&pairs.iter().map(|&it| it.into()).collect::<Vec<_>>()))
            }
            Kind::Colors => {
                list(&lower, ',', lower.split(',').count().min(MOST_POINTS), |part| Kind::Color.canonical(part))
            }
            Kind::Pixel => list(&lower, ',', 2, |part| whole(part, 0)),
            Kind::Size => list(&lower.replace('×', "x"), 'x', 2, |part| whole(part, 1)),
            Kind::Color => {
                let digits = lower.strip_prefix('#').unwrap_or(&lower);
                (digits.len() == 6 && digits.bytes().all(|digit| digit.is_ascii_hexdigit())).then(|| digits.into())
            }
            Kind::Range => list(&lower, ',', 2, |part| part.parse::<u64>().ok())
                .filter(|range| <[u64; 2]>::read(range).is_some_and(|range| range.is_sorted())),
            Kind::Tour => Tour::named(text.trim()).ok().map(|_| text.trim().into()),
            Kind::Keys if lower == "none" => Some(lower),
            Kind::Keys => {
                let count = lower.split(',').count();
                list(&lower, ',', count, |part| super::Key::named(part).map(|key| key.name))
            }
        }
    }
}

pub fn spell_points(points: &[Vec2]) -> String {
    points.iter().map(|point| format!("{},{}", point.x, point.y)).collect::<Vec<_>>().join("/")
}

fn number(text: &str) -> Option<f32> {
    text.replace('−', "-").parse::<f32>().ok().map(|x| x + 0.0) // −0 + 0 = 0
}

fn list<T: ToString>(text: &str, between: char, count: usize, read: impl Fn(&str) -> Option<T>) -> Option<String> {
    let parts: Vec<String> =
        text.split(between).map(|part| Some(read(part.trim())?.to_string())).collect::<Option<_>>()?;
    (parts.len() == count).then(|| parts.join(&between.to_string()))
}

/// The type of a key's value. It is read from the canonical spelling.
pub trait Read: Sized {
    fn read(text: &str) -> Option<Self>;
}

impl<T: Switch> Read for T {
    fn read(text: &str) -> Option<T> {
        T::named(text)
    }
}

/// A key that may be unset.
impl<T: Read> Read for Option<T> {
    fn read(text: &str) -> Option<Option<T>> {
        if text.is_empty() { Some(None) } else { T::read(text).map(Some) }
    }
}

fn parts<T: Read, const N: usize>(text: &str) -> Option<[T; N]> {
    text.split([',', 'x']).map(T::read).collect::<Option<Vec<T>>>()?.try_into().ok()
}

macro_rules! read {
    ($($($type:ty),+: $text:ident => $value:expr;)+) => {$($(
        impl Read for $type {
            fn read($text: &str) -> Option<Self> {
                $value
            }
        }
    )+)+};
}

read! {
    f32, i32, u32, u64, String: text => text.parse().ok();
    Vec2, Vec3, IVec2: text => parts(text).map(Self::from_array);
    [u64; 2]: text => parts(text);
    Vec<Vec2>: text => text.split('/').map(Vec2::read).collect();
    Vec<Rgba>: text => text.split(',').map(Rgba::read).collect();
    bool: text => Some(text == "on");
    Rgba: text => u32::from_str_radix(text, 16).ok().map(Rgba::hex);
}
