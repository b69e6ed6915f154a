//! One of a glTF mesh's primitives, posed and put into the soup.

use super::material::Paints;
use super::nodes::Skin;
use super::{Data, compressed};
use crate::geometry::transform::normal_matrix;
use crate::import::soup::{self, Corner, FLAT, NONE, Origin, Soup};
use crate::import::text;
use glam::{DMat4, DVec3, Vec4Swizzles};
use gltf::json::mesh::{Mode, Primitive, Semantic};
use gltf::json::validation::Checked;
use hashbrown::HashMap;

/// Of those with a weight, and of all that are looked at.
const MOST_TARGETS: [usize; 2] = [16, 256];

pub struct Pose<'a> {
    pub matrix: DMat4,
    /// It takes the matrix's place.
    pub skin: Option<&'a Skin<'a>>,
    pub weights: &'a [f32],
}

/// Its number of points, if that is all it is.
pub fn points(data: Data, primitive: &Primitive) -> Option<u64> {
    let positions = data.root.get(*primitive.attributes.get(&Checked::Valid(Semantic::Positions))?)?;
    (primitive.mode == Checked::Valid(Mode::Points)).then_some(positions.count.0)
}

/// By the document alone, with no buffer read.
pub fn triangles(data: Data, primitive: &Primitive) -> Result<u64, String> {
    let Some(&positions) = primitive.attributes.get(&Checked::Valid(Semantic::Positions)) else { return Ok(0) };
    let corners = data.get(primitive.indices.unwrap_or(positions), "accessor")?.count.0;
    Ok(match primitive.mode {
        Checked::Valid(Mode::Triangles) => corners / 3,
        Checked::Valid(Mode::TriangleStrip | Mode::TriangleFan) => corners.saturating_sub(2),
        _ => 0,
    })
}

pub fn add(data: Data, primitive: &Primitive, pose: &Pose, paints: &mut Paints, soup: &mut Soup) -> Result<(), String> {
    let attribute =
        |semantic| primitive.attributes.get(&Checked::Valid(semantic)).map(|&it| data.accessor(it)).transpose();
    let Some(&of_positions) = primitive.attributes.get(&Checked::Valid(Semantic::Positions)) else { return Ok(()) };
    let has_draco =
        primitive.extensions.as_ref().is_some_and(|it| it.others.contains_key("KHR_draco_mesh_compression"));
    if has_draco && data.get(of_positions, "accessor")?.buffer_view.is_none() {
        return Err(compressed("Draco"));
    }
    let (positions, count) = (data.accessor(of_positions)?, triangles(data, primitive)? as usize);
    if count == 0 {
        soup.lines_and_points += 1;
        return Ok(());
    }

    let painted = paints.of(primitive.material)?;
    let (normals, colors) = (attribute(Semantic::Normals)?, attribute(Semantic::Colors(0))?);
    let uvs = attribute(Semantic::TexCoords(painted.uv_set))?;
    let (mut influences, mut targets) = (Vec::new(), Vec::new());
    for set in (0..2).filter(|_| pose.skin.is_some()) {
        influences.extend(attribute(Semantic::Joints(set))?.zip(attribute(Semantic::Weights(set))?));
    }
    let weighted = primitive.targets.iter().flatten().zip(pose.weights).take(MOST_TARGETS[1]);
    for (target, &weight) in weighted.filter(|&(_, &weight)| weight != 0.0).take(MOST_TARGETS[0]) {
        let [to_position, to_normal] =
            [target.positions, target.normals].map(|it| it.map(|it| data.accessor(it)).transpose());
        targets.push((f64::from(weight), [to_position?, to_normal?]));
    }
    let morphed = |base: DVec3, which: usize, i: usize| {
        let moves = targets.iter().filter_map(|(weight, of)| Some(of[which].as_ref()?.vector(i).xyz() * *weight));
        base + moves.sum::<DVec3>()
    };
    let skinned = |i: usize| {
        let pairs =
            influences.iter().flat_map(|(joints, weights)| joints.get::<4>(i).into_iter().zip(weights.get::<4>(i)));
        let pairs = pairs
            .filter(|&(_, weight)| weight > 0.0)
            .filter_map(|(joint, weight)| Some((pose.skin?.matrix(joint as usize)?, weight)));
        let (sum, total) =
            pairs.fold((DMat4::ZERO, 0.0), |(sum, total), (m, weight)| (sum + m * weight, total + weight));
        (total > 0.0).then(|| sum / total)
    };

    // Each vertex that is used goes into the soup once, and says whether it has been mirrored.
    let (indices, mut known) = (primitive.indices.map(|it| data.accessor(it)).transpose()?, HashMap::new());
    let mut corner = |soup: &mut Soup, place: usize| -> Result<(Corner, bool), String> {
        let i = indices.as_ref().map_or(place, |indices| indices.get::<1>(place)[0] as usize);
        if i as u64 >= positions.count {
            let count = positions.count;
            return Err(format!(
                "a triangle uses vertex {i}, but accessor {of_positions} has only {count}, counted from 0"
            ));
        }
        let mut make = || {
            let (matrix, lists) = (skinned(i).unwrap_or(pose.matrix), &mut soup.attributes);
            let next = |has: bool, count: usize, otherwise: u32| if has { count as u32 } else { otherwise };
            let corner = Corner {
                position: soup.positions.len() as u32,
                normal: next(normals.is_some(), lists.normals.len(), FLAT),
                uv: next(uvs.is_some(), lists.uvs.len(), NONE),
                color: next(colors.is_some(), lists.colors.len(), NONE),
            };
            soup.positions.push(matrix.transform_point3(morphed(positions.vector(i).xyz(), 0, i)));
            normals.iter().for_each(|it| lists.add_normal(normal_matrix(matrix) * morphed(it.vector(i).xyz(), 1, i)));
            uvs.iter().for_each(|it| lists.add_uv(painted.place(it.vector(i).xy())));
            if let Some(color) = colors.as_ref().map(|it| it.color(i)) {
                lists.add_color(color.xyz());
                lists.alphas.push(if painted.reads_alpha { color.w as f32 } else { 1.0 });
            }
            (corner, matrix.determinant() < 0.0)
        };
        Ok(if indices.is_none() && primitive.mode == Checked::Valid(Mode::Triangles) {
            make()
        } else {
            *known.entry(i).or_insert_with(make)
        })
    };

    let first_uv = soup.attributes.uvs.len();
    for i in 0..count {
        text::advance(i, count);
        let [a, b, c] = match primitive.mode {
            Checked::Valid(Mode::TriangleStrip) => soup::strip_corners(i),
            Checked::Valid(Mode::TriangleFan) => [i + 1, i + 2, 0],
            _ => [3 * i, 3 * i + 1, 3 * i + 2],
        };
        let ((a, is_mirrored), (b, _), (c, _)) = (corner(soup, a)?, corner(soup, b)?, corner(soup, c)?);
        let corners = if is_mirrored { [a, c, b] } else { [a, b, c] }; // So that its front stays outside.
        soup.add_face(corners.into_iter().map(Ok), painted.number, Origin::Binary)?;
    }
    let leaves_square = soup.attributes.uvs[first_uv..].iter().any(|uv| (uv - 0.5).abs().max_element() > 0.51);
    if let Some(wrap) = painted.wrap.filter(|_| leaves_square) {
        paints.palette.remark(&format!("it has a texture that looks as it is meant to with wrap={wrap}"));
    }
    Ok(())
}
