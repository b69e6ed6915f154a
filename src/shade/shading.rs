//! Where the lighting is worked out: once a triangle, at its corners (Gouraud, 1971), or at each pixel (Phong, 1975).

use super::Shading;
use super::lighting::{Reflection, reflect};
use super::surface::Varyings;
use crate::scene::Scene;
use crate::trace::{Listing, Tracer, step};
use glam::Vec3;
use std::ops::ControlFlow;

/// Before any pixel of the triangle is drawn.
pub fn at_corners(
    shading: Shading,
    scene: &Scene,
    triangle: usize,
    t: &mut impl Tracer,
) -> ControlFlow<(), [Varyings; 3]> {
    let side = if scene.shows_second_side(triangle) { -1.0 } else { 1.0 };
    let mut corners = scene.mesh.corners(triangle).map(|it| Varyings { normal: it.normal * side, ..it.into() });
    let shininess = scene.look(scene.mesh.material(triangle)).material.shininess;
    if shading == Shading::Flat {
        let (centre, normal) = scene.mesh.face(triangle);
        let normal = normal * side;
        let lit = reflect(scene, shininess, centre, normal, t)?;
        corners = corners.map(|corner| Varyings { normal, reflection: lit, ..corner });
        step!(t, "flat: light the face's centre, once", triangle, normal, diffuse = lit.diffuse.element_sum(), specular = lit.specular.element_sum()
            => "At the centre of triangle {triangle}, the diffuse factor is {diffuse} and the highlight {specular}.");
    } else if shading == Shading::Gouraud {
        for (corner, it) in corners.iter_mut().enumerate() {
            it.reflection = reflect(scene, shininess, it.position, it.normal, t)?;
            step!(t, "Gouraud: light each corner", corner, normal = it.normal, diffuse = it.reflection.diffuse.element_sum(),
                specular = it.reflection.specular.element_sum()
                => "At corner {corner}, the diffuse factor is {diffuse} and the highlight {specular}.");
        }
    }
    ControlFlow::Continue(corners)
}

/// `here` has been interpolated from the corners. `None` is a surface that is not lit.
#[inline(always)]
pub fn at_pixel(
    shading: Shading,
    scene: &Scene,
    here: &Varyings,
    normal: Vec3,
    shininess: f32,
    t: &mut impl Tracer,
) -> ControlFlow<(), Option<Reflection>> {
    let lit;
    match shading {
        Shading::Unlit | Shading::Wireframe => {
            step!(t, "unlit, wire: no lighting at all" => "No normal is used, and no light.");
            return ControlFlow::Continue(None);
        }
        Shading::Flat | Shading::Gouraud => {
            lit = here.reflection;
            step!(t, "flat, Gouraud: blend the corners' light", diffuse = lit.diffuse.element_sum(), specular = lit.specular.element_sum()
                => "The pixel gets {diffuse} and a highlight of {specular}. Neither can be more than the corners' greatest.");
        }
        Shading::Phong => {
            step!(t, "Phong: blend the corners' normals", normal => "The normal at this pixel is {normal}.");
            lit = reflect(scene, shininess, here.position, normal, t)?;
            step!(t, "  light the pixel", diffuse = lit.diffuse.element_sum(), specular = lit.specular.element_sum()
                => "With its own normal, the pixel has the diffuse factor {diffuse} and the highlight {specular}.");
        }
    }
    ControlFlow::Continue(Some(lit))
}

pub static LISTING: Listing = Listing { path: "shade/shading.rs", source: include_str!("shading.rs") };
