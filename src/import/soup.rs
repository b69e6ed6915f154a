//! Polygons as a file lists them, and their way to a mesh. Every format's reader fills one.

use super::attributes::Attributes;
use super::{MOST_TRIANGLES, Model, check_triangles, text};
use crate::geometry::normals::Smoothing;
use crate::geometry::triangulate::triangulate;
use crate::geometry::{Mesh, Vertex};
use crate::image::Color;
use crate::trace::{counted, pace};
use glam::{DMat4, DVec3, Vec3};

/// In place of an index.
pub const NONE: u32 = u32::MAX;

/// In place of a normal's index: that of the triangle itself.
pub const FLAT: u32 = NONE - 1;

/// Indices from 0 into the soup's lists. They may be out of range until the end: a face can come before its vertices.
#[derive(Clone, Copy)]
pub struct Corner {
    pub position: u32,
    pub normal: u32,
    pub uv: u32,
    pub color: u32,
}

struct Face {
    /// Of its corners.
    end: u32,
    material: u32,
    origin: Origin,
}

impl Face {
    /// To begin a message with. `number` counts from 0.
    fn place(&self, number: usize) -> String {
        match self.origin {
            Origin::Line(line) => format!("line {line}: a face"),
            Origin::Binary => format!("face {}", number + 1),
        }
    }
}

/// Where a face is in its file.
#[derive(Clone, Copy)]
pub enum Origin {
    Line(u32),
    Binary,
}

#[derive(Default)]
pub struct Soup {
    /// In `f64`, so that a small model far from the origin keeps its shape.
    pub positions: Vec<DVec3>,
    pub attributes: Attributes,
    /// The number that the file gives its first vertex.
    pub counts_from: u64,
    pub lines_and_points: usize,
    /// What its reader has to say of the file.
    pub notices: Vec<String>,
    corners: Vec<Corner>,
    faces: Vec<Face>,
}

impl Soup {
    /// One of fewer than three corners is a line or a point.
    pub fn add_face(
        &mut self,
        corners: impl Iterator<Item = Result<Corner, String>>,
        material: u32,
        origin: Origin,
    ) -> Result<(), String> {
        let start = self.corners.len();
        for corner in corners.take(MOST_TRIANGLES + 3) {
            self.corners.push(corner?);
        }
        if self.corners.len() < start + 3 {
            self.corners.truncate(start);
            self.lines_and_points += 1;
        } else {
            self.faces.push(Face { end: self.corners.len() as u32, material, origin });
        }
        check_triangles((self.corners.len() - 2 * self.faces.len()) as u64)
    }

    /// The file goes on, from this line or byte, after all that its header has counted.
    pub fn note_surplus(&mut self, unit: &str, number: usize) {
        self.notices.push(format!("from {unit} {number} on, it has more than its header counts. Check the counts"));
    }

    pub fn is_empty(&self) -> bool {
        self.faces.is_empty()
    }

    fn polygons(&self) -> impl Iterator<Item = (&Face, &[Corner])> {
        let starts = [0].into_iter().chain(self.faces.iter().map(|face| face.end as usize));
        self.faces.iter().zip(starts).map(|(face, start)| (face, &self.corners[start..face.end as usize]))
    }

    /// With no materials yet.
    pub fn into_model(mut self) -> Result<Model, String> {
        let mut notices = Vec::from_iter(self.check()?);
        notices.extend(
            (self.lines_and_points > 0).then(|| format!("lines and points are not drawn ({})", self.lines_and_points)),
        );
        notices.extend(self.drop_unsound_faces()?);
        notices.extend(self.attributes.notices().chain(self.notices.drain(..)));
        pace::begin("Making triangles");
        self.attributes.settle_colors();
        let ((origin, scale), Attributes { normals, uvs, colors, alphas, .. }) = (self.frame(), &self.attributes);
        let vertex = |corner: &Corner, material| Vertex {
            position: ((self.positions[corner.position as usize] - origin) / scale).as_vec3(),
            normal: normals.get(corner.normal as usize).copied().unwrap_or_default(),
            uv: uvs.get(corner.uv as usize).copied().unwrap_or_default(),
            color: colors.get(corner.color as usize).copied().unwrap_or(Color::ONE),
            alpha: alphas.get(corner.color as usize).copied().unwrap_or(1.0),
            material,
        };
        let triangles = self.polygons().enumerate().flat_map(|(i, (face, corners))| {
            text::advance(i, self.faces.len());
            let cuts = (corners.len() > 3)
                .then(|| triangulate(&Vec::from_iter(corners.iter().map(|corner| vertex(corner, 0).position))));
            let whole = cuts.is_none().then_some([0, 1, 2]);
            cuts.into_iter().flatten().chain(whole).map(move |triangle| {
                let three = triangle.map(|k| vertex(&corners[k], face.material));
                if corners[0].normal == FLAT { flat(three) } else { three }
            })
        });
        let mut mesh = Mesh::from_corners(triangles);
        if normals.is_empty() && is_inside_out(&mesh) {
            mesh.triangles.iter_mut().for_each(|triangle| triangle.swap(1, 2));
            mesh.vertices.iter_mut().for_each(|vertex| vertex.normal = Vec3::ZERO - vertex.normal);
            notices.push("its faces run clockwise as seen from outside, and have been turned round".into());
        }
        let has_uvs = self.corners.iter().any(|corner| (corner.uv as usize) < uvs.len());
        drop(self);
        if mesh.triangles.is_empty() {
            return Err("its faces have no area, so there is nothing to draw".into());
        }

        pace::begin("Working out normals");
        let to_file = DMat4::from_translation(origin) * DMat4::from_scale(DVec3::splat(scale));
        Ok(Model { to_file, has_uvs, notices, ..Model::of(Smoothing::MISSING.apply(mesh)) })
    }

