//! Solid textures (Peachey, 1985; Perlin, 1985): a colour for each point of space, from a short program.
//!
//! No mapping is needed, so nothing is stretched and there is no seam. The model looks carved from the material.

use super::noise::{octave, smoothstep};
use crate::choice::choices;
use crate::image::{Color, Rgba};
use crate::trace::{Counter, Listing, Tracer, Work, step};
use glam::{Vec3, Vec3Swizzles};
use serde::{Deserialize, Serialize};
use std::ops::ControlFlow;

choices! {
    Substance {
        None = "none", "None", "No procedural material: the texture is an image.";
        Sine = "sine", "Sine", "Even stripes, from a sine of the position.";
        Turbulence = "turbulence", "Turbulence", "The sum of the octaves of |noise|.";
        Marble = "marble", "Marble", "The stripes, pushed about by turbulence.";
        Wood = "wood", "Wood", "Rings around an axis, pushed about by turbulence.";
    }
}

/// A direction across the stripes, and the point that the rings go round.
const ACROSS: Vec3 = Vec3::new(0.8, 0.5, 0.33);
const PITH: Vec3 = Vec3::new(-0.3, -0.45, 0.0);

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Procedure {
    pub substance: Substance,
    pub octaves: u32,
    /// Of the first octave: its features from the model's centre to its side.
    pub frequency: f32,
    /// How far turbulence pushes the stripes and the rings.
    pub turbulence: f32,
}

impl Procedure {
    /// At a point of the cube from −1 to 1 that the model is in.
    pub fn trace(self, point: Vec3, t: &mut impl Tracer) -> ControlFlow<(), Color> {
        let p = self.stretched(point);
        step!(t, "p = position · frequency", point, p => "The pixel shows the point {point} of the block.");

        let mut turbulence = 0.0;
        for i in (0..self.octaves).filter(|_| self.substance != Substance::Sine) {
            let noise = octave(p, i);
            turbulence += noise.abs();
            t.count(Counter::Noises);
            step!(t, "each octave: T += |noise(2ⁱ p)| / 2ⁱ", octave = i, noise, turbulence
                => "Octave {octave} is {noise} here, which brings the turbulence to {turbulence}.");
        }

        let (stripe, push) = (5.0 * p.dot(ACROSS), self.turbulence * turbulence);
        let value;
        match self.substance {
            Substance::None | Substance::Sine => {
                value = 0.5 + 0.5 * libm::sinf(stripe);
                step!(t, "sine: f = ½ + ½ sin(5 p·d)", f = value => "The sine alone gives f = {f}.");
            }
            Substance::Turbulence => {
                value = (1.4 * turbulence).min(1.0);
                step!(t, "turbulence: f = 1.4 T", f = value => "The turbulence itself gives f = {f}.");
            }
            Substance::Marble => {
                value = 0.5 + 0.5 * libm::sinf(stripe + 7.0 * push);
                step!(t, "marble: f = ½ + ½ sin(5 p·d + 7 k T)", f = value => "With the sine pushed along, f = {f}.");
            }
            Substance::Wood => {
                let rings = 3.0 * (p - PITH * self.frequency).xy().length() + 0.9 * push;
                value = rings - rings.floor();
                step!(t, "wood: f = frac(3 · radius + 0.9 k T)", rings, f = value
                    => "The point is {rings} rings from the pith, so f = {f}.");
            }
        }
        let color = self.ramp(value);
        step!(t, "colour = ramp(f)", color = Rgba::from_color(color) => "The material's ramp has {color} at {f}.");
        ControlFlow::Continue(color)
    }

    pub fn color(self, point: Vec3, work: &mut Work) -> Color {
        self.trace(point, work).continue_value().unwrap_or_default()
    }

    /// Where the noise is read. Wood's changes slowly along the trunk.
    pub fn stretched(self, point: Vec3) -> Vec3 {
        point * self.frequency * if self.substance == Substance::Wood { Vec3::new(1.0, 1.0, 0.3) } else { Vec3::ONE }
    }

    /// Three colours, and where the blend to the second ends and that to the third begins.
    pub fn palette(self) -> ([Color; 3], [f32; 2]) {
        let (colors, stops) = match self.substance {
            Substance::Turbulence => ([0x3a0d12, 0xe2571e, 0xffe9a0], [0.45, 0.45]),
            Substance::Wood => ([0x7a4420, 0xe3b277, 0x7a4420], [0.12, 0.4]),
            _ => ([0x1d4a4f, 0xa9c6c0, 0xf7f4ec], [0.25, 0.2]),
        };
        (colors.map(|hex| Rgba::hex(hex).color()), stops)
    }

    pub fn ramp(self, f: f32) -> Color {
        let ([first, second, third], [early, late]) = self.palette();
        first.lerp(second, smoothstep(0.0, early, f)).lerp(third, smoothstep(late, 1.0, f))
    }
}

pub static LISTING: Listing = Listing { path: "texture/procedural.rs", source: include_str!("procedural.rs") };
