//! Depth sort (Newell, Newell and Sancha, 1972): the painter's algorithm, made right.
//!
//! The farthest polygon P is drawn only once it is known to hide no polygon Q that is still to come. Five tests, from
//! cheap to dear, try to show that. If all fail, Q goes first. If neither can go first, one of them is cut in two.
//!
//! It ends, because each turn draws a piece, marks one, or cuts one by a plane that has not cut it before.

use super::sort_list::SortList;
use super::{Cut, MOST_SPLITS_TO_SORT, Sight, Sink};
use crate::geometry::polygon::Side;
use crate::trace::{Counter, Flow, Listing, Tracer, Value, pace, step};

pub fn draw(sight: &Sight, out: &mut dyn Sink, t: &mut impl Tracer) -> Flow {
    let (mut list, mut drawn) = (SortList::new(sight, t.work()), 0);
    step!(t, Polygon: "sort by farthest point", list = list.show() => if list.entries.is_empty() { "No polygon is in view, so the list is empty." }
           else { "The polygon that reaches farthest comes first." });

    'list: while let Some(first) = list.entries.len().checked_sub(1) {
        let (p, gave_up) = (&list.entries[first], list.cuts.count() >= MOST_SPLITS_TO_SORT);
        pace::reached(drawn, drawn + first);
        t.work().peak(Counter::Memory, list.numbers());
        t.work().add(Counter::Unresolved, gave_up.into());
        step!(t, Polygon: "while there is a first polygon P", P = list.value(p.body.piece), list = list.show()
            => "{P} is first in the list. It may be drawn now if it hides none of the others.");

        let later = list.entries[..first].iter().enumerate().rev();
        for (i, q) in later.take_while(|(_, q)| !gave_up && (q.is_marked || q.max.z > p.min.z)) {
            t.count(Counter::ExtentTests);
            step!(t, Span: "  for each Q that overlaps it in z", Q = list.value(q.body.piece)
                => if q.max.z > p.min.z && p.max.z > q.min.z { "{P} and {Q} overlap in depth, so their order is in doubt." }
                   else { "The list is no longer in order of depth, so {P} is tested against {Q} too." });

            let x_apart = p.is_apart(q, 0);
            step!(t, "    1. x extents apart? next Q", x_apart
                => if x_apart { "{P} and {Q} are apart in x, so neither hides the other." } else { "They overlap in x." });
            if x_apart {
                continue;
            }
            let y_apart = p.is_apart(q, 1);
            step!(t, "    2. y extents apart? next Q", y_apart
                => if y_apart { "{P} and {Q} are apart in y, so neither hides the other." } else { "They overlap in y." });
            if y_apart {
                continue;
            }
            let behind = p.is(Side::Back, q, t.work());
            step!(t, "    3. P behind Q's plane? next Q", behind, is_tie = p.is_in_plane_of(q)
                => match (p.is_in_plane_of(q), behind) {
                _ if p.body.polygon.id == q.body.polygon.id => "{P} and {Q} are pieces of one polygon, so neither hides the other.",
                (true, true) => "{P} lies in the plane of {Q}. In one plane the earlier polygon, {Q}, counts as in front.",
                (true, false) => "{P} lies in the plane of {Q}. In one plane the earlier polygon, {P}, counts as in front.",
                (false, true) => "No part of {P} is on the eye's side of the plane of {Q}, so {P} cannot hide {Q}.",
                (false, false) => "Some of {P} is on the eye's side of the plane of {Q}.",
            });
            if behind {
                continue;
            }
            let in_front = q.is(Side::Front, p, t.work());
            step!(t, "    4. Q before P's plane? next Q", in_front, is_tie = q.is_in_plane_of(p)
                => match (q.is_in_plane_of(p), in_front) {
                (true, true) => "{Q} lies in the plane of {P}, and counts as in front because it is the earlier polygon.",
                (true, false) => "{Q} lies in the plane of {P}, and is not the earlier polygon, so it is not in front.",
                (false, true) => "No part of {Q} is behind the plane of {P}, so {P} cannot hide {Q}.",
                (false, false) => "Some of {Q} is behind the plane of {P}.",
            });
            if in_front {
                continue;
            }
            let outlines_apart = p.misses(q, t.work());
            step!(t, "    5. outlines apart? next Q", outlines_apart
                => if outlines_apart { "Their boxes overlap on the screen, but {P} and {Q} themselves do not." }
                   else { "They overlap on the screen. All five tests have failed: {P} may hide {Q}." });
            if outlines_apart {
                continue;
            }

            if !q.is_marked && (q.is(Side::Back, p, t.work()) || p.is(Side::Front, q, t.work())) {
                list.give_way(i);
                step!(t, "    if Q can go first: mark P, move Q", moved = true, list = list.show()
                    => "Test 3 or 4 passes the other way round. {Q} now heads the list, and {P} is marked as waiting.");
                continue 'list;
            }
            let (is_cycle, Some((victim, by))) = (q.is_marked, list.victim(first, i)) else { continue };
            let [cut, knife] = [victim, by].map(|entry| list.entries[entry].body.piece);
            let pieces = list.split(victim, by);
            t.count(Counter::Splits);
            step!(t, "    else split one by the other's plane", is_cycle, cut = list.value(cut), by = list.value(knife),
                pieces = Value::list(pieces.map(|piece| list.value(piece))), list = list.show()
                => if is_cycle { "{Q} is already waiting: this is a cycle. The plane of {by} cuts {cut} into {pieces}." }
                   else { "Neither can go first. The plane of {by} cuts {cut} into {pieces}." });
            continue 'list;
        }

        let (polygon, piece) = (p.body.polygon, p.body.piece);
        let cuts: Vec<Cut> = list.cuts.of(piece).map(|cut| polygon.cut(cut)).collect();
        polygon.fill(sight.raster.frame, &cuts, out, t.work())?;
        list.entries.pop();
        list.entries.last_mut().into_iter().for_each(|next| next.is_marked = false);
        drawn += 1;
        step!(t, "  draw P, and take it off the list", drawn = list.value(piece), list = list.show()
            => if gave_up { "The limit on splits has been reached, so {P} is drawn with no test." }
               else { "{P} hides nothing that is still to come, so it is drawn." });
    }
    Flow::Continue(())
}

pub static LISTING: Listing = Listing { path: "visibility/depth_sort.rs", source: include_str!("depth_sort.rs") };
