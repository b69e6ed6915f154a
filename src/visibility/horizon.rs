//! The floating horizon (Wright, 1973): hidden lines for a surface y = f(x, z), drawn as curves from front to back.
//!
//! Each column of the picture remembers the highest and the lowest point drawn in it so far. A later curve is farther
//! away, so it shows only where it is above the one or below the other. Heights here are in pixels, upwards.

use super::Sink;
use crate::choice::choices;
use crate::geometry::View;
use crate::image::Rgba;
use crate::trace::{Counter, Flow, Listing, Tracer, Value, Watch, pace, step};
use glam::{DVec2, DVec3, IVec2};

pub fn draw(plot: &Plot, view: View, ink: Rgba, out: &mut dyn Sink, t: &mut impl Tracer) -> Flow {
    let mut horizon = Horizon::new(view.size.x as usize);
    t.work().peak(Counter::Memory, 2 * horizon.max.len());
    step!(t, Polygon: "YMAX = −∞, YMIN = +∞" => "Nothing is drawn yet, so nothing can be hidden.");

    let mut before: Vec<DVec2> = Vec::new();
    for curve in 0..plot.curves {
        let points = plot.curve(curve, view);
        pace::reached(curve as usize, plot.curves as usize);
        step!(t, Polygon: "for each curve, nearest first", curve, points = path(points.iter().copied(), view),
            YMAX = outline(&horizon.max, view), YMIN = outline(&horizon.min, view)
            => "Curve {curve} is the nearest one left. Only the curves before it can hide it.");

        // Its ends are joined to those of the curve before, or the surface would be open at its sides.
        let ends = before.first().zip(points.first()).into_iter().chain(before.last().zip(points.last()));
        for runs in ends.map(|(&a, &b)| runs(&[a, b], view)).chain([runs(&points, view)]) {
            for (i, &Run { x, low, high }) in runs.iter().enumerate() {
                let shows = |y: i32| !plot.hides || horizon.shows(x, y);
                let is_seen = shows(low) || shows(high);
                t.count(Counter::DepthTests);
                step!(t, Pixel: "  for each column x: y = its height", x, y = high, lowest_y = low,
                    columns = horizon.show(&runs, i),
                    pixel = IVec2::new(x as i32, view.size.y - 1 - high) => match (plot.hides, is_seen) {
                    (false, _) => "In column {x} the curve is at height {y}. With no horizon, all of it is drawn.",
                    (true, true) if !shows(high) => "In column {x} the curve runs from height {y} down to {lowest_y}, below YMIN.",
                        (true, true) => "In column {x} the curve is at height {y}, outside the band from YMIN to YMAX.",
                    (true, false) => "In column {x} the curve is at height {y}, within the band from YMIN to YMAX: it is hidden.",
                });
                if is_seen {
                    for y in (low.max(0)..=high.min(view.size.y - 1)).filter(|&y| shows(y)) {
                        t.count(Counter::Fragments);
                        out.plot(IVec2::new(x as i32, view.size.y - 1 - y), ink, t.work());
                    }
                    step!(t, "    if y > YMAX[x] or y < YMIN[x]: draw"
                        => if high < 0 || low >= view.size.y { "It is outside the frame, so no pixel is set." }
                           else if plot.hides { "No nearer curve hides it, so it is drawn." }
                           else { "The horizons are switched off, so it is drawn with no test." });
                    horizon.widen(x, low, high);
                    step!(t, "      move that horizon to y", columns = horizon.show(&runs, i),
                        YMAX = outline(&horizon.max, view), YMIN = outline(&horizon.min, view)
                        => if plot.hides { "The horizon floats out to it, and will hide the curves behind." }
                           else { "The horizons are still kept up to date, but they hide nothing." });
                }
            }
        }
        before = points;
    }
    step!(t, Polygon: "done", YMAX = outline(&horizon.max, view), YMIN = outline(&horizon.min, view)
        => "The two horizons have become the outline of the whole surface.");
    Flow::Continue(())
}

pub struct Horizon {
    pub max: Vec<i32>,
    pub min: Vec<i32>,
}

impl Horizon {
    fn new(columns: usize) -> Horizon {
        Horizon { max: vec![i32::MIN; columns], min: vec![i32::MAX; columns] }
    }

    pub fn shows(&self, x: usize, y: i32) -> bool {
        y > self.max[x] || y < self.min[x]
    }

    pub fn widen(&mut self, x: usize, low: i32, high: i32) {
        (self.min[x], self.max[x]) = (self.min[x].min(low), self.max[x].max(high));
    }

