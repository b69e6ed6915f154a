//! A mesh that is one polygon, drawn whole and never as triangles. Only its corners are shaded.

use super::Job;
use crate::geometry::clip::{ClipVertex, Frustum};
use crate::geometry::{Projector, Vertex};
use crate::image::{Color, Rgba};
use crate::raster::{Outline, Point, Rasterizer, scanline};
use crate::shade::{Shading, lighting, maps};
use crate::trace::{Counter, Flow, Tracer, untraced};
use crate::visibility::Sink;
use glam::{DVec2, Vec4};

pub fn draw(Job { scene, options, .. }: &Job, raster: &Rasterizer, out: &mut dyn Sink, t: &mut impl Tracer) -> Flow {
    if options.cull && Projector::new(scene.view, true).faces_away(&scene.mesh, 0) {
        return Flow::Continue(());
    }
    // Round the first triangle, with the second's own corner put in across from the first's.
    let is_own = |corner: &Vertex, other: usize| !scene.mesh.positions(other).contains(&corner.position);
    let mut first = scene.mesh.corners(0);
    let (own, fourth) =
        (first.iter().position(|it| is_own(it, 1)), scene.mesh.corners(1).into_iter().find(|it| is_own(it, 0)));
    let Some((own, fourth)) = own.zip(fourth) else { return Flow::Continue(()) };
    first.rotate_left(own);
    let corners = [first[0], first[1], fourth, first[2]].map(|corner| {
        let color = untraced(|_| {
            let lit = lighting::reflect(scene, scene.material.shininess, corner.position, corner.normal, t.work())?;
            let lit = (options.shader.shading != Shading::Unlit).then(|| lit.colored(scene));
            maps::light(scene, scene.look(0), Vec4::ONE, corner.color.extend(1.0), lit, Color::ZERO, t.work())
        });
        // The clipper blends its weights along an edge that it cuts, so the colour travels in their place.
        ClipVertex { position: scene.view.to_clip(corner.position).as_dvec4(), weights: color.color.as_dvec3() }
    });
    let corners = Frustum::new(DVec2::splat(3.0)).clip(corners.into());
    let on_screen: Vec<_> = corners.iter().map(|it| scene.view.to_screen(it.position.as_vec4())).collect();
    if !on_screen.iter().all(|at| at.abs().cmplt(4.0 * scene.view.size.as_vec2()).all()) {
        return Flow::Continue(()); // Rounding has left a cut behind an absurdly close near plane.
    }
    let points: Vec<Point> = on_screen.into_iter().map(Point::snap).collect();
    let colors: Vec<Color> = corners.iter().map(|it| it.weights.as_vec3()).collect();
    let outline = Outline { values: Some(&colors), ..Outline::of_triangle(&points) };
    scanline::polygon(raster, &outline, t, |sample, t| {
        t.count(Counter::Fragments);
        out.plot(sample.pixel, Rgba::from_color(scene.effects.gamma.encode(sample.weights)), t.work());
        Flow::Continue(())
    })
}
