//! Meshes on the GPU. Each is sent once, and deleted after the engine has let go of it.

use super::pacing::end_part;
use super::textures::{bind_new, select, send_floats};
use super::{Gl, made};
use crate::geometry::Mesh;
use crate::render::Order;
use crate::shade::tangents;
use crate::web::tasks::PIECE;
use glam::Vec4;
use std::rc::{Rc, Weak};
use web_sys::WebGlBuffer;

/// The floats in each of the inputs of `vertex.glsl`.
const ATTRIBUTES: [i32; 11] = [3, 3, 3, 3, 3, 3, 2, 4, 3, 3, 3];

/// The width of the texture of cuts, as in `fragment.glsl`. Every GPU takes this many rows too.
const CUTS_PER_ROW: usize = 2048;

pub struct Uploads {
    meshes: Vec<(Weak<Mesh>, WebGlBuffer)>,
    /// The latest frame's split polygons.
    pieces: Option<WebGlBuffer>,
}

impl Uploads {
    pub fn new(gl: &Gl) -> Result<Uploads, String> {
        bind_new(gl, "cuts", Gl::TEXTURE_2D)?;
        send_cuts(gl, &[])?;
        Ok(Uploads { meshes: Vec::new(), pieces: None })
    }

    pub fn forget(&mut self, gl: &Gl) {
        self.meshes.drain(..).for_each(|(_, old)| gl.delete_buffer(Some(&old)));
    }

    pub fn tidy(&mut self, gl: &Gl) {
        self.meshes
            .extract_if(.., |(owner, _)| owner.strong_count() == 0)
            .for_each(|(_, old)| gl.delete_buffer(Some(&old)));
    }

    pub async fn bind_mesh(&mut self, gl: &Gl, mesh: &Rc<Mesh>) -> Result<(), String> {
        match self.meshes.iter().find(|(owner, _)| owner.as_ptr() == Rc::as_ptr(mesh)) {
            Some((_, buffer)) => bind_vertices(gl, buffer),
            None => {
                let buffer = send_triangles(gl, mesh, mesh.triangles.len(), |i| [i as u32, 0, 0]).await?;
                bind_vertices(gl, &self.meshes.push_mut((Rc::downgrade(mesh), buffer)).1);
            }
        }
        Ok(())
    }

    /// Each piece is sent as its whole triangle, with the cuts that the fragment shader is to make.
    pub async fn bind_pieces(&mut self, gl: &Gl, mesh: &Mesh, order: &Order) -> Result<(), String> {
        gl.delete_buffer(self.pieces.take().as_ref());
        send_cuts(gl, &order.cuts)?;
        let buffer = send_triangles(gl, mesh, order.triangles.len(), |i| order.triangles[i]).await?;
        bind_vertices(gl, self.pieces.insert(buffer));
        Ok(())
    }
}

fn bind_vertices(gl: &Gl, buffer: &WebGlBuffer) {
    gl.bind_buffer(Gl::ARRAY_BUFFER, Some(buffer));
    let (stride, mut offset) = (4 * ATTRIBUTES.iter().sum::<i32>(), 0);
    for (location, floats) in (0..).zip(ATTRIBUTES) {
        gl.enable_vertex_attrib_array(location);
        gl.vertex_attrib_pointer_with_i32(location, floats, Gl::FLOAT, false, stride, offset);
        offset += 4 * floats;
    }
}

fn send_cuts(gl: &Gl, cuts: &[Vec4]) -> Result<(), String> {
    if cuts.len() >= CUTS_PER_ROW * CUTS_PER_ROW {
        return Err("The polygons are split too often for WebGL2".into());
    }
    select(gl, "cuts");
    send_floats(gl, CUTS_PER_ROW, cuts)
}

/// Three vertices of its own for each triangle, so that the shader can tell which triangle and which corner it has.
///
/// `piece` gives the triangle in each of the `count` places, and where its cuts begin and end.
async fn send_triangles(
    gl: &Gl,
    mesh: &Mesh,
    count: usize,
    piece: impl Fn(usize) -> [u32; 3],
) -> Result<WebGlBuffer, String> {
    let (buffer, bytes_each) = (made(gl.create_buffer())?, 3 * 4 * ATTRIBUTES.iter().sum::<i32>() as usize);
    let bytes = i32::try_from(bytes_each as u64 * count as u64);
    gl.bind_buffer(Gl::ARRAY_BUFFER, Some(&buffer));
    gl.buffer_data_with_i32(Gl::ARRAY_BUFFER, bytes.map_err(|_| "WebGL2 takes no model this large")?, Gl::STATIC_DRAW);
    for first in (0..count).step_by(PIECE / bytes_each) {
        let mut floats: Vec<f32> = Vec::new();
        for piece in (first..count.min(first + PIECE / bytes_each)).map(&piece) {
            let triangle = piece[0] as usize;
            let positions = mesh.positions(triangle).map(|position| position.to_array());
            let normals = mesh.corners(triangle).map(|vertex| vertex.normal.to_array());
            let tangents = tangents(mesh.positions(triangle), mesh.corners(triangle).map(|vertex| vertex.uv));
            let tangents =
                if tangents.iter().all(|it| it.is_finite()) { tangents.map(Into::into) } else { [[0.0f32; 3]; 2] };
            for vertex in mesh.corners(triangle) {
                floats.extend(positions.as_flattened());
                floats.extend(normals.as_flattened());
                floats
                    .extend(vertex.uv.to_array().into_iter().chain(vertex.color.extend(1.0 - vertex.alpha).to_array()));
                floats.extend(piece.map(|number| number as f32));
                floats.extend(tangents.as_flattened());
            }
        }
        let at = (first * bytes_each) as i32;
        gl.buffer_sub_data_with_i32_and_u8_array(Gl::ARRAY_BUFFER, at, bytemuck::cast_slice(&floats));
        end_part(gl).await.inspect_err(|_| gl.delete_buffer(Some(&buffer)))?;
    }
    Ok(buffer)
}
