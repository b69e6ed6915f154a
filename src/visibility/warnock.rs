//! Warnock's area subdivision (1969): if an area of the picture is simple, draw it, and if not, divide it in four.
//!
//! Large even regions are settled whole, and the work gathers along edges. No depth is stored.

use super::sheet::{Sheet, nearest};
use super::sight::centre;
use super::{Sight, Sink};
use crate::image::Rect;
use crate::trace::{Counter, Flow, Listing, Stride, Tracer, Value, Watch, Work, pace, step};
use glam::IVec2;

pub fn draw(sight: &Sight, out: &mut dyn Sink, t: &mut impl Tracer) -> Flow {
    let sheets = Sheet::all(sight);
    let all: Vec<_> = sheets.iter().map(|sheet| (sheet, Class::Intersecting)).collect();
    warnock(Place { area: sight.raster.frame, level: 0, number: 0, kept: 0 }, &all, out, t)
}

fn warnock(place: Place, outer: &[(&Sheet, Class)], out: &mut dyn Sink, t: &mut impl Tracer) -> Flow {
    let Place { area, level, .. } = place;
    let stride = if level <= 2 { Stride::Polygon } else { Stride::Span };
    pace::reached(place.number, 1 << (2 * level));
    step!(t, (stride): "warnock(area):", area, level => "Next is the area from {area}.");

    let mut list: Vec<_> = outer.iter().map(|&(sheet, class)| (sheet, class.within(sheet, area, t.work()))).collect();
    step!(t, "  classify each polygon", polygons = show(&list)
        => "Each polygon that may reach this area is classed as disjoint, contained, intersecting or surrounding.");
    list.retain(|(_, class)| *class != Class::Disjoint);
    t.work().peak(Counter::Memory, place.kept + 2 * list.len());

    match list[..] {
        [] => {
            step!(t, "  if all are disjoint: background", area, rule = 1 => "No polygon covers a pixel of it: it is background.");
        }
        [(only, Class::Surrounding)] => {
            only.polygon.fill(area, &[], out, t.work())?;
            step!(t, "  elif one only, surrounding: fill", area, rule = 2, shows = only.polygon
                => "{shows} is alone here and surrounds the area, so it fills it.");
        }
        [(only, _)] => {
            only.polygon.fill(area, &[], out, t.work())?;
            step!(t, "  elif one only: draw its part", area, rule = 3, shows = only.polygon
                => "{shows} is alone here, so its part of the area is drawn over the background.");
        }
        _ if area.min == area.max => {
            let front = nearest(list.iter().map(|(sheet, _)| *sheet), area.min, t.work());
            front.write(area.min, out, t.work());
            step!(t, "  elif one pixel: take the nearest", area, rule = 5, shows = front.polygon
                => "One pixel cannot be divided. At its centre, {shows} is the nearest.");
        }
        _ => {
            drop_hidden(&mut list, area, t.work());
            if let [(front, Class::Surrounding)] = list[..] {
                front.polygon.fill(area, &[], out, t.work())?;
                step!(t, "  elif a surrounder hides the rest: fill", area, rule = 4, shows = front.polygon
                    => "{shows} surrounds the area, and at all four corners no other polygon's plane is nearer.");
                return Flow::Continue(());
            }
            t.count(Counter::Splits);
            step!(t, "  else warnock(each quarter)", area, rule = 0,
                left = Value::list(list.iter().map(|(sheet, _)| sheet.polygon.watch()))
                => "No rule can decide between {left}, so the area is divided.");
            for quarter in place.quarters(2 * list.len()) {
                warnock(quarter, &list, out, t)?;
            }
        }
    }
    Flow::Continue(())
}

#[derive(Clone, Copy)]
struct Place {
    area: Rect,
    level: u32,
    /// Among the 4^`level` areas of its level.
    number: usize,
    /// The numbers in the lists of the areas around it.
    kept: usize,
}

impl Place {
    fn quarters(self, kept: usize) -> impl Iterator<Item = Place> {
        let place =
            move |(i, area)| Place { area, level: self.level + 1, number: 4 * self.number + i, kept: self.kept + kept };
        quarters(self.area).into_iter().enumerate().filter(|(_, area)| !area.is_empty()).map(place)
    }
}

/// Row by row. Where a side is one pixel long, two of them are empty.
pub fn quarters(Rect { min, max }: Rect) -> [Rect; 4] {
    let middle = (min + max) / 2;
    [IVec2::ZERO, IVec2::X, IVec2::Y, IVec2::ONE].map(|which| {
        let is_second = which.cmpgt(IVec2::ZERO);
        Rect { min: IVec2::select(is_second, middle + 1, min), max: IVec2::select(is_second, max, middle) }
    })
}

#[derive(Clone, Copy, PartialEq)]
enum Class {
    Disjoint,
    Contained,
    Intersecting,
    Surrounding,
}

impl Class {
    /// What a polygon of this class becomes in a part of the area. An area is its pixels' centres, so this is exact.
    fn within(self, sheet: &Sheet, area: Rect, work: &mut Work) -> Class {
        if self == Class::Surrounding {
            return self;
        }
        work.add(Counter::ExtentTests, 1);
        let shared = sheet.bounds.intersect(area);
        if shared.is_empty() || sheet.triangles.iter().all(|(_, edges)| !edges.inside(edges.extremes(shared).1)) {
            Class::Disjoint
        } else if shared == area && corners(area).iter().all(|&corner| sheet.sample(corner).is_some()) {
            Class::Surrounding
        } else if area.min == area.max {
            Class::Disjoint
        } else if sheet
            .triangles
            .iter()
            .all(|(screen, _)| area.intersect(screen.triangle.bounds()) == screen.triangle.bounds())
        {
            Class::Contained
        } else {
            Class::Intersecting
        }
    }
}

fn corners(Rect { min, max }: Rect) -> [IVec2; 4] {
    [min, IVec2::new(max.x, min.y), IVec2::new(min.x, max.y), max]
}

/// Takes out each polygon whose plane is behind the nearest surrounder's at all four corners, and so everywhere.
fn drop_hidden(list: &mut Vec<(&Sheet, Class)>, area: Rect, work: &mut Work) {
    let surrounders = || list.iter().filter(|(_, class)| *class == Class::Surrounding).map(|(sheet, _)| *sheet);
    if surrounders().next().is_some() {
        let front = nearest(surrounders(), area.min, work);
        let mut hides = |other: &Sheet, corner| {
            work.add(Counter::DepthTests, 1);
            front.is_in_front(other, centre(corner))
        };
        list.retain(|(other, _)| std::ptr::eq(*other, front) || !corners(area).into_iter().all(|at| hides(other, at)));
    }
}

fn show(list: &[(&Sheet, Class)]) -> Value {
    let names = ["disjoint", "contained", "intersecting", "surrounding"];
    let rows = list.iter().map(|&(sheet, class)| vec![sheet.polygon.watch(), names[class as usize].watch()]);
    Value::table(&["polygon", "class"], rows)
}

pub static LISTING: Listing = Listing { path: "visibility/warnock.rs", source: include_str!("warnock.rs") };
