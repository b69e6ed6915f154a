//! The table of keys. A row gives a key its control, its messages, its line in the reference and its typed field.

use super::State;
use super::kind::{FARTHEST, Kind, Read};
use super::switches::{Compare, Group, HalfPlane, Measure, Panel, Renderer, Theme, Ui};
use crate::choice::{Choice, Switch};
use crate::image::Rgba;
use crate::import::{LANDSCAPE, Role, STROKES};
use crate::raster::interpolate::Interpolation;
use crate::raster::{Method, Ties};
use crate::scene::Projection;
use crate::scene::effects::{Bump, Drives, Environment, Outlining, Storage, Stylize};
use crate::shade::{Shading, Shown};
use crate::texture::height::{Reading, Terrain};
use crate::texture::inks::Ramp;
use crate::texture::patch::Outline;
use crate::texture::{Filter, Mapping, Substance, Wrap};
use crate::trace::Stride;
use crate::visibility::hidden_lines::HiddenEdges;
use crate::visibility::horizon::Surface;
use crate::visibility::{BspSteps, DepthBits, DrawOrder, Hsr, Splitter};
use glam::{IVec2, Vec2, Vec3};

#[derive(Debug)]
pub struct Key {
    pub name: &'static str,
    pub group: Group,
    pub kind: Kind,
    /// Empty for a key that may be unset.
    pub default: &'static str,
    pub label: &'static str,
    pub help: &'static str,
}

impl Key {
    pub fn named(name: &str) -> Option<&'static Key> {
        KEYS.iter().find(|key| key.name == name)
    }
}

