//! The spanning scan line (Wylie and others, 1967; Bouknight, 1970; Watkins, 1970).
//!
//! Edges cut a scan line into spans, and within a span the same polygons are present throughout. So one decision
//! settles the whole span, no depth is stored, and each pixel is shaded once.

use super::edge_table::EdgeTable;
use super::sheet::{Sheet, nearest};
use super::sight::centre;
use super::{Sight, Sink};
use crate::trace::{Counter, Flow, Listing, Stride, Tracer, Value, Watch, Work, pace, step};
use glam::IVec2;
use std::collections::HashMap;

pub fn draw(sight: &Sight, out: &mut dyn Sink, t: &mut impl Tracer) -> Flow {
    let (sheets, frame) = (Sheet::all(sight), sight.raster.frame);
    let (mut edges, mut polygons) = (EdgeTable::new(sight, &sheets), PolygonTable::new(&sheets));
    t.work().peak(Counter::Memory, edges.numbers() + 5 * sheets.len());
    step!(t, Polygon: "build the edge and polygon tables", edge_table = edges.show_waiting(&sheets),
        polygon_table = polygons.show() => "Each edge that crosses the frame's scan lines is filed under the first of them that it crosses.");

    let mut line = edges.next_line(frame.min.y);
    while let Some(y) = line {
        let stride = if edges.begins_at(y) { Stride::Polygon } else { Stride::Span };
        pace::reached(y as usize, frame.max.y as usize);
        edges.move_to(y);
        edges.active.sort_by_key(|edge| (edge.column, edge.crossing.order()));
        step!(t, (stride): "for each scan line: sort its edges", row = edges.show_row(y),
            edge_table = edges.show_waiting(&sheets), active_edges = edges.show_active(&sheets, None)
            => if stride == Stride::Polygon { "New edges begin on scan line {row}, and join the active ones." }
               else { "On scan line {row} each active edge has moved by its xIncr." });

        for i in 0..edges.active.len() {
            let (edge, next) = (&edges.active[i], edges.active.get(i + 1).map_or(frame.max.x + 1, |next| next.column));
            let (mut first, end) = (edge.column.max(frame.min.x), (next - 1).min(frame.max.x));
            polygons.flip(edge.sheet, edge.enters);
            step!(t, Span: "  for each edge: flip its flag", polygon = sheets[edge.sheet].polygon,
                span = Value::Span { y, first, last: end }, active_edges = edges.show_active(&sheets, Some(i)),
                polygon_table = polygons.show(), in_list = Value::list(polygons.inside().map(|it| it.polygon.watch()))
                => if edge.enters { "This edge enters {polygon}. Up to the next edge, the polygons in are: {in_list}." }
                   else { "This edge leaves {polygon}. Up to the next edge, the polygons in are: {in_list}." });

            let above = edges.active[i].above.take().filter(|(list, _)| *list == polygons.in_list);
            while first <= end && !polygons.in_list.is_empty() {
                let (mut front, mut last) = (polygons.in_list[0], end);
                if polygons.in_list.len() == 1 {
                    step!(t, "    if one is in: it shows", shows = sheets[front].polygon
                        => "Only {shows} is here, so no depth is needed.");
                } else if let Some((_, shown)) = above {
                    front = shown;
                    t.count(Counter::Coherent);
                    step!(t, "    elif as on the line above: the same", shows = sheets[front].polygon
                        => "The same polygons were in above, and none goes through {shows}, so it still shows.");
                } else {
                    front = polygons.nearest(IVec2::new(first, y), t.work());
                    step!(t, "    else compare depths at both ends", shows = sheets[front].polygon,
                        z = sheets[front].depth(centre(IVec2::new(first, y)))
                        => "At the left end, {shows} is the nearest, with z = {z}.");
                    while let rival = polygons.nearest(IVec2::new(last, y), t.work())
                        && rival != front
                    {
                        last = meeting(&sheets[front], &sheets[rival], y).clamp(first, last - 1);
                        t.count(Counter::Splits);
                        step!(t, "      if they differ: cut the span", rival = sheets[rival].polygon,
                            span = Value::Span { y, first, last }
                            => "At the right end {rival} is nearer: it goes through {shows}, and the span is cut there.");
                    }
                }
                (first..=last).for_each(|x| sheets[front].write(IVec2::new(x, y), out, t.work()));
                t.count(Counter::Spans);
                step!(t, "    fill the span", span = Value::Span { y, first, last }, shows = sheets[front].polygon
                    => "{span|Pixel|Pixels} {span} {span|shows|show} {shows}. {span|It|Each} is shaded once, and no depth is stored.");

                let lasts = polygons.in_list.len() > 1 && polygons.stays_in_front(front, t.work());
                edges.active[i].above = lasts.then(|| (polygons.in_list.clone(), front));
                first = last + 1;
            }
        }
        line = edges.next_line(y + 1);
    }
    Flow::Continue(())
}

