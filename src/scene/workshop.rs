//! The scene graph that is built in: a vase on a chest, and a jointed arm.

use super::graph::Node;
use super::props::{ball, block, column, lathe};
use crate::choice::{Switch, choices};
use crate::geometry::Mesh;
use crate::geometry::transform::{Factor, Placement};
use glam::{Vec2, Vec3, vec3};
use serde::{Deserialize, Serialize};

choices! {
    /// In the order of the traversal.
    Joint {
        Room = "room", "room", "The root.";
        Chest = "chest", "chest", "It stands in the room.";
        Vase = "vase", "vase", "It stands on the chest.";
        Base = "base", "base", "It stands in the room, and swivels.";
        UpperArm = "upper-arm", "upper arm", "It turns at the shoulder.";
        Forearm = "forearm", "forearm", "It turns at the elbow.";
        Hand = "hand", "hand", "It turns at the wrist.";
    }
}

/// Angles are in degrees.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Pose {
    /// x and z: of the chest in the room, and of the vase on the chest.
    pub chest_at: Vec2,
    pub vase_at: Vec2,
    pub chest_turn: f32,
    pub swivel: f32,
    pub shoulder: f32,
    pub elbow: f32,
    pub wrist: f32,
}

pub const CHEST_HEIGHT: f32 = 0.7;

pub fn graph(pose: &Pose) -> Node {
    let node = |joint: Joint, at: Vec3, (axis, degrees), shapes: Vec<Mesh>, children| Node {
        name: joint.choice().label,
        local: Placement { factors: vec![Factor::Rotate(axis, degrees), Factor::Translate(at)], skews_normals: false },
        shape: shapes.into_iter().collect(),
        children,
    };
    let limb = |length: f32, half: f32, paint| {
        vec![block(vec3(-half, 0.0, -half), vec3(half, length, half), paint), ball(Vec3::ZERO, 1.9 * half, 0x596174)]
    };
    let finger = |x: f32| block(vec3(x - 0.03, 0.12, -0.06), vec3(x + 0.03, 0.4, 0.06), 0xd4a514);
    let palm = block(vec3(-0.17, 0.08, -0.065), vec3(0.17, 0.15, 0.065), 0xd4a514);
    let hand = vec![ball(Vec3::ZERO, 0.11, 0x596174), palm, finger(-0.135), finger(0.135)];
    let hand = node(Joint::Hand, Vec3::Y * 0.8, (Vec3::Z, pose.wrist), hand, vec![]);
    let forearm = node(Joint::Forearm, Vec3::Y, (Vec3::Z, pose.elbow), limb(0.8, 0.07, 0xc94fa0), vec![hand]);
    let upper = limb(1.0, 0.09, 0x7d55d4);
    let upper = node(Joint::UpperArm, Vec3::Y * 0.35, (Vec3::Z, pose.shoulder), upper, vec![forearm]);
    let base = vec![column(Vec3::ZERO, 0.38, 0.25, 0x3b63dd)];
    let base = node(Joint::Base, vec3(1.2, 0.0, 0.0), (Vec3::Y, pose.swivel), base, vec![upper]);

    let girth = |y: f32| 0.12 + 0.075 * libm::sinf(9.5 * y - 0.35);
    let vase = vec![lathe(0.65, girth, 0x1fa37f)];
    let vase = node(Joint::Vase, vec3(pose.vase_at.x, CHEST_HEIGHT, pose.vase_at.y), (Vec3::Y, 0.0), vase, vec![]);
    let mut chest = vec![block(vec3(-0.6, 0.0, -0.35), vec3(0.6, CHEST_HEIGHT, 0.35), 0xe8762c)];
    for y in [0.07, 0.38] {
        chest.push(block(vec3(-0.53, y, 0.35), vec3(0.53, y + 0.25, 0.375), 0xf2a066));
        chest.push(ball(vec3(0.0, y + 0.125, 0.39), 0.04, 0x596174));
    }
    let chest =
        node(Joint::Chest, vec3(pose.chest_at.x, 0.0, pose.chest_at.y), (Vec3::Y, pose.chest_turn), chest, vec![vase]);
    let floor = vec![block(vec3(-2.0, -0.06, -1.2), vec3(2.0, 0.0, 1.2), 0xf4f1ea)];
    node(Joint::Room, Vec3::ZERO, (Vec3::Y, 0.0), floor, vec![chest, base])
}