macro_rules! keys {
    ($($group:ident {
        $($field:ident: $type:ty = $name:literal, $kind:expr, $default:literal, $label:literal, $help:literal;)+
    })+) => {
        pub static KEYS: &[Key] = &[$($(
            Key { name: $name, group: Group::$group, kind: $kind, default: $default, label: $label, help: $help },
        )+)+];

        /// A state with each value in its own type.
        #[derive(Clone, Debug)]
        pub struct Settings {
            $($(#[doc = $help] pub $field: $type,)+)+
        }

        impl Settings {
            pub(super) fn read(state: &State) -> Settings {
                let mut values = KEYS.iter().map(|key| state.get(key));
                Settings { $($($field: values.next().and_then(Read::read).expect("a state's values are valid"),)+)+ }
            }
        }
    };
}

keys! {
    Model {
        model: String = "model", Kind::Asset(Role::Model), "knot", "Model", "A built-in model, or an OBJ file.";
        fit: bool = "fit", ON_OFF, "on", "Fit", "Centre the model, and scale it to the unit sphere.";
        mapping: Mapping = "mapping", switch::<Mapping>(), "uv", "Mapping", "Where texture coordinates come from.";
        seam_cure: bool = "seam-cure", ON_OFF, "on", "Seam cure",
            "Let a triangle across the seam of a cylinder or a sphere go on past u = 1, and not jump back to 0.";
    }
    Texture {
        texture: String = "texture", Kind::Asset(Role::Texture), "model", "Texture",
            "A built-in texture, or a PNG or JPEG file.";
        wrap: Wrap = "wrap", switch::<Wrap>(), "repeat", "Wrap", "What lies outside the texture's unit square.";
        filter: Filter = "filter", switch::<Filter>(), "trilinear", "Sampling", "Which texels make a pixel's colour.";
    }
    Parts {
        move_a: Vec3 = "move-a", Kind::Vector, "0,0,0", "Move A", "How far part 1 is moved.";
        move_b: Vec3 = "move-b", Kind::Vector, "0,0,0", "Move B", "How far part 2 is moved.";
        move_c: Vec3 = "move-c", Kind::Vector, "0,0,0", "Move C", "How far part 3 is moved.";
        move_d: Vec3 = "move-d", Kind::Vector, "0,0,0", "Move D", "How far part 4 is moved.";
        move_e: Vec3 = "move-e", Kind::Vector, "0,0,0", "Move E", "How far part 5 is moved.";
        move_f: Vec3 = "move-f", Kind::Vector, "0,0,0", "Move F", "How far part 6 is moved.";
        move_g: Vec3 = "move-g", Kind::Vector, "0,0,0", "Move G", "How far part 7 is moved.";
        move_h: Vec3 = "move-h", Kind::Vector, "0,0,0", "Move H", "How far part 8 is moved.";
    }
    Corners {
        v0: Vec2 = "v0", Kind::Point, "25.25,14.25", "V₀", "A corner of the first triangle, in pixels.";
        v1: Vec2 = "v1", Kind::Point, "18.5,2.5", "V₁", "A corner of both triangles, in pixels.";
        v2: Vec2 = "v2", Kind::Point, "5.5,15.5", "V₂", "A corner of both triangles, in pixels.";
        v3: Vec2 = "v3", Kind::Point, "2.25,3.25", "V₃", "The second triangle's own corner, in pixels.";
        second: bool = "second", ON_OFF, "on", "Neighbour", "Draw a second triangle, which shares the edge V₁V₂.";
        half_plane: HalfPlane = "half-plane", switch::<HalfPlane>(), "auto", "Half-plane",
            "Tint the side of an edge on which its function is negative.";
    }
    Patch {
        shape: Outline = "shape", switch::<Outline>(), "triangle", "Shape", "What the corners make.";
        p0: Vec2 = "p0", Kind::Point, "44,316", "P₀", "The first corner, in pixels.";
        p1: Vec2 = "p1", Kind::Point, "364,292", "P₁", "The second corner, in pixels.";
        p2: Vec2 = "p2", Kind::Point, "284,44", "P₂", "The third corner, in pixels.";
        p3: Vec2 = "p3", Kind::Point, "116,92", "P₃", "A quad's fourth corner, in pixels.";
        t0: Vec2 = "t0", Kind::Point, "-0.25,0", "T₀", "The (u, v) of P₀.";
        t1: Vec2 = "t1", Kind::Point, "1.25,0", "T₁", "The (u, v) of P₁.";
        t2: Vec2 = "t2", Kind::Point, "1,1", "T₂", "The (u, v) of P₂.";
        t3: Vec2 = "t3", Kind::Point, "0,1", "T₃", "The (u, v) of P₃.";
    }
    Raster {
        raster: Method = "raster", switch::<Method>(), "edge-function", "Method", "How covered pixels are found.";
        ties: Ties = "ties", switch::<Ties>(), "top-left", "Ties", "Who gets a pixel whose centre is on an edge.";
        tile_size: i32 = "tile-size", Kind::Integer { min: 2, max: 64 }, "8", "Tile size",
            "The side of a tile, in pixels, for the tiled method and for counting tile switches.";
    }
    Pipeline {
        cull: bool = "cull", ON_OFF, "off", "Cull", "Drop the triangles that face away from the eye.";
        hsr: Hsr = "hsr", switch::<Hsr>(), "zbuffer", "Hidden surfaces", "How the nearest polygon comes to show.";
        depth_bits: DepthBits = "depth-bits", switch::<DepthBits>(), "32", "Depth bits", "How a z-buffer stores a depth.";
        draw_order: DrawOrder = "draw-order", switch::<DrawOrder>(), "model", "Order",
            "The order in which the z-buffer gets the polygons. Of two at one depth, the earlier wins.";
        splitter: Splitter = "splitter", switch::<Splitter>(), "fewest-splits", "Splitter",
            "Which polygon's plane divides each node of a BSP tree.";
        bsp_steps: BspSteps = "bsp-steps", switch::<BspSteps>(), "traversal", "Steps", "What the steps of BSP show.";
        interp: Interpolation = "interp", switch::<Interpolation>(), "perspective", "Interpolation",
            "How the values at the corners are carried to a pixel.";
        subdivisions: u32 = "subdivisions", Kind::Integer { min: 0, max: 6 }, "2", "Subdivisions",
            "How many times subdivision splits each triangle in four.";
        shading: Shading = "shading", switch::<Shading>(), "phong", "Shading", "Where the lighting is worked out.";
    }
    Camera {
        eye: Vec3 = "eye", Kind::Vector, "1,1.1,2.4", "Eye", "Where the camera is.";
        target: Vec3 = "target", Kind::Vector, "0,0,0", "Target", "The point that it looks at.";
        up: Vec3 = "up", Kind::Vector, "0,1,0", "Up", "The direction that is up in the picture.";
        projection: Projection = "projection", switch::<Projection>(), "perspective", "Projection",
            "How the world is flattened onto the picture.";
        fov: f32 = "fov", slider(0.01, 179.0, [10.0, 120.0, 1.0]), "45", "Field of view",
            "The angle from the bottom of the picture to its top, in degrees.";
        near: f32 = "near", DISTANCE, "0.1", "Near", "How far the near plane is along the view axis.";
        far: f32 = "far", DISTANCE, "100", "Far", "How far the far plane is along the view axis.";
    }
    Light {
        light_pos: Vec3 = "light-pos", Kind::Vector, "-1,2,3", "Light", "The direction towards the light.";
        ke: Option<f32> = "ke", COEFFICIENT, "", "Emission", "ke in the lighting equation. Unset, it is 0.";
        ka: Option<f32> = "ka", COEFFICIENT, "", "Ambient", "ka in the lighting equation. Unset, it is 0.3.";
        kd: Option<f32> = "kd", COEFFICIENT, "", "Diffuse", "kd in the lighting equation. Unset, it is 0.7.";
        ks: Option<f32> = "ks", COEFFICIENT, "", "Specular", "ks in the lighting equation. Unset, it is 0.35.";
        shininess: Option<f32> = "shininess", slider(0.0, 1e5, [1.0, 200.0, 1.0]), "", "Shininess",
            "The exponent n of the highlight. Unset, it is 40.";
        _light: String = "light", only!("directional", "A white light, infinitely far away."), "directional",
            "Kind of light", "The kind of light.";
        _specular: String = "specular", only!("phong", "max(R·V, 0)ⁿ."), "phong",
            "Highlight", "The shape of the highlight.";
        _normals: String = "normals", only!("model", "The file's own, computed where it has none."), "model",
            "Normals", "Where vertex normals come from.";
        _normal_interp: String = "normal-interp", only!("nlerp", "Blend, then scale to unit length."), "nlerp",
            "Normal blending", "How normals are interpolated.";
        _gamma: String = "gamma", only!("off", "Compute on stored RGB values."), "off",
            "Gamma", "The space in which colours are computed.";
    }
    Bump {
        bump: Bump = "bump", switch::<Bump>(), "off", "Bumps", "How the height field shows.";
        height: Reading = "height", switch::<Reading>(), "analytic", "Height", "How the height field is read.";
        height_map: String = "height-map", Kind::Image(Terrain::CHOICES), "rings", "Field",
            "A built-in height field, or an image whose brightness is the height.";
        self_shadow: bool = "self-shadow", ON_OFF, "off", "Shadows", "Let the bumps shade one another.";
        bump_depth: f32 = "bump-depth", slider(0.0, 1e6, [0.0, 0.3, 0.005]), "0.04", "Depth",
            "How far h = 0 is under the polygon, in the world's units.";
        bump_tiles: f32 = "bump-tiles", slider(0.01, 100.0, [0.25, 4.0, 0.25]), "1", "Tiles",
            "How often the height field repeats from u = 0 to 1, and likewise v.";
        relief_steps: u32 = "relief-steps", Kind::Integer { min: 2, max: 64 }, "16", "Linear steps",
            "How many even steps a ray takes across the slab, for relief and for shadows.";
        tolerance: f32 = "tolerance", slider(0.01, 1.0, [0.02, 0.5, 0.01]), "0.1", "Tolerance",
            "Displacement splits a triangle while h strays from it by more than this.";
    }
    Environment {
        environment: Environment = "environment", switch::<Environment>(), "off", "Environment",
            "The kind of map that the surface mirrors.";
        sphere_map: String = "sphere-map", image!(LANDSCAPE, "Landscape", "A square, with a landmark on each side."),
            "landscape", "World", "A picture of a mirror ball, which fills it. The cube map is made from the same world.";
        backdrop: bool = "backdrop", ON_OFF, "off", "Backdrop", "Draw the environment behind the model too.";
    }
    Procedural {
        material: Substance = "material", switch::<Substance>(), "none", "Material", "The program that gives the colour.";
        solid: Storage = "solid", switch::<Storage>(), "computed", "Kept as", "When the program runs.";
        octaves: u32 = "octaves", Kind::Integer { min: 1, max: 6 }, "4", "Octaves", "How many octaves of noise are summed.";
        frequency: f32 = "frequency", slider(0.01, 100.0, [0.5, 6.0, 0.1]), "1.5", "Frequency",
            "How many of the first octave's features lie between the model's centre and its side.";
        turbulence: f32 = "turbulence", slider(0.0, 100.0, [0.0, 3.0, 0.05]), "1", "Turbulence",
            "k: how far the noise pushes the veins of marble and the rings of wood.";
        voxels: i32 = "voxels", Kind::Integer { min: 2, max: 128 }, "32", "Voxels", "The side of a stored 3D texture.";
        cut: Option<Vec3> = "cut", Kind::Vector, "", "Cut",
            "With model=cube: the inner corner of a piece that is cut out. Unset, the cube is whole.";
    }
    Projector {
        projector: bool = "projector", ON_OFF, "off", "Projector", "Project the texture, and ignore the model's (u, v).";
        projector_pos: Vec3 = "projector-pos", Kind::Vector, "1.2,0.9,4.6", "Projector at", "Where the projector is.";
        projector_target: Vec3 = "projector-target", Kind::Vector, "0,0.55,0", "Aimed at", "The point that it aims at.";
        projector_fov: f32 = "projector-fov", slider(0.01, 179.0, [10.0, 120.0, 1.0]), "40", "Beam",
            "The angle from the bottom of its picture to the top, in degrees.";
    }
    Style {
        map: Drives = "map", switch::<Drives>(), "color", "Texture drives", "What the texture T controls.";
        stylize: Stylize = "stylize", switch::<Stylize>(), "off", "Style", "What the light on a point is an index into.";
        ramp: String = "ramp", Kind::Image(Ramp::CHOICES), "three-tones", "Ramp",
            "An image whose middle row has the tones, from no light on the left to full light on the right.";
        hatching: String = "hatching", image!(STROKES, "Strokes", "Pen strokes along v, and then across."), "strokes",
            "Hatching", "An image with light hatching in its red channel, denser in green, and the densest in blue.";
        outline: Outlining = "outline", switch::<Outlining>(), "off", "Outline", "How the silhouette is inked.";
        outline_width: f32 = "outline-width", slider(0.0, 100.0, [0.0, 8.0, 0.5]), "3", "Width",
            "Of the hull, in pixels. The rim is where |N·V| is under 0.12 times this.";
    }
    Horizon {
        horizon: bool = "horizon", ON_OFF, "on", "Horizon", "Hide what lies between the two horizons.";
        surface: Surface = "surface", switch::<Surface>(), "ripple", "Surface", "The function that is plotted.";
        curves: u32 = "curves", Kind::Integer { min: 2, max: 64 }, "25", "Curves", "How many curves are drawn.";
    }
    Lines {
        hidden_edges: HiddenEdges = "hidden-edges", switch::<HiddenEdges>(), "dashed", "Hidden edges",
            "How the hidden parts of edges are drawn.";
    }
    Chart {
        chart: Measure = "chart", switch::<Measure>(), "comparisons", "Chart", "The work that the chart shows.";
    }
    Frame {
        renderer: Renderer = "renderer", switch::<Renderer>(), "auto", "Renderer", "What draws the picture.";
        buffer: Shown = "buffer", switch::<Shown>(), "color", "Show", "What the frame buffer shows.";
        size: IVec2 = "size", Kind::Size, "640x360", "Size", "The frame buffer's width and height.";
        background: Rgba = "background", Kind::Color, "1b2233", "Background", "The colour where nothing is drawn.";
        color: Rgba = "color", Kind::Color, "ffffff", "Colour", "Multiplies the surface colour.";
        step: Option<u64> = "step", Kind::Integer { min: 0, max: u64::MAX }, "", "Step",
            "How many steps are done. Unset, or past the last, the picture is finished.";
    }
    View {
        pixel: Option<IVec2> = "pixel", Kind::Pixel, "", "Pixel", "The inspected pixel.";
        stride: Stride = "stride", switch::<Stride>(), "polygon", "Stride", "How far one press of forward goes.";
        speed: f32 = "speed", slider(0.1, 1e6, [1.0, 1000.0, 1.0]), "10", "Speed", "Strides a second, when playing.";
        compare: Compare = "compare", switch::<Compare>(), "off", "Compare", "How a second picture is shown.";
        wipe: f32 = "wipe", slider(0.0, 1.0, [0.0, 1.0, 0.01]), "0.5", "Wipe at",
            "Where the second picture of a wipe begins, as a fraction of the width.";
        zoom: f32 = "zoom", slider(1.0, 512.0, [1.0, 64.0, 1.0]), "1", "Magnify",
            "How much the picture is magnified on the page.";
        center: Option<Vec2> = "center", Kind::Point, "", "Centre",
            "The middle of the magnified part, in pixels. Unset, it is the inspected pixel, or the frame's middle.";
        spin: bool = "spin", ON_OFF, "off", "Slow orbit", "On the page, keep moving the eye slowly round the target.";
        panel: Panel = "panel", switch::<Panel>(), "pseudocode", "Panel", "The tab that is open beside the picture.";
    }
    Host {
        ui: Ui = "ui", switch::<Ui>(), "full", "Layout", "How much surrounds the picture.";
        controls: Option<String> = "controls", Kind::Keys, "", "Controls",
            "The keys that get a control above the picture. Unset, the lesson chooses.";
        theme: Theme = "theme", switch::<Theme>(), "auto", "Theme", "The colours of the page.";
    }
}

const ON_OFF: Kind = Kind::Choice(&[
    Choice { name: "off", label: "Off", help: "Switched off." },
    Choice { name: "on", label: "On", help: "Switched on." },
]);
const DISTANCE: Kind = Kind::Number { min: 1e-9, max: FARTHEST, slider: None };
const COEFFICIENT: Kind = slider(0.0, 100.0, [0.0, 1.0, 0.01]);

const fn switch<T: Switch>() -> Kind {
    Kind::Choice(T::CHOICES)
}

const fn slider(min: f32, max: f32, slider: [f32; 3]) -> Kind {
    Kind::Number { min, max, slider: Some(slider) }
}

/// A key that names the one way in which something is done. It has no control.
macro_rules! only {
    ($name:literal, $help:literal) => {
        Kind::Choice(&[Choice { name: $name, label: $name, help: $help }])
    };
}
use only;

/// A key for an image, of which one is built in.
macro_rules! image {
    ($name:expr, $label:literal, $help:literal) => {
        Kind::Image(&[Choice { name: $name, label: $label, help: $help }])
    };
}
use image;
