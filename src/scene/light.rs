//! Lights. Up to three shine at once, and each has a lane of a `Vec3` wherever something is kept for every light.

use crate::choice::choices;
use crate::image::Color;
use glam::{Mat3, Vec3};

choices! {
    Lighting {
        Ambient = "ambient", "Ambient", "Only the light that is everywhere, and comes from nowhere.";
        Directional = "directional", "Directional", "Parallel rays, from infinitely far away.";
        Point = "point", "Point", "Rays from one point, in all directions.";
        Spot = "spot", "Spot", "Rays from one point, within a cone.";
        Area = "area", "Area", "A glowing square, sampled at several points.";
        Several = "several", "Several", "Three lights, each of its own kind and colour.";
    }
}

choices! {
    Source {
        Off = "off", "Off", "No light.";
        Directional = "directional", "Directional", "Parallel rays, from infinitely far away.";
        Point = "point", "Point", "Rays from one point, in all directions.";
        Spot = "spot", "Spot", "Rays from one point, within a cone.";
        Area = "area", "Area", "A glowing square, sampled at several points.";
    }
}

choices! {
    Highlight {
        Phong = "phong", "Phong", "max(R·V, 0)ⁿ, with R the mirrored light.";
        Blinn = "blinn", "Blinn", "max(N·H, 0)ⁿ, with H halfway between the light and the eye.";
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Light {
    pub source: Source,
    /// For a directional light, any point in its direction from the origin.
    pub position: Vec3,
    /// The unit vector along which it shines.
    pub axis: Vec3,
    pub color: Color,
    /// Of a spot: the cosine of the angle from its axis to its edge, and the exponent by which it dims on the way.
    pub cos_cone: f32,
    pub falloff: f32,
    /// Of an area light, and of any that casts soft shadows: the side of its square, and the samples along a side.
    pub size: f32,
    pub samples: u32,
}

impl Light {
    /// White and directional.
    pub fn sun(position: Vec3) -> Light {
        let (axis, color) = (-position.as_dvec3().normalize_or_zero().as_vec3(), Color::ONE);
        Light { source: Source::Directional, position, axis, color, cos_cone: 0.0, falloff: 0.0, size: 0.0, samples: 1 }
    }

    /// The two sides of its square, which is at right angles to its axis.
    pub fn sides(&self) -> [Vec3; 2] {
        let across = self.axis.cross(Vec3::Y).normalize_or(Vec3::X);
        [across, across.cross(self.axis)].map(|side| side * self.size)
    }

    /// Point `i` of n² on its square. No two are in one row or column, so a straight shadow fades in n² steps.
    pub fn sample(&self, i: u32, n: u32) -> Vec3 {
        if n == 1 {
            return self.position;
        }
        let ([across, up], column, row, n) = (self.sides(), (i % n) as f32, (i / n) as f32, n as f32);
        let (x, y) = ((column + (row + 0.5) / n) / n, (row + 1.0 - (column + 0.5) / n) / n);
        self.position + across * (x - 0.5) + up * (y - 0.5)
    }

    /// The unit vector from `point` towards `sample` of this light, and how far that is.
    pub fn seen_from(&self, point: Vec3, sample: Vec3) -> (Vec3, f32) {
        if self.source == Source::Directional { (-self.axis, 1.0) } else { (sample - point).normalize_and_length() }
    }

    /// The share of its intensity that it sends along −`l`.
    pub fn beam(&self, l: Vec3) -> f32 {
        let cos = (-l.dot(self.axis)).min(1.0);
        match self.source {
            Source::Spot if cos < self.cos_cone => 0.0,
            Source::Spot => libm::powf(cos, self.falloff),
            Source::Area => cos.max(0.0),
            _ => 1.0,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Lights {
    pub all: [Light; 3],
    pub highlight: Highlight,
    /// Whether light from a place weakens as 1/d².
    pub attenuate: bool,
}

impl Lights {
    pub fn sun(position: Vec3) -> Lights {
        let off = Light { source: Source::Off, ..Light::sun(position) };
        Lights { all: [Light::sun(position), off, off], highlight: Highlight::Phong, attenuate: false }
    }

    /// The direction towards the light, if they are one white directional light with Phong's highlight.
    pub fn as_sun(&self) -> Option<Vec3> {
        let Light { source, color, axis, .. } = self.all[0];
        let is_plain = (source, color, self.highlight) == (Source::Directional, Color::ONE, Highlight::Phong);
        (is_plain && self.shining().count() == 1).then_some(-axis)
    }

    pub fn towards_first(&self, point: Vec3) -> Vec3 {
        self.shining().next().map_or(Vec3::Y, |(_, light)| light.seen_from(point, light.position).0)
    }

    /// Each with its lane.
    pub fn shining(&self) -> impl Iterator<Item = (usize, &Light)> {
        self.all.iter().enumerate().filter(|(_, light)| light.source != Source::Off)
    }

    /// Times a number for each light, it gives the sum of their colours.
    pub fn colors(&self) -> Mat3 {
        Mat3::from_cols(self.all[0].color, self.all[1].color, self.all[2].color)
    }
}
