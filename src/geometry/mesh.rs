//! A triangle mesh.

use crate::image::Color;
use glam::{Vec2, Vec3};
use hashbrown::{DefaultHashBuilder, HashMap, HashTable};
use serde::{Deserialize, Serialize};
use std::hash::BuildHasher;

#[derive(Clone, Copy, Debug, PartialEq, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub struct Vertex {
    pub position: Vec3,
    /// Of unit length.
    pub normal: Vec3,
    pub uv: Vec2,
    pub color: Color,
    /// It multiplies the texture's α, where surfaces are blended.
    pub alpha: f32,
    /// Which of a model's own materials it has, or 0. The corners of a triangle have the same.
    pub material: u32,
}

impl Vertex {
    pub fn new(position: Vec3, normal: Vec3, uv: Vec2) -> Vertex {
        Vertex { position, normal, uv, color: Color::ONE, alpha: 1.0, material: 0 }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Mesh {
    #[serde(with = "crate::parcel::bulk")]
    pub vertices: Vec<Vertex>,
    /// Indices into `vertices`, counter-clockwise as seen from the front.
    #[serde(with = "crate::parcel::bulk")]
    pub triangles: Vec<[u32; 3]>,
    /// The first triangle of each convex polygon, which is a fan and has a letter. With none, each triangle is its own.
    pub polygons: Vec<usize>,
    /// It was to be cut finer, but that would have taken too many triangles.
    pub is_too_coarse: bool,
}

impl Mesh {
    pub fn corners(&self, triangle: usize) -> [Vertex; 3] {
        self.triangles[triangle].map(|index| self.vertices[index as usize])
    }

    pub fn positions(&self, triangle: usize) -> [Vec3; 3] {
        self.triangles[triangle].map(|index| self.vertices[index as usize].position)
    }

    #[inline(always)]
    pub fn material(&self, triangle: usize) -> usize {
        self.vertices[self.triangles[triangle][0] as usize].material as usize
    }

    /// The centre of a triangle and the unit normal of its front, which is zero if it has no area.
    pub fn face(&self, triangle: usize) -> (Vec3, Vec3) {
        let [a, b, c] = self.positions(triangle).map(|position| position.as_dvec3());
        (((a + b + c) / 3.0).as_vec3(), (b - a).cross(c - a).normalize_or_zero().as_vec3())
    }

    /// The lowest and the highest corner of the box around it.
    pub fn bounds(&self) -> (Vec3, Vec3) {
        let positions = self.vertices.iter().map(|vertex| vertex.position);
        positions.fold((Vec3::INFINITY, Vec3::NEG_INFINITY), |(min, max), p| (min.min(p), max.max(p)))
    }

    /// Moves the centre of its box to the origin, and scales it until its farthest vertex is 1 from there.
    pub fn fit_to_unit_sphere(&mut self) {
        let (min, max) = self.bounds();
        let centre = min.as_dvec3().midpoint(max.as_dvec3()); // In f64, where no f32 overflows when squared.
        let radius = self.vertices.iter().map(|vertex| vertex.position.as_dvec3().distance(centre)).fold(0.0, f64::max);
        let scale = if radius > 0.0 { 1.0 / radius } else { 1.0 };
        for vertex in &mut self.vertices {
            vertex.position = ((vertex.position.as_dvec3() - centre) * scale).as_vec3();
        }
    }

    /// For each vertex, the first one at the same position. Files and seams repeat positions.
    pub fn places(&self) -> Vec<u32> {
        let mut first = HashMap::with_capacity(self.vertices.len());
        let bits = |vertex: &Vertex| (vertex.position + 0.0).to_array().map(f32::to_bits); // −0 + 0 = 0
        self.vertices.iter().zip(0..).map(|(vertex, i)| *first.entry(bits(vertex)).or_insert(i)).collect()
    }

    pub fn append(&mut self, other: Mesh) {
        let offset = self.vertices.len() as u32;
        self.vertices.extend(other.vertices);
        self.triangles.extend(other.triangles.iter().map(|triangle| triangle.map(|index| index + offset)));
    }

    /// The mesh of some separate triangles. Corners that agree in everything become one vertex.
    pub fn from_corners(triangles: impl Iterator<Item = [Vertex; 3]>) -> Mesh {
        let (mut vertices, mut known) = (Vec::<Vertex>::new(), HashTable::<u32>::new());
        let (hasher, bits) = (DefaultHashBuilder::default(), bytemuck::bytes_of::<Vertex>);
        let mut index_of = |vertex: Vertex| {
            let is_it = |&index: &u32| bits(&vertices[index as usize]) == bits(&vertex);
            let rehash = |&index: &u32| hasher.hash_one(bits(&vertices[index as usize]));
            let entry = known.entry(hasher.hash_one(bits(&vertex)), is_it, rehash);
            let index = *entry.or_insert(vertices.len() as u32).get();
            if index as usize == vertices.len() {
                vertices.push(vertex);
            }
            index
        };
        let triangles = triangles.map(|corners| corners.map(&mut index_of)).collect();
        Mesh { vertices, triangles, ..Mesh::default() }
    }
}

/// All of them in one.
impl FromIterator<Mesh> for Mesh {
    fn from_iter<T: IntoIterator<Item = Mesh>>(parts: T) -> Mesh {
        let mut whole = Mesh::default();
        parts.into_iter().for_each(|part| whole.append(part));
        whole
    }
}
