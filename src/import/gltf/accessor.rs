//! Typed views of a glTF's buffers. They are read an element at a time, since many primitives may share a large one.

use super::Data;
use crate::import::cut_off;
use glam::DVec4;
use gltf::json::accessor::ComponentType;
use gltf::json::validation::{Checked, USize64};
use gltf::json::{self, Index};

/// Elements at regular steps. Each of `count` is known to be within `bytes`.
#[derive(Clone, Copy)]
struct Run<'a> {
    bytes: &'a [u8],
    stride: usize,
    component: ComponentType,
    count: usize,
}

impl Run<'_> {
    fn component(&self, element: usize, i: usize) -> f64 {
        let bytes = &self.bytes[element * self.stride + i * self.component.size()..];
        match self.component {
            ComponentType::I8 => bytes[0].cast_signed().into(),
            ComponentType::U8 => bytes[0].into(),
            ComponentType::I16 => i16::from_le_bytes([bytes[0], bytes[1]]).into(),
            ComponentType::U16 => u16::from_le_bytes([bytes[0], bytes[1]]).into(),
            ComponentType::U32 => u32::from_le_bytes([bytes[0], bytes[1], bytes[2], bytes[3]]).into(),
            ComponentType::F32 => f32::from_le_bytes([bytes[0], bytes[1], bytes[2], bytes[3]]).into(),
        }
    }
}

pub struct Accessor<'a> {
    pub count: u64,
    components: usize,
    /// The stored value that stands for 1, if whole numbers can be fractions in its type.
    one: Option<f64>,
    is_normalized: bool,
    /// Without it, they are zeros.
    dense: Option<Run<'a>>,
    /// The rising numbers of the elements that differ from those, and their values.
    sparse: Option<[Run<'a>; 2]>,
}

impl<'a> Data<'a> {
    pub fn view(self, index: Index<json::buffer::View>) -> Result<&'a [u8], String> {
        let view = self.get(index, "buffer view")?;
        self.get(view.buffer, "buffer")?;
        let buffer = self.buffers[view.buffer.value()].as_ref()?;
        let (start, length) = (view.byte_offset.map_or(0, |it| it.0), view.byte_length.0);
        if start.saturating_add(length) > buffer.len() as u64 {
            return Err(cut_off(&format!("in buffer {}, which is too short for buffer view {index}", view.buffer)));
        }
        Ok(&buffer[start as usize..][..length as usize])
    }

    pub fn accessor(self, index: Index<json::Accessor>) -> Result<Accessor<'a>, String> {
        let it = self.get(index, "accessor")?;
        let invalid = || format!("accessor {index} has a type that glTF does not define");
        let (Checked::Valid(component), Checked::Valid(shape)) = (it.component_type, it.type_) else {
            return Err(invalid());
        };
        let (component, components) = (component.0, shape.multiplicity());

        let run = |view, offset: USize64, count: USize64, component: ComponentType, components: usize| {
            let (bytes, size) = (self.view(view)?, component.size() * components);
            let stride = self.get(view, "buffer view")?.byte_stride.map_or(size, |stride| stride.0.max(size));
            let last = count.0.saturating_sub(1).saturating_mul(stride as u64);
            if offset.0.saturating_add(last).saturating_add(if count.0 > 0 { size as u64 } else { 0 })
                > bytes.len() as u64
            {
                return Err(format!("accessor {index} reaches past the end of buffer view {view}"));
            }
            Ok(Run { bytes: &bytes[offset.0 as usize..], stride, component, count: count.0 as usize })
        };
        let dense =
            it.buffer_view.map(|view| run(view, it.byte_offset.unwrap_or_default(), it.count, component, components));
        let sparse = it.sparse.as_ref().map(|json::accessor::sparse::Sparse { count, indices, values, .. }| {
            let Checked::Valid(of_index) = indices.component_type else { return Err(invalid()) };
            Ok([
                run(indices.buffer_view, indices.byte_offset, *count, of_index.0, 1)?,
                run(values.buffer_view, values.byte_offset, *count, component, components)?,
            ])
        });
        let one = match component {
            ComponentType::I8 => Some(127.0),
            ComponentType::U8 => Some(255.0),
            ComponentType::I16 => Some(32767.0),
            ComponentType::U16 => Some(65535.0),
            ComponentType::U32 | ComponentType::F32 => None,
        };
        let (dense, sparse) = (dense.transpose()?, sparse.transpose()?);
        Ok(Accessor { count: it.count.0, components, one, is_normalized: it.normalized, dense, sparse })
    }
}

impl Accessor<'_> {
    /// Components that it lacks are 0, and so is all of an element past its end.
    pub fn get<const N: usize>(&self, element: usize) -> [f64; N] {
        let replaced = self.sparse.and_then(|[numbers, values]| {
            let (mut low, mut high) = (0, numbers.count);
            while low < high {
                let middle = low.midpoint(high);
                if numbers.component(middle, 0) < element as f64 { low = middle + 1 } else { high = middle }
            }
            (low < numbers.count && numbers.component(low, 0) == element as f64).then_some((values, low))
        });
        let stored = replaced.or(self.dense.filter(|run| element < run.count).map(|run| (run, element)));
        std::array::from_fn(|i| {
            let value = stored.filter(|_| i < self.components).map_or(0.0, |(run, at)| run.component(at, i));
            self.one.filter(|_| self.is_normalized).map_or(value, |one| (value / one).max(-1.0))
        })
    }

    /// Whole numbers are fractions here, whether or not the file says so. With no alpha, it is opaque.
    pub fn color(&self, element: usize) -> DVec4 {
        let color = self.vector(element) / self.one.filter(|_| !self.is_normalized).unwrap_or(1.0);
        if self.components < 4 { color.with_w(1.0) } else { color }
    }

    pub fn vector(&self, element: usize) -> DVec4 {
        self.get(element).into()
    }
}
