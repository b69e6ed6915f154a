//! The benchmark's scenes, drawn with the `euc` crate. `rivals.js` writes the inputs straight into its memory.

use euc::buffer::Buffer2d;
use euc::rasterizer::{BackfaceCullingDisabled, Triangles};
use euc::{Pipeline, Target};
use glam::{Mat4, Vec2, Vec3};
use std::cell::RefCell;

const TEXTURE_SIDE: i32 = 512;

struct Scene {
    /// The matrix, the eye and the light, then a position, a normal and (u, v) for each corner of each triangle.
    numbers: Vec<f32>,
    texels: Vec<[u8; 4]>,
    colors: Buffer2d<[u8; 4]>,
    depths: Buffer2d<f32>,
}

thread_local! {
    static SCENE: RefCell<Option<Scene>> = const { RefCell::new(None) };
}

struct Shader<'a> {
    world_to_clip: Mat4,
    eye: Vec3,
    light: Vec3,
    texels: &'a [[u8; 4]],
    is_lit: bool,
}

type Three = (f32, f32, f32);

impl Shader<'_> {
    fn bilinear(&self, uv: Vec2) -> Vec3 {
        let position = uv * TEXTURE_SIDE as f32 - 0.5;
        let (first, d) = (position.floor().as_ivec2(), position - position.floor());
        let texel = |i: i32, j: i32| {
            let (x, y) = ((first.x + i) & (TEXTURE_SIDE - 1), (first.y + j) & (TEXTURE_SIDE - 1));
            let [r, g, b, _] = self.texels[(y * TEXTURE_SIDE + x) as usize];
            Vec3::new(r.into(), g.into(), b.into())
        };
        texel(0, 0).lerp(texel(1, 0), d.x).lerp(texel(0, 1).lerp(texel(1, 1), d.x), d.y)
    }
}

impl Pipeline for Shader<'_> {
    type Vertex = [f32; 8];
    type VsOut = (Three, Three, (f32, f32));
    type Pixel = [u8; 4];

    fn vert(&self, &[x, y, z, nx, ny, nz, u, v]: &[f32; 8]) -> ([f32; 4], Self::VsOut) {
        ((self.world_to_clip * Vec3::new(x, y, z).extend(1.0)).into(), ((x, y, z), (nx, ny, nz), (u, v)))
    }

    fn frag(&self, &(position, normal, uv): &Self::VsOut) -> [u8; 4] {
        let mut color = self.bilinear(uv.into());
        if self.is_lit {
            let (normal, to_eye) = (Vec3::from(normal).normalize(), (self.eye - Vec3::from(position)).normalize());
            let diffuse = normal.dot(self.light).max(0.0);
            let mirrored = (-self.light).reflect(normal).dot(to_eye).max(0.0);
            let specular = if diffuse > 0.0 { libm::powf(mirrored, 40.0) } else { 0.0 };
            color = color * (0.3 + 0.7 * diffuse) + 255.0 * 0.35 * specular;
        }
        [(color.x + 0.5) as u8, (color.y + 0.5) as u8, (color.z + 0.5) as u8, 255]
    }
}

/// Makes room for a scene, and returns where its numbers go.
#[unsafe(no_mangle)]
pub extern "C" fn prepare(numbers: usize, width: usize, height: usize) -> *mut f32 {
    let (numbers, texels) = (vec![0.0; numbers], vec![[0; 4]; (TEXTURE_SIDE * TEXTURE_SIDE) as usize]);
    let (colors, depths) = (Buffer2d::new([width, height], [0; 4]), Buffer2d::new([width, height], 1.0));
    SCENE.with_borrow_mut(|scene| scene.insert(Scene { numbers, texels, colors, depths }).numbers.as_mut_ptr())
}

#[unsafe(no_mangle)]
pub extern "C" fn texels() -> *mut [u8; 4] {
    SCENE.with_borrow_mut(|scene| scene.as_mut().expect("prepare comes first").texels.as_mut_ptr())
}

/// Returns where the picture is.
#[unsafe(no_mangle)]
pub extern "C" fn draw(is_lit: bool) -> *const [u8; 4] {
    SCENE.with_borrow_mut(|scene| {
        let Scene { numbers, texels, colors, depths } = scene.as_mut().expect("prepare comes first");
        let (eye, light) = (Vec3::from_slice(&numbers[16..]), Vec3::from_slice(&numbers[19..]));
        let shader = Shader { world_to_clip: Mat4::from_cols_slice(numbers), eye, light, texels, is_lit };
        colors.clear([0, 0, 0, 255]);
        depths.clear(1.0);
        shader.draw::<Triangles<_, BackfaceCullingDisabled>, _>(numbers[22..].as_chunks().0, colors, Some(depths));
        colors.as_ref().as_ptr()
    })
}
