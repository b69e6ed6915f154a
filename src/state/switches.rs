//! The groups of keys, and the switches that belong to no algorithm.

use crate::choice::choices;

choices! {
    Group {
        Model = "model", "Model", "What is drawn.";
        Texture = "texture", "Texture", "The image on it, and how that is read.";
        Parts = "parts", "Parts", "Of a built-in scene with lettered polygons: each polygon, or each solid.";
        Line = "line", "Line", "From V0 to each other vertex, rounded to pixels.";
        Fractal = "fractal", "Fractal", "Koch's is on each edge of the polygon, and Sierpiński's in its first three vertices.";
        Fill = "fill", "Fill", "Of the polygon.";
        Space = "space", "Colour space", "For the triangle of the first three vertices.";
        Tiling = "tiling", "Pattern", "The polygon is turned, and then moved.";
        Triangulation = "triangulation", "Triangulation", "Of the polygon.";
        Points = "points", "Vertices", "They can be typed with any brackets and separators, as in (2, 3) (7, 1).";
        Colors = "colors", "Colours", "One for each vertex or corner.";
        Axes = "axes", "Axes", "The key pixel, and inspect, always count rows from the top.";
        Antialiasing = "antialiasing", "Anti-aliasing", "Each sample is one more drawing of the frame.";
        Corners = "corners", "Triangles", "The two triangles of the flat scene.";
        Patch = "patch", "Flat shape", "Its corners in the frame, and in the texture.";
        Raster = "raster", "Rasterizer", "Which pixels a triangle covers.";
        Pipeline = "pipeline", "Pipeline", "The algorithm for each of the other stages.";
        Camera = "camera", "Camera", "The world is right-handed, with y up.";
        Light = "light", "Lights", "Ambient light is always there, and is white.";
        Material = "material", "Material", "I = ke + C·ka + Σ vis·att·L·(C·kd·max(N·ℓ, 0) + ks·max(R·V, 0)ⁿ).";
        Placement = "placement", "Placement", "M takes the model, once it is fitted, to the world.";
        Pose = "pose", "Pose", "Of model=workshop.";
        Clipping = "clipping", "Clipping", "Only the textbook renderer can do without it.";
        Pitfall = "pitfall", "Faults of shading", "Each shows best with shading=gouraud and no texture.";
        Shadows = "shadows", "Shadows", "They give vis. A surface that is blended casts a full shadow.";
        Transparency = "transparency", "Transparency", "A surface shows (1 − kt)·α of itself, with α from its texture.";
        Bump = "bump", "Bumps", "A height field h(u, v), from 0 at the bottom of a slab to 1 on the polygon.";
        Environment = "environment", "Environment", "What the surface mirrors, which adds ks·I_reflected.";
        Procedural = "procedural", "Procedural material", "A solid texture, which takes the image's place.";
        Projector = "projector", "Projector", "It throws the texture onto the model.";
        Style = "style", "Use of the texture, and style", "Other ways from texture and light to a colour.";
        Observer = "observer", "Observer", "The view from outside, beside the camera's own.";
        Spaces = "spaces", "Spaces", "The stages of the pipeline.";
        Factors = "factors", "Factors", "The product M, a factor at a time.";
        Graph = "graph", "Scene graph", "Its nodes.";
        Lens = "lens", "Image plane", "Where the picture is, in the world.";
        Horizon = "horizon", "Surface plot", "A function y = f(x, z), for x and z from −1 to 1.";
        Lines = "lines", "Line drawing", "The model's edges, with no surfaces.";
        Chart = "chart", "Chart", "The counted work of the hidden-surface methods.";
        Frame = "frame", "Frame", "The frame buffer, and how far its drawing has come.";
        View = "view", "View", "How the picture is looked at. These keys have no vs- form.";
        Host = "host", "Page", "These keys have no vs- form, and stay when the lesson changes.";
    }
}

