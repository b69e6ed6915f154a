//! Displacement mapping (Cook, 1984): cut the mesh finely, and really move its vertices.
//!
//! Triangles are spent only where the height bends. What is split is an edge, for both triangles that share it, so no
//! vertex lies in the middle of a neighbour's side and no crack can open.

use super::{Mesh, Vertex};
use crate::trace::{Listing, pace};
use glam::{Vec2, Vec3};
use std::collections::HashMap;

/// No more rounds are begun that could pass this.
pub const MOST_TRIANGLES: usize = 400_000;

/// In texture space. A longer edge is split whatever its heights, since a bump might hide between the points that are
/// tried. A shorter one never is, since a cliff would ask for ever more.
const LONGEST: f32 = 1.0 / 12.0;
const SHORTEST: f32 = 1.0 / 160.0;

/// Each point sinks along its normal by `depth` · (1 − height). Along an edge, the height is right within `tolerance`.
pub fn displace(mut mesh: Mesh, height: &dyn Fn(Vec2) -> f32, depth: f32, tolerance: f32) -> Mesh {
    // Vertices with the same place are one point of the surface, though a seam or a crease runs between them.
    let mut places = mesh.places();
    let mut settled = 0; // So many triangles, at the front, have been tried and kept whole.
    loop {
        let splits = edges_to_split(&mesh, settled, &places, height, tolerance);
        mesh.is_too_coarse = !splits.is_empty() && mesh.triangles.len() + 2 * splits.len() > MOST_TRIANGLES;
        if splits.is_empty() || mesh.is_too_coarse || pace::stopped() {
            break;
        }
        settled = split(&mut mesh, &mut places, splits);
    }

    // The two sides of a seam may disagree, so all vertices of one place move by their mean.
    let mut moves = HashMap::<u32, (Vec3, f32)>::new();
    for (vertex, &place) in pace::ticking(mesh.vertices.iter().zip(&places)) {
        let (sum, count) = moves.entry(place).or_default();
        (*sum, *count) = (*sum + vertex.normal * depth * (height(vertex.uv) - 1.0), *count + 1.0);
    }
    for (vertex, place) in mesh.vertices.iter_mut().zip(&places) {
        vertex.position += moves.get(place).map_or(Vec3::ZERO, |&(sum, count)| sum / count);
    }
    Mesh { polygons: Vec::new(), ..mesh }
}

fn edge(a: u32, b: u32) -> [u32; 2] {
    [a.min(b), a.max(b)]
}

/// By the places of their ends, each with a new place for its middle.
fn edges_to_split(
    mesh: &Mesh,
    settled: usize,
    places: &[u32],
    height: &dyn Fn(Vec2) -> f32,
    tolerance: f32,
) -> HashMap<[u32; 2], u32> {
    let (mut splits, first_place) = (HashMap::new(), places.iter().max().map_or(0, |last| last + 1));
    for triangle in pace::ticking(mesh.triangles[settled..].iter()) {
        let uvs = triangle.map(|index| mesh.vertices[index as usize].uv);
        let (heights, length) = (uvs.map(height), |i: usize| uvs[i].distance(uvs[(i + 1) % 3]));
        let strays = |weights: Vec3| {
            let uv = uvs[0] * weights.x + uvs[1] * weights.y + uvs[2] * weights.z;
            (height(uv) - weights.dot(heights.into())).abs() > tolerance
        };
        let bends =
            |i: usize| [0.25, 0.5, 0.75].iter().any(|&x| strays(Vec3::AXES[i].lerp(Vec3::AXES[(i + 1) % 3], x)));
        // Always the longest edge, which keeps triangles from becoming slivers.
        let i = Vec3::new(length(0), length(1), length(2)).max_position();
        if length(i) > LONGEST || (length(i) > SHORTEST && ((0..3).any(bends) || strays(Vec3::splat(1.0 / 3.0)))) {
            let next_place = first_place + splits.len() as u32;
            splits
                .entry(edge(places[triangle[i] as usize], places[triangle[(i + 1) % 3] as usize]))
                .or_insert(next_place);
        }
    }
    splits
}

/// A triangle becomes two, three or four, as one, two or three of its edges are split. Returns how many stay whole.
fn split(mesh: &mut Mesh, places: &mut Vec<u32>, splits: HashMap<[u32; 2], u32>) -> usize {
    let stays = |triangle: &[u32; 3]| {
        let [a, b, c] = triangle.map(|index| places[index as usize]);
        ![edge(a, b), edge(b, c), edge(c, a)].iter().any(|edge| splits.contains_key(edge))
    };
    let (whole, mut waiting): (Vec<_>, Vec<_>) = pace::ticking(mesh.triangles.iter().copied()).partition(stays);
    let (settled, mut middles) = (whole.len(), HashMap::new());
    mesh.triangles = whole;
    while let Some(triangle) = waiting.pop().filter(|_| pace::tick().is_continue()) {
        let ends = |i: usize| (triangle[i], triangle[(i + 1) % 3]);
        let place = |(a, b): (u32, u32)| splits.get(&edge(places[a as usize], places[b as usize])).copied();
        let length = |(a, b): (u32, u32)| mesh.vertices[a as usize].uv.distance(mesh.vertices[b as usize].uv);
        let to_split = (0..3).filter_map(|i| Some((i, place(ends(i))?)));
        let Some((i, place)) = to_split.max_by(|a, b| length(ends(a.0)).total_cmp(&length(ends(b.0)))) else {
            mesh.triangles.push(triangle);
            continue;
        };
        let ((a, b), opposite) = (ends(i), triangle[(i + 2) % 3]);
        let middle = *middles.entry(edge(a, b)).or_insert_with(|| {
            mesh.vertices.push(halfway(mesh.vertices[a as usize], mesh.vertices[b as usize]));
            places.push(place);
            mesh.vertices.len() as u32 - 1
        });
        waiting.extend([[a, middle, opposite], [middle, b, opposite]]);
    }
    settled
}

fn halfway(a: Vertex, b: Vertex) -> Vertex {
    Vertex {
        position: a.position.midpoint(b.position),
        normal: (a.normal + b.normal).normalize_or(a.normal),
        uv: a.uv.midpoint(b.uv),
        color: a.color.midpoint(b.color),
        alpha: a.alpha.midpoint(b.alpha),
        ..a
    }
}

pub static LISTING: Listing = Listing { path: "geometry/displace.rs", source: include_str!("displace.rs") };
