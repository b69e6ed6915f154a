//! The built-in models, each with exact normals and texture coordinates.

use super::{exhibits, graph, props, smooth, street, workshop};
use crate::choice::choices;
use crate::geometry::{Mesh, Vertex};
use crate::texture::Pattern;
use crate::texture::proxy::upright;
use glam::{IVec3, Vec2, Vec3};
use std::f32::consts::TAU;

choices! {
    Solid {
        Sphere = "sphere", "Sphere", "Of radius 1.";
        Cube = "cube", "Cube", "From −1 to 1, with the whole texture on each face.";
        Cylinder = "cylinder", "Cylinder", "Of radius 1 and height 2, with caps.";
        Torus = "torus", "Torus", "A ring of radius 1 around the y axis, with a tube of radius 0.42.";
        Knot = "knot", "Knot", "A tube along a trefoil knot.";
        Pear = "pear", "Pear", "A coarse solid of revolution, with the texture twice around it.";
        Floor = "floor", "Floor", "Two triangles at y = 0, from −4 to 4, with the texture four times each way.";
        Plain = "plain", "Plain", "4×4 squares at y = 0, from −32 to 32, with the texture once in each unit square.";
        Wall = "wall", "Wall", "Two triangles at z = 0, 4 wide and 2 high, with the texture once.";
        Overlap = "overlap", "Overlap", "Two triangles, one in front of the other.";
        Penetration = "penetration", "Penetration", "One triangle that goes through another.";
        Cycle = "cycle", "Cycle", "Three bars, each over one neighbour and under the other.";
        Room = "room", "Room", "Six upright walls.";
        Poster = "poster", "Poster", "A triangle 0.01 in front of a wall.";
        House = "house", "House", "A convex solid with seven faces.";
        Blocks = "blocks", "Blocks", "Three solids that hide parts of one another.";
        Street = "street", "Street", "Three houses with their windows and doors, and a lamp.";
        Fronts = "fronts", "Street's blocks", "The same houses as three bare blocks.";
        Quadric = "quadric", "Quadric", "An ellipsoid, cut as finely as tessellation says.";
        Superquadric = "superquadric", "Superquadric", "x⁴ + y⁴ + z⁴ = 1, cut as finely as tessellation says.";
        Spline = "spline", "Spline patch", "A bicubic Bézier patch, cut as finely as tessellation says.";
        Die = "die", "Die", "A cube with its edges and corners cut off.";
        Letter = "letter", "Letter F", "It stands at the origin, and is 1.2 high.";
        StillLife = "still-life", "Still life", "A ball, a post and a table.";
        Workshop = "workshop", "Workshop", "A scene graph: a vase on a chest, and a jointed arm.";
        Shard = "shard", "One triangle", "Its corners are c0, c1 and c2.";
        Panes = "panes", "Panes", "Three rectangles, two of which go through each other.";
    }
}

impl Solid {
    pub fn mesh(self) -> Mesh {
        match self {
            Solid::Sphere => sphere(48, 24),
            Solid::Quadric | Solid::Superquadric | Solid::Spline => self.cut(24).unwrap_or_default(),
            Solid::Die => props::die(),
            Solid::Letter => props::letter(),
            Solid::StillLife => props::still_life(),
            Solid::Workshop => graph::mesh(&workshop::graph(&Default::default()).visits()),
            Solid::Shard => props::shard(Vec3::AXES),
            Solid::Cube => cube(),
            Solid::Cylinder => cylinder(),
            Solid::Torus => surface(64, 32, Vec2::new(2.0, 1.0), |u, v| {
                let (sin, cos) = turn(v);
                let normal = -around_y(u) * cos - Vec3::Y * sin;
                (around_y(u) + normal * 0.42, normal)
            }),
            Solid::Knot => surface(192, 20, Vec2::new(7.0, 1.0), knot),
            Solid::Pear => surface(20, 14, Vec2::new(2.0, 1.0), pear),
            Solid::Street | Solid::Fronts => street::mesh(self == Solid::Street),
            // A GPU snaps corners coarsely, and across one vast triangle that would shift the texture.
            Solid::Plain => surface(4, 4, Vec2::splat(64.0), |u, v| (Vec3::new(u - 0.5, 0.0, 0.5 - v) * 64.0, Vec3::Y)),
            Solid::Floor => rectangle(Vec3::ZERO, Vec3::X * 4.0, Vec3::NEG_Z * 4.0, 4.0),
            Solid::Wall => rectangle(Vec3::ZERO, Vec3::X * 2.0, Vec3::Y, 1.0),
            _ => exhibits::mesh(&exhibits::parts(self), &Default::default()),
        }
    }

