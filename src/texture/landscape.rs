//! The built-in environment: a colour for each direction.
//!
//! A paved square lies among fields and mountains, with a lighthouse along +x, pyramids along −x, an arch along +z and
//! firs along −z. They are painted on a cylinder around the eye, which is all that an environment map can tell.

use super::noise::{fractal, noise, smoothstep};
use crate::image::{Color, Rgba};
use glam::{Vec2, Vec3, Vec3Swizzles};
use std::f32::consts::{FRAC_PI_2, PI, TAU};

/// Where the default light is.
const SUN: Vec3 = Vec3::new(-0.2673, 0.5345, 0.8018);

/// Half the width of an outline's blur: about a texel.
const SOFT: f32 = 0.005;

fn hex(rrggbb: u32) -> Color {
    Rgba::hex(rrggbb).color()
}

/// `d` is a unit vector.
pub fn landscape(d: Vec3) -> Color {
    let (flat, bearing) = (d.xz().length().max(1e-6), libm::atan2f(d.x, d.z));
    let (around, height) = (d.with_y(0.0) / flat, d.y / flat);
    let mut color = if d.y > 0.0 { sky(d) } else { ground(d) };
    let mut paint = |depth: f32, paint: Color| color = color.lerp(paint, smoothstep(-SOFT, SOFT, depth));

    if (-SOFT..0.4).contains(&height) {
        let peak = 0.3 - 0.42 * noise(around * 2.3 + 0.5).abs().sqrt() + 0.05 * fractal(around * 9.0, 3);
        let rough = fractal(d * 30.0, 2);
        let rock = hex(0x6679a3).lerp(hex(0xb4c6dc), 0.5 - 2.0 * height + 0.2 * rough);
        paint((peak - height).min(height), rock.lerp(hex(0xf6f8ff), smoothstep(0.15, 0.17, height + 0.04 * rough)));
        paint((0.04 + 0.04 * noise(around * 4.0 + 7.5) - height).min(height), hex(0x5f9470));
    }
    // How far to the right of a bearing it is, and how far above the landmarks' feet.
    let from = |its_bearing: f32| Vec2::new((its_bearing - bearing + 3.0 * PI) % TAU - PI, height + 0.05);
    let cone = |p: Vec2, half_width: f32, top: f32| (half_width * (1.0 - p.y / top) - p.x.abs()).min(p.y);

    let p = from(FRAC_PI_2);
    let stripe = if (p.y * 8.0) as i32 % 2 == 0 { hex(0xd8382e) } else { hex(0xfaf5ea) };
    paint(cone(p, 0.1, 1.2).min(0.62 - p.y), stripe * (0.88 - 1.6 * p.x));
    paint((0.04 - p.x.abs()).min(0.04 - (p.y - 0.66).abs()), hex(0xffe066));
    paint(cone(p - Vec2::Y * 0.7, 0.07, 0.09), hex(0x34304a));

    for (shift, size) in [(0.3, 0.26), (-0.32, 0.2), (0.0, 0.42)] {
        let p = from(shift - FRAC_PI_2);
        paint(cone(p, 0.85 * size, size), if p.x > 0.3 * (size - p.y) { hex(0xb57d2e) } else { hex(0xf2c25c) });
    }

    let p = from(0.0);
    let band = 0.06 - (Vec2::new(p.x, (p.y - 0.2).max(0.0)).length() - 0.22).abs();
    paint(band.min(p.y), hex(0x8d4fd6) * (0.75 + 5.0 * band));

    for (shift, top) in [(-0.75, 0.3), (0.8, 0.34), (-0.55, 0.44), (0.58, 0.5), (0.1, 0.3), (-0.12, 0.36)] {
        let p = from(PI + shift);
        paint((0.012 - p.x.abs()).min(p.y).min(0.1 - p.y), hex(0x5a3a22));
        for tier in [0.15, 0.38, 0.6] {
            let needles = hex(0x1f6b45) * (0.8 + 0.5 * tier - 2.5 * p.x);
            paint(cone(p - Vec2::Y * tier * top, (0.32 - 0.24 * tier) * top, 0.42 * top), needles);
        }
    }
    color
}

fn sky(d: Vec3) -> Color {
    let blue = hex(0xd9ebf7).lerp(hex(0x2a66cc), d.y.sqrt());
    let cover = fractal((d.xz() / (d.y + 0.15) * 1.3).extend(0.5), 3);
    let clouded = blue.lerp(Color::ONE, smoothstep(0.08, 0.5, cover) * smoothstep(0.05, 0.3, d.y));
    clouded.lerp(hex(0xfffbe0), smoothstep(0.93, 1.0, d.dot(SUN)) * 0.6 + smoothstep(0.994, 0.997, d.dot(SUN)) * 0.4)
}

/// The eye is 1 above it.
fn ground(d: Vec3) -> Color {
    let p = d.xz() / (-d.y).max(1e-4);
    let (distance, blur) = (p.length(), 2.0 * SOFT * (1.0 + p.length_squared()));
    let wave = p.map(|x| (libm::sinf(x * PI * 1.25) / (4.0 * blur)).clamp(-1.0, 1.0));
    let paving = hex(0xb65f3e).lerp(hex(0xf0e2c4), 0.5 + 0.5 * wave.element_product());
    let grass = hex(0x6fae4c) * (1.0 + 1.2 * noise((p * 0.7).extend(0.5)) / (3.0 + distance * 0.3));
    let near = paving.lerp(grass, smoothstep(-blur, blur, distance - 4.0).max(smoothstep(5.0, 6.0, distance)));
    near.lerp(hex(0x8fb98a), smoothstep(5.0, 40.0, distance))
}
