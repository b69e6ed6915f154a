//! A value for each pixel, stored row by row from the top left.

use super::Rgba;
use crate::trace::{Value, Watch, pace};
use glam::IVec2;
use serde::{Deserialize, Serialize};
use std::ops::{Index, IndexMut};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(bound = "T: bytemuck::Pod")]
pub struct Buffer<T> {
    size: IVec2,
    #[serde(with = "crate::parcel::bulk")]
    cells: Vec<T>,
}

pub type Image = Buffer<Rgba>;

impl<T: Clone> Buffer<T> {
    pub fn filled(size: IVec2, value: T) -> Self {
        Self { size, cells: vec![value; size.element_product() as usize] }
    }

    pub fn from_fn(size: IVec2, cell: impl FnMut(IVec2) -> T) -> Self {
        let mut cells = Vec::with_capacity(size.element_product() as usize);
        cells.extend(Rect::of_size(size).pixels().map(cell));
        Self { size, cells }
    }

    /// The same, for cells that are costly. If the run is stopped, the rest are `blank`.
    pub fn paced(size: IVec2, blank: T, mut cell: impl FnMut(IVec2) -> T) -> Self {
        pace::expect(size.element_product().into());
        Self::from_fn(size, |pixel| if pace::tick().is_continue() { cell(pixel) } else { blank.clone() })
    }

    pub fn size(&self) -> IVec2 {
        self.size
    }

    pub fn cells(&self) -> &[T] {
        &self.cells
    }

    pub fn row_mut(&mut self, y: i32) -> &mut [T] {
        &mut self.cells[(y * self.size.x) as usize..][..self.size.x as usize]
    }

    pub fn fill(&mut self, area: Rect, value: T) {
        for y in area.min.y..=area.max.y {
            self.row_mut(y)[area.min.x as usize..][..area.size().x as usize].fill(value.clone());
        }
    }
}

impl Image {
    pub fn bytes(&self) -> &[u8] {
        bytemuck::cast_slice(&self.cells)
    }

    pub fn bytes_mut(&mut self) -> &mut [u8] {
        bytemuck::cast_slice_mut(&mut self.cells)
    }
}

impl<T> Index<IVec2> for Buffer<T> {
    type Output = T;

    fn index(&self, pixel: IVec2) -> &T {
        debug_assert!(Rect::of_size(self.size).contains(pixel));
        &self.cells[(pixel.y * self.size.x + pixel.x) as usize]
    }
}

impl<T> IndexMut<IVec2> for Buffer<T> {
    fn index_mut(&mut self, pixel: IVec2) -> &mut T {
        debug_assert!(Rect::of_size(self.size).contains(pixel));
        &mut self.cells[(pixel.y * self.size.x + pixel.x) as usize]
    }
}

/// The pixels from `min` to `max`, both included.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rect {
    pub min: IVec2,
    pub max: IVec2,
}

impl Rect {
    pub fn of_size(size: IVec2) -> Rect {
        Rect { min: IVec2::ZERO, max: size - 1 }
    }

    pub fn size(self) -> IVec2 {
        self.max - self.min + 1
    }

    pub fn is_empty(self) -> bool {
        self.max.cmplt(self.min).any()
    }

    pub fn contains(self, pixel: IVec2) -> bool {
        pixel.cmpge(self.min).all() && pixel.cmple(self.max).all()
    }

    pub fn intersect(self, other: Rect) -> Rect {
        Rect { min: self.min.max(other.min), max: self.max.min(other.max) }
    }

    /// Row by row.
    pub fn pixels(self) -> impl Iterator<Item = IVec2> {
        (self.min.y..self.max.y + 1).flat_map(move |y| (self.min.x..self.max.x + 1).map(move |x| IVec2::new(x, y)))
    }
}

impl Watch for Rect {
    fn watch(&self) -> Value {
        Value::Area { min: self.min.to_array(), max: self.max.to_array() }
    }
}
