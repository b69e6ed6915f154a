//! What is done to a surface, beyond giving it a colour and lighting it. Each is off unless it is asked for.

use super::shadow_map::Shadows;
use crate::choice::choices;
use crate::geometry::View;
use crate::image::Gamma;
use crate::texture::height::HeightField;
use crate::texture::patch::Patch;
use crate::texture::{Procedure, Texture};
use glam::Vec3;
use std::rc::Rc;

choices! {
    /// What the texture T drives.
    Drives {
        Color = "color", "Colour", "T multiplies the surface colour C, before the lighting.";
        Modulate = "modulate", "Modulate", "T multiplies all of the lit colour, the highlight too.";
        Decal = "decal", "Decal", "T takes the place of the lit colour, as far as its alpha says.";
        Ka = "ka", "ka", "T multiplies the ambient term.";
        Kd = "kd", "kd", "T multiplies the diffuse term.";
        Ks = "ks", "ks", "T's brightness multiplies the highlight, and what the surface mirrors.";
        Kt = "kt", "kt", "T's brightness is how much shows through. Unless an order is set, far polygons are drawn first.";
        Shininess = "shininess", "Shininess", "The highlight's exponent is n to the power of T's brightness.";
    }
}

choices! {
    Bump {
        Off = "off", "Off", "A smooth surface.";
        Height = "height", "Bump", "Tilt the normal by the slopes of the height field.";
        NormalMap = "normal-map", "Normal map", "Read the tilted normal from a texture, made from the height field's table.";
        ReliefBinary = "relief-binary", "Binary search", "Follow the ray into the height field by halving alone.";
        Relief = "relief", "Relief", "Follow the ray in even steps until it is inside, and then by halving.";
        Displace = "displace", "Displace", "Cut the mesh finely, and move its vertices.";
    }
}

choices! {
    Environment {
        Off = "off", "Off", "The surface mirrors nothing.";
        Sphere = "sphere", "Sphere map", "One picture of a mirror ball.";
        Cube = "cube", "Cube map", "Six pictures, on the faces of a cube.";
    }
}

choices! {
    Storage {
        Veneer = "veneer", "Veneer", "One slice of the material, as an ordinary 2D texture.";
        Stored = "stored", "Stored", "A 3D texture, filled beforehand.";
        Computed = "computed", "Computed", "The program runs at every pixel.";
    }
}

choices! {
    Stylize {
        Off = "off", "Off", "The lighting equation.";
        Toon = "toon", "Toon", "N·ℓ picks a tone from a ramp.";
        Hatch = "hatch", "Hatch", "N·ℓ picks how densely the surface is hatched.";
    }
}

choices! {
    Outlining {
        Off = "off", "Off", "No outlines.";
        Rim = "rim", "Rim", "Black where the surface is nearly edge-on.";
        Hull = "hull", "Hull", "The faces that look away, pushed out and drawn black. They count as triangles.";
    }
}

#[derive(Clone)]
pub struct Effects {
    /// A flat shape, which works out its own (u, v).
    pub patch: Option<Patch>,
    /// A projector, which throws the texture onto the model.
    pub slide: Option<View>,
    pub drives: Drives,
    pub bumps: Option<Bumps>,
    /// It takes the texture's place.
    pub carving: Option<Carving>,
    pub surroundings: Option<Surroundings>,
    /// With its ramp, or its hatching.
    pub style: Option<(Stylize, Rc<Texture>)>,
    pub outlining: Outlining,
    /// The rim is where |N·V| is less than this.
    pub rim: f32,
    pub shadows: Option<Shadows>,
    /// The material's transparency, if surfaces are blended.
    pub kt: Option<f32>,
    pub gamma: Gamma,
}

impl Effects {
    pub const NONE: Effects = Effects {
        patch: None,
        slide: None,
        drives: Drives::Color,
        bumps: None,
        carving: None,
        surroundings: None,
        style: None,
        outlining: Outlining::Off,
        rim: 0.0,
        shadows: None,
        kt: None,
        gamma: Gamma::Off,
    };

    pub fn blends(&self) -> bool {
        self.kt.is_some() || self.drives == Drives::Kt
    }

    pub fn are_off(&self) -> bool {
        matches!(
            self,
            Effects {
                patch: None,
                slide: None,
                drives: Drives::Color,
                bumps: None,
                carving: None,
                surroundings: None,
                style: None,
                outlining: Outlining::Off,
                rim: _,
                shadows: None,
                kt: None,
                gamma: Gamma::Off
            }
        )
    }
}

#[derive(Clone)]
pub struct Bumps {
    pub method: Bump,
    pub field: HeightField,
    pub normal_map: Option<Rc<Texture>>,
    /// From h = 1 down to h = 0, in the world's units.
    pub depth: f32,
    /// How often the field repeats from u = 0 to 1, and likewise v.
    pub tiles: f32,
    /// Of a linear search.
    pub steps: u32,
    pub casts_shadows: bool,
}

/// The model is cut from a block of a solid texture.
#[derive(Clone)]
pub struct Carving {
    pub procedure: Procedure,
    /// Its voxels, if it is stored.
    pub volume: Option<Rc<Texture>>,
    pub centre: Vec3,
    pub half_side: f32,
}

impl Carving {
    /// From the world to the block, which runs from −1 to 1.
    pub fn point(&self, position: Vec3) -> Vec3 {
        (position - self.centre) / self.half_side
    }
}

#[derive(Clone)]
pub struct Surroundings {
    pub kind: Environment,
    pub map: Rc<Texture>,
    /// Whether it is drawn behind the model too.
    pub is_backdrop: bool,
}