impl Group {
    pub const EVERYWHERE: &[Group] = &[Group::Frame, Group::View, Group::Host];
    /// All of those below that come before the first effect.
    pub const THREE_D: &[Group] = Group::WITH_EFFECTS.split_at(8).0;
    pub const WITH_EFFECTS: &[Group] = &[
        Group::Model,
        Group::Texture,
        Group::Parts,
        Group::Raster,
        Group::Pipeline,
        Group::Camera,
        Group::Light,
        Group::Material,
        Group::Placement,
        Group::Pose,
        Group::Antialiasing,
        Group::Clipping,
        Group::Pitfall,
        Group::Shadows,
        Group::Transparency,
        Group::Bump,
        Group::Environment,
        Group::Procedural,
        Group::Projector,
        Group::Style,
    ];

    /// Those of [`Group::WITH_EFFECTS`], the observer's, and one more.
    pub const fn observed(own: Group) -> [Group; Group::WITH_EFFECTS.len() + 2] {
        let mut groups = [Group::Observer; _];
        groups.split_at_mut(Group::WITH_EFFECTS.len()).0.copy_from_slice(Group::WITH_EFFECTS);
        groups[groups.len() - 1] = own;
        groups
    }

    /// Whether its keys say what the picture is, and not just how it is looked at.
    pub fn draws(self) -> bool {
        ![Group::View, Group::Host].contains(&self)
    }
}

choices! {
    Renderer {
        Auto = "auto", "Software", "Fast where that gives the same picture, and otherwise textbook.";
        Textbook = "textbook", "Textbook", "The plain software renderer that is stepped through.";
        Fast = "fast", "Fast", "The software renderer that works in tiles, four pixels at a time.";
        WebGl2 = "webgl2", "WebGL2", "The GPU, with its own rasterizer, depth test and samplers.";
    }
}

choices! {
    HalfPlane {
        Auto = "auto", "Auto", "The edges that the current pixel is outside.";
        E0 = "e0", "E₀", "The edge opposite V₀.";
        E1 = "e1", "E₁", "The edge opposite V₁.";
        E2 = "e2", "E₂", "The edge opposite V₂.";
        All = "all", "All", "All three: the triangle is what is left.";
    }
}

choices! {
    Compare {
        Off = "off", "Off", "One picture.";
        Side = "side", "Side by side", "The second picture to the right of the first.";
        Wipe = "wipe", "Wipe", "The second picture over the right part of the first.";
        Diff = "diff", "Difference", "Pixels that differ, from violet (by 1/255) to yellow (by 64/255 or more).";
    }
}

choices! {
    Panel {
        Pseudocode = "pseudocode", "Pseudocode", "The algorithm, with the current line lit.";
        Rust = "rust", "Rust", "The source that runs, at the same line.";
        Glsl = "glsl", "GLSL", "The shaders of the WebGL2 renderer.";
        Notes = "notes", "Notes", "The lesson's text.";
        Settings = "settings", "Settings", "A control for every key.";
    }
}

choices! {
    Ui {
        Full = "full", "Full", "The whole page.";
        Embed = "embed", "Embed", "One lesson, without the header and the list of lessons.";
        Picture = "picture", "Picture", "The picture, and the controls that are asked for by name.";
        Present = "present", "Present", "For a projector: large type, black on white.";
    }
}

choices! {
    Autoplay {
        Off = "off", "Off", "It waits for Play.";
        On = "on", "Once", "It plays the range once.";
        Loop = "loop", "Loop", "It plays the range again and again.";
    }
}

choices! {
    Theme {
        Auto = "auto", "Auto", "As the system prefers.";
        Light = "light", "Light", "Dark on light.";
        Dark = "dark", "Dark", "Light on dark.";
    }
}

choices! {
    Measure {
        Comparisons = "comparisons", "Comparisons", "Of depths, of extents, with planes, and in sorting.";
        Splits = "splits", "Splits", "Polygons, spans or areas that were cut.";
        Shaded = "shaded", "Shaded", "Pixels that were shaded, those that were covered later too.";
        Memory = "memory", "Memory", "The most numbers that were kept at once.";
    }
}

choices! {
    Snap {
        Off = "off", "Off", "To a hundredth of a pixel.";
        Half = "half", "Halves", "To corners and centres of pixels.";
        Whole = "whole", "Whole", "To whole numbers.";
    }
}

choices! {
    Axes {
        Screen = "screen", "Screen", "y is down, and a polygon's whole numbers are at the corners of pixels.";
        Paper = "paper", "Paper", "y is up, and whole numbers are at the centres of pixels, as in most textbooks.";
    }
}
