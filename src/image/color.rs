//! Colour as it is computed, and as it is stored.

use crate::trace::{Value, Watch};
use glam::Vec3;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// Red, green and blue, from 0 to 1 when they are in range. Arithmetic is on stored values, with no gamma.
pub type Color = Vec3;

/// A stored pixel: red, green, blue and alpha bytes, in the order that `ImageData` and PNG use.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C, align(4))]
pub struct Rgba(pub [u8; 4]);

impl Rgba {
    pub const BLACK: Rgba = Rgba::hex(0x000000);

    pub const fn hex(rrggbb: u32) -> Rgba {
        let [_, r, g, b] = rrggbb.to_be_bytes();
        Rgba([r, g, b, 255])
    }

    /// Clamps and rounds. (`as u8` saturates, and takes NaN to 0.)
    pub fn from_color(color: Color) -> Rgba {
        let scaled = color * 255.0 + 0.5;
        Rgba([scaled.x as u8, scaled.y as u8, scaled.z as u8, 255])
    }

    pub fn color(self) -> Color {
        let [r, g, b] = self.rgb();
        Color::new(r.into(), g.into(), b.into()) * (1.0 / 255.0)
    }

    pub fn rgb(self) -> [u8; 3] {
        [self.0[0], self.0[1], self.0[2]]
    }

    /// rrggbb
    pub fn spelled(self) -> String {
        format!("{:06x}", u32::from_be_bytes(self.0) >> 8)
    }

    /// The largest difference in any channel.
    pub fn distance(self, other: Rgba) -> u8 {
        (0..3).map(|channel| self.0[channel].abs_diff(other.0[channel])).fold(0, u8::max)
    }
}

/// How bright a colour looks, with the weights of ITU-R BT.709.
pub fn luminance(color: Color) -> f32 {
    color.dot(Color::new(0.2126, 0.7152, 0.0722))
}

impl Watch for Rgba {
    fn watch(&self) -> Value {
        Value::Color(self.rgb())
    }
}

/// Without its alpha.
impl Serialize for Rgba {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.rgb().serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Rgba {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Rgba, D::Error> {
        Deserialize::deserialize(deserializer).map(|[r, g, b]: [u8; 3]| Rgba([r, g, b, 255]))
    }
}
