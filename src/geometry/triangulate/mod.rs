//! A polygon of n corners becomes n − 2 triangles, each of which runs the same way round as it does.

mod delaunay;
mod ears;
mod fan;
#[cfg(test)]
mod tests;

pub use delaunay::{circumcircle, smallest_angle};

use crate::choice::choices;
use crate::trace::{Listing, Tracer, Value, Watch, untraced};
use glam::{DVec2, DVec3, Vec3};
use std::ops::ControlFlow;

choices! {
    Triangulation {
        Fan = "fan", "Fan", "Join the first corner to all the others. It is right only if that corner sees them all.";
        EarClip = "ear-clip", "Ear clipping", "Cut off one corner after another. Models' faces are cut this way.";
        Delaunay = "delaunay", "Delaunay", "Clip ears, and then flip edges until no triangle's circle holds its neighbour.";
    }
}

/// Indices into the polygon.
pub type Triangles = Vec<[usize; 3]>;

/// Plain ear clipping tries each ear against all the dents. Past this, the `earcut` crate clips with a spatial index.
/// It leaves out triangles that have no area.
const MOST_CORNERS: usize = 1000;

/// For a face of a model, which has at least three corners.
pub fn triangulate(polygon: &[Vec3]) -> Triangles {
    match polygon.len() {
        3 => vec![[0, 1, 2]],
        ..=MOST_CORNERS => untraced(|t| Triangulation::EarClip.run(polygon, t, |_, _, _| {})),
        _ => {
            let (p, mut corners) = (flatten(polygon), Vec::<usize>::new());
            earcut::Earcut::new().earcut(p.iter().map(DVec2::to_array), &[], &mut corners);
            let forwards = |&[a, b, c]: &[usize; 3]| if turn(&p, [a, b, c]) < 0.0 { [a, c, b] } else { [a, b, c] };
            corners.as_chunks().0.iter().map(forwards).collect()
        }
    }
}

impl Triangulation {
    /// `made` hears of each triangle, with its place in the list, when it is made and whenever it changes.
    pub fn run<T: Tracer>(
        self,
        polygon: &[Vec3],
        t: &mut T,
        mut made: impl FnMut(usize, [usize; 3], &mut T),
    ) -> ControlFlow<(), Triangles> {
        if polygon.len() < 3 {
            return ControlFlow::Continue(Vec::new());
        }
        let p = flatten(polygon);
        match self {
            Triangulation::Fan => fan::cut(&p, t, made),
            Triangulation::EarClip => ears::clip(&p, t, made),
            Triangulation::Delaunay => delaunay::flip(&p, ears::clip(&p, t, &mut made)?, t, made),
        }
    }

    pub fn listings(self) -> Vec<&'static Listing> {
        match self {
            Triangulation::Fan => vec![&fan::LISTING],
            Triangulation::EarClip => vec![&ears::LISTING],
            Triangulation::Delaunay => vec![&ears::LISTING, &delaunay::LISTING],
        }
    }
}

/// The polygon seen along the axis nearest to its normal, from the side where it runs counter-clockwise.
fn flatten(polygon: &[Vec3]) -> Vec<DVec2> {
    let p: Vec<DVec3> = polygon.iter().map(|corner| corner.as_dvec3() - polygon[0].as_dvec3()).collect();
    let normal: DVec3 = p.windows(2).map(|pair| pair[0].cross(pair[1])).sum();
    let axis = normal.abs().max_position();
    p.iter().map(|p| DVec2::new(p[(axis + 1) % 3] * normal[axis].signum(), p[(axis + 2) % 3])).collect()
}

/// Twice the area of a triangle. It is positive if the corners run counter-clockwise.
fn turn(p: &[DVec2], [a, b, c]: [usize; 3]) -> f64 {
    (p[b] - p[a]).perp_dot(p[c] - p[a])
}

/// For a step.
fn table(triangles: &[[usize; 3]]) -> Value {
    Value::Table { columns: &["a", "b", "c"], rows: triangles.iter().map(|it| it.map(|i| i.watch()).into()).collect() }
}