    /// The columns around run `current`.
    fn show(&self, runs: &[Run], current: usize) -> Value {
        let height = |y: i32| {
            if y == i32::MIN {
                "−∞".watch()
            } else if y == i32::MAX {
                "+∞".watch()
            } else {
                y.watch()
            }
        };
        let rows = runs.iter().enumerate().skip(current.saturating_sub(4)).take(9).map(|(i, &Run { x, high, .. })| {
            let mark = if i == current { "◀" } else { "" };
            vec![x.watch(), height(self.min[x]), high.watch(), height(self.max[x]), mark.watch()]
        });
        Value::table(&["x", "YMIN", "y", "YMAX", ""], rows)
    }
}

/// The heights that a curve passes through in one column.
#[derive(Clone, Copy)]
struct Run {
    x: usize,
    low: i32,
    high: i32,
}

fn runs(points: &[DVec2], view: View) -> Vec<Run> {
    let mut reach = Horizon::new(view.size.x as usize);
    for &[a, b] in points.array_windows() {
        let (a, b) = if a.x <= b.x { (a, b) } else { (b, a) };
        let height =
            |x: f64, end: DVec2| if a.x < x && x < b.x { a.y + (b.y - a.y) * (x - a.x) / (b.x - a.x) } else { end.y };
        for x in (a.x.floor() as i32).max(0)..=(b.x.floor() as i32).min(view.size.x - 1) {
            let [from, to] =
                [height(x.into(), a), height(f64::from(x) + 1.0, b)].map(|y| y.clamp(-1e6, 1e6).floor() as i32);
            reach.widen(x as usize, from.min(to), from.max(to));
        }
    }
    let all = (0..reach.max.len()).map(|x| Run { x, low: reach.min[x], high: reach.max[x] });
    all.filter(|run| run.low <= run.high).collect()
}

fn path(points: impl Iterator<Item = DVec2>, view: View) -> Value {
    Value::Path(points.map(|p| [p.x as f32, view.size.y as f32 - p.y as f32]).collect())
}

fn outline(heights: &[i32], view: View) -> Value {
    let known = (0..).zip(heights).filter(|(_, y)| y.unsigned_abs() < i32::MAX as u32);
    path(known.map(|(x, &y)| IVec2::new(x, y).as_dvec2() + 0.5), view)
}

choices! {
    Surface {
        Ripple = "ripple", "Ripple", "Rings that die away from the middle.";
        Hills = "hills", "Hills", "Two hills and a pit.";
        Saddle = "saddle", "Saddle", "y = (x² − z²) / 2, whose underside shows.";
    }
}

impl Surface {
    /// For x and z from −1 to 1.
    pub fn height(self, x: f64, z: f64) -> f64 {
        let bump = |at_x: f64, at_z: f64| libm::exp(-9.0 * ((x - at_x) * (x - at_x) + (z - at_z) * (z - at_z)));
        match self {
            Surface::Ripple => 0.6 * libm::cos(8.0 * libm::hypot(x, z)) * libm::exp(-1.9 * libm::hypot(x, z)),
            Surface::Hills => 0.7 * bump(-0.4, 0.2) + 0.5 * bump(0.35, -0.4) - 0.5 * bump(0.45, 0.55),
            Surface::Saddle => (x * x - z * z) / 2.0,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Plot {
    pub surface: Surface,
    pub curves: u32,
    pub hides: bool,
}

impl Plot {
    /// Points of the surface on curve `i`. Curves have z fixed, or x if the view is more along that axis.
    pub fn points(&self, i: u32, view: View) -> impl Iterator<Item = DVec3> {
        let (along_x, away) =
            (view.axis.z.abs() >= view.axis.x.abs(), 2.0 * f64::from(i) / f64::from(self.curves - 1) - 1.0);
        (-80..=80).map(move |k| {
            let free = f64::from(k) / 80.0;
            let (x, z) =
                if along_x { (free, away * view.axis.z.signum()) } else { (away * view.axis.x.signum(), free) };
            DVec3::new(x, self.surface.height(x, z), z)
        })
    }

    /// On the screen, with y up, as far as it is beyond the near plane.
    fn curve(&self, i: u32, view: View) -> Vec<DVec2> {
        let near = view.frustum()[0];
        let seen =
            self.points(i, view).filter(|point| near.dot(point.extend(1.0)) >= 0.0).map(|point| view.place(point));
        seen.map(|at| DVec2::new(at.x, f64::from(view.size.y) - at.y)).collect()
    }
}

pub static LISTING: Listing = Listing { path: "visibility/horizon.rs", source: include_str!("horizon.rs") };