    /// With this many segments from pole to pole or from side to side, if it can be cut to order.
    pub fn cut(self, segments: u32) -> Option<Mesh> {
        match self {
            Solid::Quadric => Some(smooth::ellipsoid(segments)),
            Solid::Superquadric => Some(smooth::superquadric(segments)),
            Solid::Spline => Some(smooth::spline(segments)),
            _ => None,
        }
    }

    pub fn is_cut_to_order(self) -> bool {
        [Solid::Quadric, Solid::Superquadric, Solid::Spline].contains(&self)
    }

    /// What `texture=model` puts on it.
    pub fn pattern(self) -> Option<Pattern> {
        match self {
            Solid::Floor | Solid::Wall => Some(Pattern::Checker),
            Solid::Plain => Some(Pattern::Mosaic),
            Solid::Pear | Solid::Sphere | Solid::Cube | Solid::Cylinder | Solid::Torus | Solid::Knot => {
                Some(Pattern::Grid)
            }
            _ => None,
        }
    }
}

/// The sine and cosine of a fraction of a turn. A whole turn is exactly no turn, so that seams close.
pub fn turn(fraction: f32) -> (f32, f32) {
    libm::sincosf(fraction.fract() * TAU)
}

/// A horizontal unit vector that starts at the back, and is at the front at u = ½.
pub fn around_y(u: f32) -> Vec3 {
    let (sin, cos) = turn(u);
    Vec3::new(-sin, 0.0, -cos)
}

/// A grid over the unit square, bent by `shape`, which gives a position and a normal.
pub fn surface(columns: u32, rows: u32, repeats: Vec2, shape: impl Fn(f32, f32) -> (Vec3, Vec3)) -> Mesh {
    let mut mesh = Mesh::default();
    for i in 0..=columns {
        for j in 0..=rows {
            let uv = Vec2::new(i as f32 / columns as f32, j as f32 / rows as f32);
            let (position, normal) = shape(uv.x, uv.y);
            mesh.vertices.push(Vertex::new(position, normal, uv * repeats));
        }
    }
    for corner in (0..columns).flat_map(|i| (0..rows).map(move |j| i * (rows + 1) + j)) {
        let (right, above) = (corner + rows + 1, corner + 1);
        for triangle in [[corner, right, right + 1], [corner, right + 1, above]] {
            let [a, b, c] = triangle.map(|index| mesh.vertices[index as usize].position);
            if a != b && b != c && c != a {
                mesh.triangles.push(triangle); // At a pole, one of the two has collapsed.
            }
        }
    }
    mesh
}

pub fn sphere(columns: u32, rows: u32) -> Mesh {
    surface(columns, rows, Vec2::ONE, |u, v| {
        let (sin, cos) = if v == 1.0 { (0.0, -1.0) } else { turn(v / 2.0) };
        let normal = around_y(u) * sin - Vec3::Y * cos;
        (normal, normal)
    })
}

fn rectangle(centre: Vec3, right: Vec3, up: Vec3, repeats: f32) -> Mesh {
    let normal = right.cross(up).normalize();
    surface(1, 1, Vec2::splat(repeats), |u, v| (centre + right * (2.0 * u - 1.0) + up * (2.0 * v - 1.0), normal))
}

