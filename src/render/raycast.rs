//! The reference for tests: a ray through each pixel centre, in f64, with no matrix, clipping or rasterizer. It has
//! its own texture look-up and lighting, so that it shares no arithmetic with what it checks.

use crate::image::{Buffer, Rgba};
use crate::scene::{Camera, Look, Material, Projection, Scene};
use crate::texture::Texture;
use glam::{DVec2, DVec3, IVec2};

#[derive(Clone, Copy, Debug)]
pub struct Hit {
    pub triangle: usize,
    /// Along the view axis.
    pub distance: f64,
    pub uv: DVec2,
    /// With the texture bilinear and repeated.
    pub unlit: Rgba,
    pub phong: Rgba,
}

/// Distances within this share of each other are equal, and then the lower index wins.
const TIE: f64 = 1e-6;

/// From the plane of the camera through a point of the frame, with a length of 1 along the view axis.
pub fn ray(camera: &Camera, size: IVec2, at: DVec2) -> (DVec3, DVec3) {
    let (eye, size) = (camera.eye.as_dvec3(), size.as_dvec2());
    let (forward, distance) = (camera.target.as_dvec3() - eye).normalize_and_length();
    let right = forward.cross(camera.up.as_dvec3()).normalize();
    let offset = (at - size / 2.0) * 2.0 * libm::tan(f64::from(camera.fov).to_radians() / 2.0) / size.y;
    let aside = right * offset.x + forward.cross(right) * offset.y;
    match camera.projection {
        Projection::Perspective => (eye, forward + aside),
        Projection::Parallel => (eye + aside * distance, forward),
    }
}

/// The rays go `shift` pixels beside the centres.
pub fn cast(scene: &Scene, camera: &Camera, shift: DVec2) -> Buffer<Option<Hit>> {
    Buffer::from_fn(scene.view.size, |pixel| cast_one(scene, camera, pixel.as_dvec2() + 0.5 + shift))
}

pub fn cast_one(scene: &Scene, camera: &Camera, at: DVec2) -> Option<Hit> {
    let ((origin, ray), mesh) = (ray(camera, scene.view.size, at), &scene.mesh);
    let hit = |i| Some((i, intersect(origin, ray, mesh.positions(i).map(|corner| corner.as_dvec3()))?));
    let hits = (0..mesh.triangles.len()).filter_map(hit);
    let in_range = hits.filter(|(_, (distance, _))| (camera.near.into()..=camera.far.into()).contains(distance));
    let (triangle, (distance, weights)) = in_range.reduce(|a, b| if b.1.0 < a.1.0 * (1.0 - TIE) { b } else { a })?;

    let corners = scene.mesh.corners(triangle);
    let blend = |values: [glam::Vec3; 3]| (0..3).map(|i| values[i].as_dvec3() * weights[i]).sum::<DVec3>();
    let uv = blend(corners.map(|corner| corner.uv.extend(0.0))).truncate();
    let Look { material, texture } = scene.look(corners[0].material as usize);
    let texel = texture.map_or(DVec3::ONE, |texture| bilinear(texture, uv));
    let surface = texel * blend(corners.map(|corner| corner.color)) * material.color.as_dvec3();
    let lit = phong(scene, material, surface, blend(corners.map(|corner| corner.normal)).normalize(), -ray.normalize());
    let [unlit, phong] = [surface, lit].map(|color| Rgba::from_color(color.as_vec3()));
    Some(Hit { triangle, distance, uv, unlit, phong })
}

/// Möller and Trumbore (1997): how many lengths of `ray` away the triangle is, and the corners' weights there.
pub fn intersect(origin: DVec3, ray: DVec3, [a, b, c]: [DVec3; 3]) -> Option<(f64, DVec3)> {
    let (across, from_corner) = (ray.cross(c - a), origin - a);
    let (determinant, up) = ((b - a).dot(across), from_corner.cross(b - a));
    let (u, v) = (from_corner.dot(across) / determinant, ray.dot(up) / determinant);
    (u >= 0.0 && v >= 0.0 && u + v <= 1.0).then(|| ((c - a).dot(up) / determinant, DVec3::new(1.0 - u - v, u, v)))
}

fn bilinear(texture: &Texture, uv: DVec2) -> DVec3 {
    let position = uv * texture.size().as_dvec2() - 0.5;
    let texel = |i, j| {
        let index = (position.floor().as_ivec2() + IVec2::new(i, j)).rem_euclid(texture.size());
        texture.levels[0][index].color().as_dvec3()
    };
    let row = |j| texel(0, j).lerp(texel(1, j), position.fract_gl().x);
    row(0).lerp(row(1), position.fract_gl().y)
}

fn phong(scene: &Scene, m: &Material, surface: DVec3, normal: DVec3, to_eye: DVec3) -> DVec3 {
    let light = scene.lights.all[0].position.as_dvec3().normalize();
    let [ke, ka, kd, ks, n] = [m.ke, m.ka, m.kd, m.ks, m.shininess].map(f64::from);
    let direct = surface * kd * normal.dot(light) + ks * libm::pow((-light).reflect(normal).dot(to_eye).max(0.0), n);
    ke * m.glow.as_dvec3() + surface * ka + if normal.dot(light) > 0.0 { direct } else { DVec3::ZERO }
}
