//! A glTF's tree of nodes: where each mesh is, how often, and how its joints stand.

use super::Data;
use super::accessor::Accessor;
use glam::{DMat4, DQuat, DVec3, Mat4, Quat, Vec3, Vec4Swizzles};
use gltf::json::{self, Index, Node};

const DEEPEST: usize = 1024;

pub struct Graph<'a> {
    /// For each node, from its own space to the world.
    worlds: Vec<DMat4>,
    pub placed: Vec<Placed<'a>>,
}

/// A node of the scene that has a mesh.
pub struct Placed<'a> {
    node: &'a Node,
    pub mesh: &'a json::Mesh,
    world: DMat4,
    /// Of `EXT_mesh_gpu_instancing`: translations, rotations and scales.
    instances: [Option<Accessor<'a>>; 3],
}

pub struct Skin<'a> {
    joints: &'a [Index<Node>],
    inverse_binds: Option<Accessor<'a>>,
    worlds: &'a [DMat4],
}

fn compose(translation: DVec3, rotation: DQuat, scale: DVec3) -> DMat4 {
    let rotation = DQuat::from_vec4(glam::DVec4::from(rotation).normalize_or(glam::DVec4::W));
    DMat4::from_scale_rotation_translation(scale, rotation, translation)
}

fn local(node: &Node) -> DMat4 {
    let vector = |given: Option<[f32; 3]>, unset: Vec3| given.map_or(unset, Vec3::from).as_dvec3();
    let rotation = node.rotation.map_or(Quat::IDENTITY, |it| Quat::from_array(it.0)).as_dquat();
    let composed = || compose(vector(node.translation, Vec3::ZERO), rotation, vector(node.scale, Vec3::ONE));
    node.matrix.map_or_else(composed, |matrix| Mat4::from_cols_array(&matrix).as_dmat4())
}

impl<'a> Graph<'a> {
    pub fn of(data: Data<'a>) -> Result<Graph<'a>, String> {
        let (root, count) = (data.root, data.root.nodes.len());
        let mut is_child = vec![false; count];
        for &child in root.nodes.iter().flat_map(|node| node.children.iter().flatten()) {
            data.get(child, "node")?;
            is_child[child.value()] = true;
        }
        let tops = Vec::from_iter((0..count).filter(|&i| !is_child[i]).map(|i| Index::new(i as u32)));
        let scene = root.scene.map(|scene| data.get(scene, "scene")).transpose()?.or(root.scenes.first());

        // The scene's own nodes come first. The others are walked only because joints may be among them.
        let mut graph = Graph { worlds: vec![DMat4::IDENTITY; count], placed: Vec::new() };
        let mut is_visited = vec![false; count];
        graph.walk(data, scene.map_or(&tops, |scene| &scene.nodes), &mut is_visited, true)?;
        let others = Vec::from_iter(tops.iter().copied().filter(|top| !is_visited[top.value()]));
        let _ = graph.walk(data, &others, &mut is_visited, false);

        if count == 0 {
            static ALONE: std::sync::LazyLock<Node> = std::sync::LazyLock::new(Node::default);
            let alone = |mesh| Placed { node: &ALONE, mesh, world: DMat4::IDENTITY, instances: Default::default() };
            graph.placed = root.meshes.iter().map(alone).collect();
        }
        if graph.placed.is_empty() {
            Err("its scene has no mesh, so there is nothing to draw".into())
        } else {
            Ok(graph)
        }
    }

    fn walk(
        &mut self,
        data: Data<'a>,
        tops: &[Index<Node>],
        is_visited: &mut [bool],
        is_shown: bool,
    ) -> Result<(), String> {
        let mut stack = Vec::from_iter(tops.iter().rev().map(|&top| (top, DMat4::IDENTITY, 1)));
        while let Some((index, parent, depth)) = stack.pop() {
            let node = data.get(index, "node")?;
            if std::mem::replace(&mut is_visited[index.value()], true) {
                return Err(format!("node {index} has two parents, or is its own ancestor, which glTF forbids"));
            }
            if depth > DEEPEST {
                return Err(format!(
                    "its nodes are more than {DEEPEST} deep, which is the limit. Flatten its hierarchy"
                ));
            }
            let world = parent * local(node);
            self.worlds[index.value()] = world;
            stack.extend(node.children.iter().flatten().rev().map(|&child| (child, world, depth + 1)));
            if let Some(mesh) = node.mesh.filter(|_| is_shown) {
                self.placed.push(Placed {
                    node,
                    mesh: data.get(mesh, "mesh")?,
                    world,
                    instances: instances(data, node)?,
                });
            }
        }
        Ok(())
    }
}

fn instances<'a>(data: Data<'a>, node: &Node) -> Result<[Option<Accessor<'a>>; 3], String> {
    let extension = node.extensions.as_ref().and_then(|all| all.others.get("EXT_mesh_gpu_instancing"));
    let accessor = |name: &str| {
        let index = extension.and_then(|it| u32::try_from(it["attributes"][name].as_u64()?).ok());
        index.map(|index| data.accessor(Index::new(index))).transpose()
    };
    Ok([accessor("TRANSLATION")?, accessor("ROTATION")?, accessor("SCALE")?])
}

impl<'a> Placed<'a> {
    /// How many times it is drawn. A mesh with no primitive is not.
    pub fn count(&self) -> u64 {
        let count = self.instances.iter().flatten().map(|accessor| accessor.count).min().unwrap_or(1);
        if self.mesh.primitives.is_empty() { 0 } else { count }
    }

    pub fn matrix(&self, instance: usize) -> DMat4 {
        let [translation, rotation, scale] = self.instances.each_ref().map(|it| Some(it.as_ref()?.vector(instance)));
        let (translation, scale) = (translation.unwrap_or_default().xyz(), scale.map_or(DVec3::ONE, |it| it.xyz()));
        self.world * compose(translation, rotation.map_or(DQuat::IDENTITY, DQuat::from_vec4), scale)
    }

    /// Of its morph targets.
    pub fn weights(&self) -> &'a [f32] {
        self.node.weights.as_deref().or(self.mesh.weights.as_deref()).unwrap_or_default()
    }

    pub fn skin(&self, data: Data<'a>, graph: &'a Graph) -> Result<Option<Skin<'a>>, String> {
        let Some(skin) = self.node.skin.map(|skin| data.get(skin, "skin")).transpose()? else { return Ok(None) };
        let inverse_binds = skin.inverse_bind_matrices.map(|index| data.accessor(index)).transpose()?;
        Ok(Some(Skin { joints: &skin.joints, inverse_binds, worlds: &graph.worlds }))
    }
}

impl Skin<'_> {
    /// From the mesh to the world, for a vertex that follows only this joint.
    pub fn matrix(&self, joint: usize) -> Option<DMat4> {
        let inverse_bind =
            self.inverse_binds.as_ref().map_or(DMat4::IDENTITY, |it| DMat4::from_cols_array(&it.get(joint)));
        Some(*self.worlds.get(self.joints.get(joint)?.value())? * inverse_bind)
    }
}