/// The last pixel of row `y` before the planes of two polygons meet.
fn meeting(a: &Sheet, b: &Sheet, y: i32) -> i32 {
    let gap = |x: i32| a.depth(centre(IVec2::new(x, y))) - b.depth(centre(IVec2::new(x, y)));
    (gap(0) / (gap(0) - gap(1))).floor() as i32
}

struct PolygonTable<'a> {
    sheets: &'a [Sheet<'a>],
    /// Edges entered, less edges left. A polygon is in while this is positive.
    flags: Vec<i32>,
    /// Those that are in, by rising index.
    in_list: Vec<usize>,
    /// For pairs that have met: whether the first is in front wherever they overlap.
    always: HashMap<(usize, usize), bool>,
}

impl<'a> PolygonTable<'a> {
    fn new(sheets: &'a [Sheet]) -> Self {
        PolygonTable { sheets, flags: vec![0; sheets.len()], in_list: Vec::new(), always: HashMap::new() }
    }

    fn flip(&mut self, sheet: usize, enters: bool) {
        self.flags[sheet] += if enters { 1 } else { -1 };
        match (self.in_list.binary_search(&sheet), self.flags[sheet] > 0) {
            (Err(place), true) => self.in_list.insert(place, sheet),
            (Ok(place), false) => _ = self.in_list.remove(place),
            _ => {}
        }
    }

    fn inside(&self) -> impl Iterator<Item = &'a Sheet<'a>> {
        self.in_list.iter().map(|&sheet| &self.sheets[sheet])
    }

    fn nearest(&self, pixel: IVec2, work: &mut Work) -> usize {
        let id = nearest(self.inside(), pixel, work).polygon.id;
        self.in_list[self.in_list.partition_point(|&sheet| self.sheets[sheet].polygon.id < id)]
    }

    /// Depth coherence holds only between polygons that do not go through each other. Each pair is checked once.
    fn stays_in_front(&mut self, front: usize, work: &mut Work) -> bool {
        self.in_list.iter().filter(|&&other| other != front).all(|&other| {
            *self.always.entry((front, other)).or_insert_with(|| {
                work.add(Counter::PlaneTests, 1);
                let (a, b) = (&self.sheets[front], &self.sheets[other]);
                [a, b].iter().any(|sheet| {
                    let mut corners = sheet.triangles.iter().flat_map(|(screen, _)| screen.triangle.0);
                    corners.all(|corner| a.is_in_front(b, corner.pixels().as_dvec2()))
                })
            })
        })
    }

    /// All of a small scene's, and of a large one's those that are in.
    fn show(&self) -> Value {
        let listed: Vec<usize> =
            if self.sheets.len() <= 8 { (0..self.sheets.len()).collect() } else { self.in_list.clone() };
        let more = (listed.len() < self.sheets.len()).then(|| vec![Value::more()]);
        let row = |i: usize| {
            let (polygon, flag) = (self.sheets[i].polygon, if self.flags[i] > 0 { "in" } else { "out" });
            vec![polygon.watch(), polygon.triangles[0].depth.plane.x.watch(), flag.watch()]
        };
        Value::table(&["polygon", "z per column", "flag"], listed.into_iter().map(row).chain(more))
    }
}

pub static LISTING: Listing = Listing { path: "visibility/spanning.rs", source: include_str!("spanning.rs") };
