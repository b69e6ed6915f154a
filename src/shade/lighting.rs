//! Phong's lighting equation (1975): I = ke + C·ka + Σ vis·att·L·(C·kd·max(N·ℓ, 0) + ks·max(R·V, 0)ⁿ).
//!
//! It is split where the colours C and L come in. The rest may be worked out once a triangle, a corner or a pixel,
//! while a texture still gives every pixel its own C. `maps.rs` puts the two together.

use crate::scene::Scene;
use crate::scene::light::{Highlight, Source};
use crate::trace::{Counter, Listing, Tracer, against, step};
use glam::Vec3;
use std::ops::ControlFlow;

/// How much of each light a point sends to the eye, before the material has its say. Each light has a lane.
#[derive(Clone, Copy, Debug, Default)]
pub struct Reflection {
    /// att·max(N·ℓ, 0)
    pub diffuse: Vec3,
    /// att·max(R·V, 0)ⁿ
    pub specular: Vec3,
}

#[inline(always)]
pub fn reflect(
    scene: &Scene,
    shininess: f32,
    position: Vec3,
    n: Vec3,
    t: &mut impl Tracer,
) -> ControlFlow<(), Reflection> {
    let (lights, mut sum) = (&scene.lights, Reflection::default());
    let v = (scene.view.eye - position).normalize_or_zero();
    t.count(Counter::Lightings);
    step!(t, "V = the direction to the eye", position, n, v
        => "The point {position} has the normal N = {n}, and V = {v}.");

    for (i, light) in lights.shining() {
        let per_side = if light.source == Source::Area { light.samples } else { 1 };
        for sample in 0..per_side * per_side {
            let (l, distance) = light.seen_from(position, light.sample(sample, per_side));
            step!(t, "for each light, or sample of one: find ℓ", light = i + 1, sample, l
                => "The direction from the point to light {light} is ℓ = {l}.");

            let fading = if lights.attenuate { 1.0 / (distance * distance).max(1e-12) } else { 1.0 };
            let att = light.beam(l) * fading / (per_side * per_side) as f32;
            step!(t, "  att = its beam [/ d²] [/ samples]", att = against(att, 0.0)
                => if light.beam(l) == 0.0 { "The light sends nothing in the direction of this point, so att = 0." }
                   else { "Its intensity is multiplied by att = {att}." });

            let n_dot_l = n.dot(l);
            sum.diffuse[i] += att * n_dot_l.max(0.0);
            step!(t, "  diffuse += att · max(N·ℓ, 0)", n_dot_l = against(n_dot_l, 0.0)
                => if n_dot_l > 0.0 { "The surface faces the light, with N·ℓ = {n_dot_l}." }
                   else { "N·ℓ = {n_dot_l}: the surface does not face the light, and gets no highlight either." });
            if n_dot_l > 0.0 && att > 0.0 {
                let cos;
                if lights.highlight == Highlight::Phong {
                    let r = 2.0 * n_dot_l * n - l;
                    cos = r.dot(v);
                    step!(t, "  Phong: R = 2 (N·ℓ) N − ℓ; cos = R·V", r, cos
                        => "A mirror would send it along R = {r}. R·V = {cos}.");
                } else {
                    let h = (l + v).normalize_or_zero();
                    cos = n.dot(h);
                    step!(t, "  Blinn: H = unit(ℓ + V); cos = N·H", h, cos
                        => "A mirror would need the normal H = {h}. N·H = {cos}.");
                }
                let highlight = libm::powf(cos.clamp(0.0, 1.0), shininess);
                sum.specular[i] += att * highlight;
                step!(t, "  specular += att · max(cos, 0)ⁿ", shininess, highlight
                    => if cos > 0.0 { "To the power {shininess}, that leaves {highlight}." }
                       else { "The cosine is not positive, so it counts as 0. To the power {shininess}, that is {highlight}." });
            }
        }
    }
    ControlFlow::Continue(sum)
}

impl Reflection {
    /// When only this share of each light arrives.
    pub fn dimmed(self, shares: Vec3) -> Reflection {
        Reflection { diffuse: self.diffuse * shares, specular: self.specular * shares }
    }

    /// The sum over the lights, with red, green and blue in the lanes.
    pub fn colored(self, scene: &Scene) -> Reflection {
        Reflection { diffuse: scene.lights.colors() * self.diffuse, specular: scene.lights.colors() * self.specular }
    }
}

pub static LISTING: Listing = Listing { path: "shade/lighting.rs", source: include_str!("lighting.rs") };