fn cube() -> Mesh {
    let (x, y, z) = (Vec3::X, Vec3::Y, Vec3::Z);
    let mut mesh = Mesh::default();
    for (right, up) in [(x, y), (-z, y), (-x, y), (z, y), (x, -z), (x, z)] {
        mesh.append(rectangle(right.cross(up), right, up, 1.0));
    }
    mesh
}

/// The cube, less all that is right of, above and in front of `corner`. A bare cut has one (u, v) all over.
pub fn notched_cube(corner: Vec3, is_bare: bool) -> Mesh {
    let corner = corner.clamp(Vec3::splat(-0.99), Vec3::splat(0.99));
    let is_solid = |cell: IVec3| cell.min_element() >= 0 && cell.max_element() <= 1 && cell != IVec3::ONE;
    let mut mesh = Mesh::default();
    // Seven of the eight blocks that meet at the corner remain. Each has a face wherever it has no neighbour.
    for cell in (0..7).map(|i| IVec3::new(i & 1, (i >> 1) & 1, i >> 2)) {
        let is_high = cell.cmpeq(IVec3::ONE);
        let (min, max) = (Vec3::select(is_high, corner, Vec3::NEG_ONE), Vec3::select(is_high, Vec3::ONE, corner));
        for normal in Vec3::AXES.into_iter().flat_map(|axis| [axis, -axis]).filter(|n| !is_solid(cell + n.as_ivec3())) {
            let [right, up] = upright(normal.as_dvec3()).map(|axis| axis.as_vec3());
            let mut face = rectangle(normal, right, up, 1.0);
            for vertex in &mut face.vertices {
                vertex.position = Vec3::select(vertex.position.cmpgt(Vec3::ZERO), max, min);
                vertex.uv = 0.5 + 0.5 * Vec2::new(vertex.position.dot(right), vertex.position.dot(up));
                if is_bare && cell + normal.as_ivec3() == IVec3::ONE {
                    (vertex.uv, vertex.color) = (Vec2::splat(0.5), Vec3::new(0.85, 0.7, 0.5));
                }
            }
            mesh.append(face);
        }
    }
    mesh
}

fn pear(u: f32, v: f32) -> (Vec3, Vec3) {
    let (sin, cos) = if v == 1.0 { (0.0, -1.0) } else { turn(v / 2.0) };
    let (girth, its_slope) = (0.6 + 0.36 * cos + 0.24 * cos * cos, -sin * (0.36 + 0.48 * cos));
    let normal = around_y(u) * sin - Vec3::Y * (cos * girth + sin * its_slope);
    (around_y(u) * sin * girth - Vec3::Y * cos, normal.normalize())
}

fn cylinder() -> Mesh {
    let mut mesh = surface(48, 4, Vec2::new(3.0, 1.0), |u, v| (around_y(u) + Vec3::Y * (2.0 * v - 1.0), around_y(u)));
    for side in [1.0, -1.0] {
        let radius = |v: f32| if side > 0.0 { 1.0 - v } else { v };
        let mut cap = surface(48, 1, Vec2::ONE, |u, v| (around_y(u) * radius(v) + Vec3::Y * side, Vec3::Y * side));
        for vertex in &mut cap.vertices {
            vertex.uv = 0.5 + 0.5 * Vec2::new(vertex.position.x, -side * vertex.position.z);
        }
        mesh.append(cap);
    }
    mesh
}

/// The trefoil goes twice round the z axis while it goes three times round a ring.
fn knot(u: f32, v: f32) -> (Vec3, Vec3) {
    let ((sin2, cos2), (sin3, cos3)) = (turn(2.0 * u), turn(3.0 * u));
    let (outward, onward) = (Vec3::new(-sin2, cos2, 0.0), Vec3::new(-cos2, -sin2, 0.0));
    let from_ring = outward * cos3 + Vec3::Z * sin3;
    let tangent = (onward * 2.0 * (2.0 + cos3) + (Vec3::Z * cos3 - outward * sin3) * 3.0).normalize();
    let (sin, cos) = turn(v);
    let normal = from_ring * cos + from_ring.cross(tangent) * sin;
    ((outward * 2.0 + from_ring + normal * 0.68) / 3.0, normal)
}