    /// Those with a corner that is NaN or infinite. It is an error only if no face is left.
    fn drop_unsound_faces(&mut self) -> Result<Option<String>, String> {
        let is_sound = |position: &DVec3| position.as_vec3().is_finite();
        let unsound = self.positions.iter().filter(|position| !is_sound(position)).count();
        if unsound == 0 {
            return Ok(None);
        }
        let (mut corners, mut faces, mut first) = (Vec::new(), Vec::new(), None);
        for (number, (face, its_corners)) in self.polygons().enumerate() {
            if its_corners.iter().all(|corner| is_sound(&self.positions[corner.position as usize])) {
                corners.extend(its_corners);
                faces.push(Face { end: corners.len() as u32, ..*face });
            } else {
                first.get_or_insert_with(|| face.place(number));
            }
        }
        let dropped = self.faces.len() - faces.len();
        (self.corners, self.faces) = (corners, faces);
        let Some(place) = first else {
            return Ok(Some(format!(
                "vertices that are not finite numbers are left out ({unsound}). No face uses them"
            )));
        };
        let fault = format!("{place} has a corner that is not a finite number");
        if self.faces.is_empty() {
            return Err(format!("{fault}, and there is no face without one"));
        }
        Ok(Some(format!("{fault}. Such faces are left out ({dropped})")))
    }

    /// A position that is missing is an error. Anything else is worth only a notice.
    fn check(&self) -> Result<Option<String>, String> {
        let count = self.positions.len();
        match (self.faces.len(), count, self.lines_and_points) {
            (0, 0, 0) => return Err("it has no vertices or faces, so there is nothing to draw".into()),
            (0, _, 0) => return Err(point_cloud(count as u64)),
            (0, ..) => return Err("it has only lines and points, and no faces. Export it as a mesh".into()),
            _ => {}
        }
        let mut dangling = None;
        for (number, (face, corners)) in self.polygons().enumerate() {
            let place = || face.place(number);
            for corner in corners {
                if corner.position as usize >= count {
                    let (place, first) = (place(), self.counts_from);
                    let wanted = u64::from(corner.position) + first;
                    return Err(format!(
                        "{place} uses vertex {wanted}, but there are only {count}, counted from {first}"
                    ));
                }
                let lacks = |index: u32, count: usize| index < FLAT && index as usize >= count;
                if lacks(corner.normal, self.attributes.normals.len()) || lacks(corner.uv, self.attributes.uvs.len()) {
                    dangling.get_or_insert_with(place);
                }
            }
        }
        Ok(dangling.map(|place| format!("{place} uses a normal or texture coordinate that is not in the file")))
    }

    /// An origin and a unit in which `f32` can hold the model. For most files they are the file's own.
    fn frame(&self) -> (DVec3, f64) {
        let used = self.corners.iter().map(|corner| self.positions[corner.position as usize]);
        let (min, max) = used.fold((DVec3::INFINITY, DVec3::NEG_INFINITY), |(min, max), p| (min.min(p), max.max(p)));
        let (centre, size) = (min.midpoint(max), (max - min).max_element());
        let is_far = centre.abs().max_element() > 64.0 * size;
        (if is_far { centre } else { DVec3::ZERO }, if size == 0.0 || (1e-9..1e9).contains(&size) { 1.0 } else { size })
    }
}

/// As some scans are: all but closed, and with a negative volume. A room of a few faces is meant to be so.
fn is_inside_out(mesh: &Mesh) -> bool {
    let (mut volume, mut area, mut opening) = (0.0, 0.0, DVec3::ZERO);
    for i in 0..mesh.triangles.len() {
        let [a, b, c] = mesh.positions(i).map(|p| p.as_dvec3() - mesh.vertices[0].position.as_dvec3());
        let normal = (b - a).cross(c - a);
        (volume, area, opening) = (volume + a.dot(normal) / 6.0, area + normal.length() / 2.0, opening + normal / 2.0);
    }
    // A cube's volume is 0.07 area^1.5. That of a sheet with two sides is only rounding.
    mesh.triangles.len() >= 200 && opening.length() < 0.05 * area && volume < -0.002 * area * area.sqrt()
}

fn flat(corners: [Vertex; 3]) -> [Vertex; 3] {
    let [a, b, c] = corners.map(|corner| corner.position.as_dvec3());
    let normal = (b - a).cross(c - a).normalize_or(DVec3::Z).as_vec3() + 0.0; // −0 + 0 = 0
    corners.map(|corner| Vertex { normal, ..corner })
}

pub fn point_cloud(count: u64) -> String {
    format!(
        "it is a point cloud: it has {} but no faces. Make a surface of it first, with Poisson reconstruction in \
         MeshLab for instance",
        counted(count, "vertex", "vertices")
    )
}

/// The corners of a strip's triangle `i`. Every other one is turned, so that all run the same way round.
pub fn strip_corners(i: usize) -> [usize; 3] {
    [i, i + 1 + i % 2, i + 2 - i % 2]
}

/// A vertex's number, in the formats that count from 0.
pub fn index(number: f64) -> Result<u32, String> {
    let is_index = (0.0..f64::from(FLAT)).contains(&number) && number.fract() == 0.0;
    if is_index { Ok(number as u32) } else { Err(format!("{number} is not the number of a vertex: they count from 0")) }
}
