//! The table of keys. A row gives a key its control, its messages, its line in the reference and its typed field.

use super::State;
use super::flat_keys::with_flat_keys;
use super::key::{Key, keys};
use super::kind::{FARTHEST, Kind, Read};
use super::switches::{Autoplay, Axes, Snap};
use super::switches::{Compare, Group, HalfPlane, Measure, Panel, Renderer, Theme, Ui};
use crate::choice::{Choice, Switch};
use crate::geometry::normals::Normals;
use crate::geometry::transform::{Product, Turns};
use crate::geometry::triangulate::Triangulation;
use crate::image::Space;
use crate::image::{Gamma, Rgba};
use crate::import::{LANDSCAPE, Role, STROKES, Upright};
use crate::raster::Rule;
use crate::raster::interpolate::Interpolation;
use crate::raster::line::LineMethod;
use crate::raster::{Method, Ties};
use crate::render::antialias::Aa;
use crate::render::flat::Fractal;
use crate::render::flat::fill::Fill;
use crate::render::flat::pattern::{Anchor, Modulo, Tile};
use crate::scene::effects::{Bump, Drives, Environment, Outlining, Storage, Stylize};
use crate::scene::light::{Highlight, Lighting, Source};
use crate::scene::pitfalls::Pitfall;
use crate::scene::shadow_map::Shadow;
use crate::scene::workshop::Joint;
use crate::scene::{Finish, Projection};
use crate::shade::normal::NormalBlend;
use crate::shade::{Shading, Shown};
use crate::texture::height::{Reading, Terrain};
use crate::texture::inks::Ramp;
use crate::texture::patch::Outline;
use crate::texture::{Filter, Mapping, Substance, Wrap};
use crate::trace::Stride;
use crate::visibility::hidden_lines::HiddenEdges;
use crate::visibility::horizon::Surface;
use crate::visibility::peel::Blend;
use crate::visibility::{BspSteps, DepthBits, DrawOrder, Hsr, Splitter};
use glam::{IVec2, Vec2, Vec3};

