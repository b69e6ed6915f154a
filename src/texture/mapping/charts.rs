//! Cutting a mesh into charts: patches that lie flat in the plane without overlapping themselves.
//!
//! A chart grows from one face, across edges. Unfolding turns each face about the edge into the plane: nothing is
//! stretched, but a curved surface tears. An atlas projects each face along the first one's normal (Maillot, Yahia and
//! Verroust, 1993): nothing tears, but what leans away is squeezed, so a chart stops at 45°.

use super::overlap::Floor;
use super::proxy::upright;
use crate::geometry::Mesh;
use crate::trace::{Listing, Tracer, pace, step};
use glam::{DVec2, DVec3};
use std::collections::{HashMap, VecDeque};
use std::ops::ControlFlow;

const COS_STEEPEST: f64 = 0.707;

/// Each of its triangles, and where the corners lie.
pub type Chart = Vec<(usize, [DVec2; 3])>;

pub fn cut(mesh: &Mesh, unfolds: bool, t: &mut impl Tracer) -> ControlFlow<(), Vec<Chart>> {
    let (across, mut floor) = (neighbours(mesh)?, Floor::new(mesh));
    let (mut charts, mut is_placed) = (Vec::new(), vec![false; mesh.triangles.len()]);
    let corners = |triangle| mesh.positions(triangle).map(|p| p.as_dvec3());
    let normal = |triangle| mesh.face(triangle).1.as_dvec3();

    for first in 0..mesh.triangles.len() {
        if is_placed[first] {
            continue;
        }
        let facing = normal(first).normalize_or(mesh.plane(mesh.polygon_of(first)).truncate());
        let [right, up] = upright(facing);
        let projected = |triangle| corners(triangle).map(|p| DVec2::new(p.dot(right), p.dot(up)));
        let (mut chart, mut queue) = (Chart::new(), VecDeque::from([(first, projected(first))]));
        floor.clear();
        step!(t, Polygon: "while faces are left, start a chart", chart = charts.len() + 1, first
            => "Chart {chart} starts from face {first}.");

        while let Some((face, flat)) = queue.pop_front() {
            if is_placed[face] {
                continue;
            }
            step!(t, Pixel: "  lay the next neighbour flat", face => "Next is face {face}.");
            if !unfolds && normal(face) != DVec3::ZERO && normal(face).dot(facing) < COS_STEEPEST {
                step!(t, "    atlas: if it leans over 45°, leave it", left = face
                    => "Face {face} would be squeezed too much. It is left for another chart.");
            } else if floor.is_taken(&flat) {
                step!(t, "    if it overlaps the chart, leave it", left = face
                    => "Face {face} would lie on one that is there already, so this edge is cut.");
            } else {
                is_placed[face] = true;
                floor.take(flat);
                chart.push((face, flat));
                for (edge, &(next, its_edge)) in across[face].iter().enumerate().filter(|(_, it)| !is_placed[it.0]) {
                    let hinge = [flat[(edge + 1) % 3], flat[edge]];
                    queue.push_back((
                        next,
                        if unfolds { turned(corners(next), its_edge, hinge) } else { projected(next) },
                    ));
                }
                step!(t, "    else keep it, and queue its neighbours", kept = face, faces = chart.len()
                    => "Face {face} joins chart {chart}, which now has {faces} {faces|face|faces}.");
            }
        }
        charts.push(chart);
    }
    ControlFlow::Continue(charts)
}

/// A triangle with its own shape, and its edge that starts at corner `edge` laid on `hinge`.
fn turned(corners: [DVec3; 3], edge: usize, hinge: [DVec2; 2]) -> [DVec2; 3] {
    let [a, b, c] = [0, 1, 2].map(|i| corners[(edge + i) % 3]);
    let (in_space, in_plane) = ((b - a).normalize_or(DVec3::X), (hinge[1] - hinge[0]).normalize_or(DVec2::X));
    let tip = hinge[0] + in_plane * in_space.dot(c - a) + in_plane.perp() * in_space.cross(c - a).length();
    let mut flat = [hinge[0], hinge[1], tip];
    flat.rotate_right(edge);
    flat
}

/// For each edge of each triangle, the triangle on its other side and which of its edges that is; or else itself.
fn neighbours(mesh: &Mesh) -> ControlFlow<(), Vec<[(usize, usize); 3]>> {
    let places = mesh.places();
    let ends =
        |triangle: usize, edge: usize| [edge, (edge + 1) % 3].map(|i| places[mesh.triangles[triangle][i] as usize]);
    let mut owners = HashMap::new();
    for triangle in 0..mesh.triangles.len() {
        pace::tick()?;
        owners.extend((0..3).map(|edge| (ends(triangle, edge), (triangle, edge))));
    }
    let across = |triangle, edge| {
        let [from, to] = ends(triangle, edge);
        owners.get(&[to, from]).copied().unwrap_or((triangle, edge))
    };
    let all = pace::ticking(0..mesh.triangles.len()).map(|triangle| [0, 1, 2].map(|edge| across(triangle, edge)));
    let all = all.collect();
    if pace::stopped() { ControlFlow::Break(()) } else { ControlFlow::Continue(all) }
}

pub static LISTING: Listing = Listing { path: "texture/mapping/charts.rs", source: include_str!("charts.rs") };
