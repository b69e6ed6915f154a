//! The rows of the table of keys that are for flat lessons. `keys.rs` has the rest, and imports the types of all.

/// The whole table: these rows, and then those that it is given.
macro_rules! with_flat_keys {
    ($($rest:tt)+) => { keys! {
        Line {
            line: LineMethod = "line", switch::<LineMethod>(), "midpoint", "Method", "How a line's pixels are found.";
        }
        Fractal {
            fractal: Fractal = "fractal", switch::<Fractal>(), "koch", "Fractal", "What each call does.";
            levels: u32 = "levels", Kind::Integer { min: 0, max: 7 }, "3", "Levels", "How deep the calls go.";
        }
        Fill {
            fill: Fill = "fill", switch::<Fill>(), "gradient", "Fill", "What goes into the polygon's pixels.";
            rule: Rule = "rule", switch::<Rule>(), "even-odd", "Rule", "What is inside a polygon that crosses itself.";
        }
        Space {
            space: Space = "space", switch::<Space>(), "rgb", "Space", "The numbers that are blended.";
        }
        Tiling {
            anchor: Anchor = "anchor", switch::<Anchor>(), "polygon", "Anchor", "Where the tile's first cell is.";
            tile: Tile = "tile", switch::<Tile>(), "seamless", "Tile", "What is repeated.";
            modulo: Modulo = "modulo", switch::<Modulo>(), "floored", "Remainder", "What a negative index gives.";
            offset: Vec2 = "offset", Kind::Point, "0,0", "Position", "Where the polygon's own origin is, up to ±4096.";
            rotation: f32 = "rotation", ANGLE, "0", "Turn", "Of the polygon about its origin, clockwise in degrees.";
        }
        Triangulation {
            triangulate: Triangulation = "triangulate", switch::<Triangulation>(), "ear-clip", "Method",
                "How the polygon is cut into triangles.";
        }
        Points {
            points: Vec<Vec2> = "points", Kind::Points, "0,0/1,0/0,1/1,1", "Vertices", "V0, V1 and so on, in pixels.";
            snap: Snap = "snap", switch::<Snap>(), "whole", "Snap", "Where a vertex that is dragged may land.";
        }
        Colors {
            colors: Vec<Rgba> = "colors", Kind::Colors, "e8762c,1fa37f,3b63dd,c94fa0,d4a514,7d55d4,2ba3c9,cf4444", "Colours",
                "Of V0, V1 and so on. If there are too few, they are used again.";
        }
        Axes {
            axes: Axes = "axes", switch::<Axes>(), "screen", "Axes", "What the vertices and the tables mean.";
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
        $($rest)+
    } };
}
pub(super) use with_flat_keys;
