//! From the state's keys to the scene's lights, and the handles by which they are dragged in it.

use super::observer::{dragged, lines};
use super::{Explanation, Handle, effects, stage};
use crate::geometry::View;
use crate::scene::light::{Light, Lights, Source};
use crate::scene::shadow_map::Shadow;
use crate::state::Settings;
use crate::trace::{Pen, Shape, Tone};
use glam::{Vec2, Vec3};

pub fn lights(s: &Settings) -> Lights {
    let all = s.lamps().map(|(_, source, position, color)| Light {
        source,
        position,
        axis: match source {
            Source::Directional => Light::sun(position).axis,
            _ => {
                (s.light_target.as_dvec3() - position.as_dvec3()).try_normalize().map_or(Vec3::NEG_Y, |it| it.as_vec3())
            }
        },
        color: effects::gamma(s).decode(color.color()) * s.intensity,
        cos_cone: libm::cosf(s.cone.to_radians()),
        falloff: s.falloff,
        size: s.light_size,
        samples: s.light_samples,
    });
    Lights { all, highlight: s.specular, attenuate: s.attenuation }
}

/// Where a point is in the frame. One that is out of sight is at the border, on its side.
fn in_sight(view: &View, point: Vec3) -> Vec2 {
    let clip = view.to_clip(point);
    let reach = clip.x.abs().max(clip.y.abs()).max(1e-6);
    view.to_screen(if reach < 0.96 * clip.w { clip } else { clip.with_w(reach / 0.96) })
}

/// Each light as a handle, with its rays, its cone or its square.
pub fn add(s: &Settings, out: &mut Explanation) {
    let (view, lights) = (stage::camera(s).view(s.size), lights(s));
    for (i, light) in lights.shining() {
        let (at, [across, up]) = (light.position, Light { size: 1.0, ..*light }.sides());
        let reach = 0.09 * s.eye.distance(s.target);
        let ring = |count: usize| super::dial::circle().step_by(48 / count).map(move |it| across * it.x + up * it.y);
        let mut rays: Vec<[Vec3; 2]> = match light.source {
            Source::Directional => {
                ring(6).map(|it| at + it * 0.4 * reach).map(|it| [it, it + light.axis * reach]).collect()
            }
            Source::Spot => {
                let (sin, length) = (libm::sinf(s.cone.to_radians()), 0.2 * at.distance(s.light_target));
                let rim: Vec<Vec3> =
                    ring(24).map(|it| at + (light.axis * light.cos_cone + it * sin) * length).collect();
                (0..24).map(|i| [rim[i], rim[(i + 1) % 24]]).chain(rim.iter().step_by(4).map(|&it| [at, it])).collect()
            }
            Source::Point => {
                let axes = stage::camera(s).axes().as_mat3();
                super::dial::circle()
                    .step_by(6)
                    .map(|it| axes * it.extend(0.0) * reach)
                    .map(|it| [at + it * 0.35, at + it * 0.6])
                    .collect()
            }
            _ => Vec::new(),
        };
        if light.source == Source::Area || s.shadow == Shadow::Soft {
            let corner =
                |i: usize| at + [across + up, up - across, -across - up, across - up][i % 4] * light.size / 2.0;
            rays.extend((0..4).map(|i| [corner(i), corner(i + 1)]));
        }
        out.marks.push(lines(&view, rays).mark(Tone::Now, Pen::Bold));
        let at = in_sight(&view, at);
        if lights.shining().count() > 1 {
            out.marks.push(Shape::label(at, Vec2::Y * 1.3, (i + 1).to_string()).mark(Tone::Now, Pen::Bold));
        }
        out.handles.push(Handle { key: s.lamps()[i].0, at, tone: Tone::Now });
    }
    if lights.shining().any(|(_, light)| [Source::Spot, Source::Area].contains(&light.source)) {
        out.handles.push(Handle { key: "light-target", at: in_sight(&view, s.light_target), tone: Tone::Muted });
    }
}

/// A light keeps its distance from the eye. One that is behind the eye comes to the target's.
pub fn drag(s: &Settings, key: &str, to: Vec2) -> String {
    let view = stage::camera(s).view(s.size);
    let from = s.lamps().iter().find(|lamp| lamp.0 == key).map_or(s.light_target, |lamp| lamp.2);
    super::observer::spelled(dragged(&view, if view.to_clip(from).w > s.near { from } else { s.target }, to))
}

/// For a lesson whose other handle is the pixel's.
pub fn drag_or_follow(s: &Settings, key: &str, to: Vec2) -> String {
    if key == "pixel" { super::textured::drag(s, key, to) } else { drag(s, key, to) }
}