with_flat_keys! {
    Model {
        model: String = "model", Kind::Asset(Role::Model), "knot", "Model",
            "A built-in model, or an OBJ, PLY, STL, OFF, glTF or GLB file, or a zip that holds one.";
        model_up: Upright = "model-up", switch::<Upright>(), "y", "Its up axis",
            "The axis that is up in the model. It is turned to the world's y.";
        fit: bool = "fit", ON_OFF, "on", "Fit", "Centre the model, and scale it to the unit sphere.";
        mapping: Mapping = "mapping", switch::<Mapping>(), "uv", "Mapping", "Where texture coordinates come from.";
        seam_cure: bool = "seam-cure", ON_OFF, "on", "Seam cure",
            "Let a triangle across the seam of a cylinder or a sphere go on past u = 1, and not jump back to 0.";
        tessellation: u32 = "tessellation", Kind::Integer { min: 2, max: 64 }, "24", "Tessellation",
            "Of the quadric, the superquadric and the spline patch: the segments from pole to pole, or along a side.";
        normals: Normals = "normals", switch::<Normals>(), "model", "Normals", "Where vertex normals come from.";
        crease: f32 = "crease", slider(0.0, 180.0, [0.0, 180.0, 1.0]), "60", "Crease",
            "Faces that meet at this many degrees, or more, do not share their normals.";
    }
    Texture {
        texture: String = "texture", Kind::Asset(Role::Texture), "model", "Texture",
            "A built-in texture, the model's own, or a PNG, JPEG, WebP, BMP, TGA or PPM file.";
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
    Raster {
        raster: Method = "raster", switch::<Method>(), "edge-function", "Method", "How covered pixels are found.";
        ties: Ties = "ties", switch::<Ties>(), "top-left", "Ties", "Who gets a pixel whose centre is on an edge.";
        tile_size: i32 = "tile-size", Kind::Integer { min: 2, max: 64 }, "8", "Tile size",
            "The side of a tile, in pixels, for the tiled method and for counting tile switches.";
    }
    Pipeline {
        cull: bool = "cull", ON_OFF, "off", "Cull", "Drop the triangles that face away from the eye.";
        hsr: Hsr = "hsr", switch::<Hsr>(), "zbuffer", "Hidden surfaces", "How the nearest polygon comes to show.";
        depth_bits: DepthBits = "depth-bits", switch::<DepthBits>(), "32", "Depth bits",
            "How a z-buffer stores a depth.";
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
        near: f32 = "near", slider(1e-9, FARTHEST, [0.1, 4.0, 0.05]), "0.1", "Near",
            "How far the near plane is along the view axis.";
        far: f32 = "far", slider(1e-9, FARTHEST, [1.0, 12.0, 0.1]), "100", "Far",
            "How far the far plane is along the view axis.";
    }
    Light {
        light: Lighting = "light", switch::<Lighting>(), "directional", "Light", "The kind of light.";
        light_pos: Vec3 = "light-pos", Kind::Vector, "-1,2,3", "Light at",
            "Where the light is. For a directional one, the direction towards it.";
        light_color: Rgba = "light-color", Kind::Color, "ffffff", "Its colour", "L in the lighting equation.";
        intensity: f32 = "intensity", slider(0.0, FARTHEST, [0.0, 20.0, 0.1]), "1", "Intensity",
            "Multiplies every light's colour.";
        attenuation: bool = "attenuation", ON_OFF, "off", "Attenuation", "Let light from a place weaken as 1/d².";
        light_target: Vec3 = "light-target", Kind::Vector, "0,0,0", "Aimed at", "What spot and area lights face.";
        cone: f32 = "cone", slider(0.1, 80.0, [2.0, 80.0, 1.0]), "12", "Cone",
            "From a spot's axis to its edge, in degrees.";
        falloff: f32 = "falloff", slider(0.0, 1e5, [0.0, 100.0, 1.0]), "10", "Falloff",
            "A spot dims as the cosine of the angle from its axis, to this power.";
        light_size: f32 = "light-size", slider(0.0, 1e9, [0.0, 3.0, 0.05]), "1", "Light's size",
            "The side of an area light's square. For soft shadows, every light has such a square.";
        light_samples: u32 = "light-samples", Kind::Integer { min: 1, max: 6 }, "4", "Samples",
            "The square is sampled at this many points each way.";
        light1: Source = "light1", switch::<Source>(), "spot", "Light 1", "The kind of the first of several lights.";
        light2: Source = "light2", switch::<Source>(), "point", "Light 2", "The kind of the second.";
        light2_pos: Vec3 = "light2-pos", Kind::Vector, "2,1,0.5", "Light 2 at", "As light-pos, for the second light.";
        light2_color: Rgba = "light2-color", Kind::Color, "3d7bff", "Its colour", "Of the second light.";
        light3: Source = "light3", switch::<Source>(), "directional", "Light 3", "The kind of the third.";
        light3_pos: Vec3 = "light3-pos", Kind::Vector, "-2,0.4,-0.5", "Light 3 at",
            "As light-pos, for the third light.";
        light3_color: Rgba = "light3-color", Kind::Color, "e0402a", "Its colour", "Of the third light.";
    }
    Material {
        finish: Finish = "finish", switch::<Finish>(), "none", "kd, ks, n",
            "A preset, in the place of kd, ks and shininess.";
        ke: Option<f32> = "ke", COEFFICIENT, "", "Emission",
            "ke in the lighting equation. Unset, it is the model's own, or 0.";
        ka: Option<f32> = "ka", COEFFICIENT, "", "Ambient", "ka in the lighting equation. Unset, it is 0.3.";
        kd: Option<f32> = "kd", COEFFICIENT, "", "Diffuse", "kd in the lighting equation. Unset, it is 0.7.";
        ks: Option<f32> = "ks", COEFFICIENT, "", "Specular",
            "ks in the lighting equation. Unset, it is the model's own, or 0.35.";
        shininess: Option<f32> = "shininess", slider(0.0, 1e5, [1.0, 200.0, 1.0]), "", "Shininess",
            "The exponent n of the highlight. Unset, it is the model's own, or 40.";
        specular: Highlight = "specular", switch::<Highlight>(), "phong", "Highlight", "The shape of the highlight.";
        normal_interp: NormalBlend = "normal-interp", switch::<NormalBlend>(), "nlerp", "Normal blending",
            "How normals are interpolated.";
        gamma: Gamma = "gamma", switch::<Gamma>(), "off", "Gamma", "The space in which colours are computed.";
    }
    Placement {
        translate: Vec3 = "translate", Kind::Vector, "0,0,0", "Translate", "T moves the model by this.";
        scale_x: f32 = "scale-x", SCALE, "1", "Scale x", "S stretches along x by this. Below 0, it mirrors.";
        scale_y: f32 = "scale-y", SCALE, "1", "Scale y", "Likewise along y.";
        scale_z: f32 = "scale-z", SCALE, "1", "Scale z", "Likewise along z.";
        rotate_x: f32 = "rotate-x", ANGLE, "0", "About x", "R turns about x by these degrees, from y towards z.";
        rotate_y: f32 = "rotate-y", ANGLE, "0", "About y", "And about y, from z towards x.";
        rotate_z: f32 = "rotate-z", ANGLE, "0", "About z", "And about z, from x towards y.";
        turns: Turns = "turns", switch::<Turns>(), "xyz", "Turn about", "The order of those three turns.";
        axis: Vec3 = "axis", Kind::Vector, "1,1,1", "Axis", "An axis through the origin, about which R turns last.";
        angle: f32 = "angle", ANGLE, "0", "About the axis", "By these degrees.";
        product: Product = "product", switch::<Product>(), "trs", "M =",
            "The order of the factors. The rightmost acts first.";
        normal_matrix: bool = "normal-matrix", ON_OFF, "on", "Normal matrix",
            "Multiply normals by the transpose of M's inverse, and not by M.";
        ground: bool = "ground", ON_OFF, "off", "Ground",
            "Put a floor under the model. It has the model's material, texture and kt.";
    }
    Pose {
        chest_at: Vec2 = "chest-at", Kind::Point, "-1,0.1", "Chest", "Its x and z in the room.";
        chest_turn: f32 = "chest-turn", ANGLE, "15", "Chest's turn", "About y, in degrees.";
        vase_at: Vec2 = "vase-at", Kind::Point, "-0.3,0", "Vase", "Its x and z on the chest.";
        swivel: f32 = "swivel", ANGLE, "0", "Swivel", "The arm's turn about y.";
        shoulder: f32 = "shoulder", ANGLE, "-10", "Shoulder", "The upper arm's turn on the base.";
        elbow: f32 = "elbow", ANGLE, "70", "Elbow", "The forearm's turn on the upper arm.";
        wrist: f32 = "wrist", ANGLE, "45", "Wrist", "The hand's turn on the forearm.";
    }
    Antialiasing {
        aa: Aa = "aa", switch::<Aa>(), "none", "Anti-aliasing",
            "How many samples make a pixel, and how many of them are shaded.";
    }
    Clipping {
        clip: bool = "clip", ON_OFF, "on", "Clip", "Cut triangles at the frustum before the divide by w.";
        c0: Vec3 = "c0", Kind::Vector, "0.3,-2,2.3", "C₀", "A corner of model=shard.";
        c1: Vec3 = "c1", Kind::Vector, "1.3,1.4,-1.6", "C₁", "Its second corner.";
        c2: Vec3 = "c2", Kind::Vector, "-1.7,0.3,-0.3", "C₂", "Its third corner.";
    }
    Pitfall {
        pitfall: Pitfall = "pitfall", switch::<Pitfall>(), "none", "Fault",
            "A mesh that shows a fault, in the model's place.";
        cure: bool = "cure", ON_OFF, "off", "Cure", "Mend that fault.";
        turn: f32 = "turn", ANGLE, "45", "Turn", "Of the quad, in its plane.";
    }
    Shadows {
        shadow: Shadow = "shadow", switch::<Shadow>(), "off", "Shadows",
            "How it is found whether a light reaches a point.";
        shadow_size: f32 = "shadow-size", slider(4.0, 2048.0, [16.0, 1024.0, 16.0]), "512", "Map size",
            "The side of a shadow map, in texels. For soft shadows it is at most 2048 / light-samples.";
        bias: f32 = "bias", slider(0.0, 1e9, [0.0, 0.5, 0.005]), "0.01", "Bias",
            "A point may be this much behind the stored depth, in the world's units, and still be lit.";
        slope_bias: f32 = "slope-bias", slider(0.0, 100.0, [0.0, 3.0, 0.1]), "1.5", "Slope bias",
            "And further, by this times the depth that its surface gains on the way to the texel's centre.";
        pcf_width: i32 = "pcf-width", Kind::Integer { min: 1, max: 7 }, "3", "PCF width", "Of the box, in texels.";
    }
    Transparency {
        blend: Blend = "blend", switch::<Blend>(), "off", "Blending", "The order in which surfaces are blended.";
        kt: Option<f32> = "kt", slider(0.0, 1.0, [0.0, 1.0, 0.01]), "", "kt",
            "How much of what is behind shows through. Unset, it is the model's own if it has a clear material. \
             Otherwise it is 0.5, or 0 if the texture has an alpha or map is kt.";
        layers: u32 = "layers", Kind::Integer { min: 1, max: 64 }, "16", "Layers", "The most that depth peeling takes.";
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
        material: Substance = "material", switch::<Substance>(), "none", "Material",
            "The program that gives the colour.";
        solid: Storage = "solid", switch::<Storage>(), "computed", "Kept as", "When the program runs.";
        octaves: u32 = "octaves", Kind::Integer { min: 1, max: 6 }, "4", "Octaves",
            "How many octaves of noise are summed.";
        frequency: f32 = "frequency", slider(0.01, 100.0, [0.5, 6.0, 0.1]), "1.5", "Frequency",
            "How many of the first octave's features lie between the model's centre and its side.";
        turbulence: f32 = "turbulence", slider(0.0, 100.0, [0.0, 3.0, 0.05]), "1", "Turbulence",
            "k: how far the noise pushes the veins of marble and the rings of wood.";
        voxels: i32 = "voxels", Kind::Integer { min: 2, max: 128 }, "32", "Voxels", "The side of a stored 3D texture.";
        cut: Option<Vec3> = "cut", Kind::Vector, "", "Cut",
            "With model=cube: the inner corner of a piece that is cut out. Unset, the cube is whole.";
    }
    Projector {
        projector: bool = "projector", ON_OFF, "off", "Projector",
            "Project the texture, and ignore the model's (u, v).";
        projector_pos: Vec3 = "projector-pos", Kind::Vector, "1.2,0.9,4.6", "Projector at", "Where the projector is.";
        projector_target: Vec3 = "projector-target", Kind::Vector, "0,0.55,0", "Aimed at", "The point that it aims at.";
        projector_fov: f32 = "projector-fov", slider(0.01, 179.0, [10.0, 120.0, 1.0]), "40", "Beam",
            "The angle from the bottom of its picture to the top, in degrees.";
    }
    Style {
        map: Drives = "map", switch::<Drives>(), "color", "Texture drives", "What the texture T controls.";
        stylize: Stylize = "stylize", switch::<Stylize>(), "off", "Style",
            "What the light on a point is an index into.";
        ramp: String = "ramp", Kind::Image(Ramp::CHOICES), "three-tones", "Ramp",
            "An image whose middle row has the tones, from no light on the left to full light on the right.";
        hatching: String = "hatching", image!(STROKES, "Strokes", "Pen strokes along v, and then across."), "strokes",
            "Hatching", "An image with light hatching in its red channel, denser in green, and the densest in blue.";
        outline: Outlining = "outline", switch::<Outlining>(), "off", "Outline", "How the silhouette is inked.";
        outline_width: f32 = "outline-width", slider(0.0, 100.0, [0.0, 8.0, 0.5]), "3", "Width",
            "Of the hull, in pixels. The rim is where |N·V| is under 0.12 times this.";
    }
    Observer {
        observer: Vec3 = "observer", Kind::Vector, "7,4.5,6", "Observer", "Where the view from outside is taken from.";
        observer_target: Vec3 = "observer-target", Kind::Vector, "0,0,0", "Looking at", "The point that it goes round.";
        triangle: u32 = "triangle", Kind::Integer { min: 0, max: 4_000_000_000 }, "0", "Triangle",
            "The triangle that is followed, unless the inspected pixel shows another.";
        corner: u32 = "corner", Kind::Integer { min: 0, max: 2 }, "0", "Corner", "Which of its vertices is followed.";
    }
    Spaces {
        stage: f32 = "stage", slider(0.0, 5.0, [0.0, 5.0, 0.05]), "1", "Space",
            "What the observer sees when no step is shown: 0 model, 1 world, 2 view, 3 clip, 4 NDC and 5 screen space.";
    }
    Factors {
        applied: f32 = "applied", slider(0.0, 1.0, [0.0, 1.0, 0.01]), "1", "Applied",
            "The share of M's factors that has acted, in the observer's view, when no step is shown.";
    }
    Graph {
        node: Joint = "node", switch::<Joint>(), "forearm", "Node",
            "The node whose matrices are shown when no step is.";
    }
    Lens {
        focal: f32 = "focal", slider(1e-6, 1e9, [0.3, 4.0, 0.05]), "1.5", "Focal distance",
            "d, from the eye to the image plane. The field of view stays, so the picture does too.";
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
        range: Option<[u64; 2]> = "range", Kind::Range, "", "Range",
            "The steps that are played, exported, and walked through in a tour or on a slide. Unset, they are all.";
        autoplay: Autoplay = "autoplay", switch::<Autoplay>(), "off", "Autoplay",
            "Whether the steps play by themselves. They never do for someone who has asked for reduced motion.";
        predict: bool = "predict", ON_OFF, "off", "Predict", "Forward stops before a step, and asks what it will do.";
        panel: Panel = "panel", switch::<Panel>(), "pseudocode", "Panel", "The tab that is open beside the picture.";
    }
    Host {
        ui: Ui = "ui", switch::<Ui>(), "full", "Layout", "How much surrounds the picture.";
        controls: Option<String> = "controls", Kind::Keys, "", "Controls",
            "The keys that get a control above the picture. Unset, the lesson chooses.";
        theme: Theme = "theme", switch::<Theme>(), "auto", "Theme", "The colours of the page.";
        tour: Option<String> = "tour", Kind::Tour, "", "Tour",
            "A list of views with captions. A change that sets it or view, and names no lesson, goes to that view.";
        view: u32 = "view", Kind::Integer { min: 1, max: super::MOST_VIEWS as u64 }, "1", "View", "The tour's view.";
    }
}

const ON_OFF: Kind = Kind::Choice(&[
    Choice { name: "off", label: "Off", help: "Switched off." },
    Choice { name: "on", label: "On", help: "Switched on." },
]);
const ANGLE: Kind = slider(-1e4, 1e4, [-180.0, 180.0, 1.0]);
const SCALE: Kind = slider(-1e6, 1e6, [-2.0, 2.0, 0.05]);
const COEFFICIENT: Kind = slider(0.0, 100.0, [0.0, 1.0, 0.01]);

const fn switch<T: Switch>() -> Kind {
    Kind::Choice(T::CHOICES)
}

const fn slider(min: f32, max: f32, slider: [f32; 3]) -> Kind {
    Kind::Number { min, max, slider }
}

/// A key for an image, of which one is built in.
macro_rules! image {
    ($name:expr, $label:literal, $help:literal) => {
        Kind::Image(&[Choice { name: $name, label: $label, help: $help }])
    };
}
use image;
