// Filtering. The GPU's sampler does the first five itself, and each of the others is a loop.
// `sides` has the pixel's two sides in the texture as its columns.

uniform highp sampler2D image;
uniform float lastLevel;

mat2 inTexels(mat2 sides, int level) {
  vec2 size = vec2(textureSize(image, level));
  return mat2(clamp(sides[0] * size, -1e8, 1e8), clamp(sides[1] * size, -1e8, 1e8));
}

float levelOf(float texels) {
  return min(log2(max(texels, 1.0)), lastLevel);
}

float levelOfDetail(mat2 sides) {
  mat2 m = inTexels(sides, 0);
  return levelOf(max(length(m[0]), length(m[1])));
}

// The ellipse that a circle becomes: its two diameters, and the direction of the longer.
vec4 ellipse(mat2 m) {
  mat2 c = m * transpose(m);
  float lean = (c[0].x - c[1].y) / 2.0, spread = length(vec2(lean, c[0].y));
  float major = sqrt((c[0].x + c[1].y) / 2.0 + spread);
  vec2 along = lean > 0.0 ? vec2(lean + spread, c[0].y) : vec2(c[0].y, spread - lean);
  along = dot(along, along) > 0.0 ? normalize(along) : vec2(1.0, 0.0);
  return vec4(major, abs(determinant(m)) / max(major, 1e-30), along);
}

// The remainder that is never negative. GLSL's % is undefined below zero.
ivec2 modulo(ivec2 i, ivec2 size) {
  ivec2 flipped = i >> 31; // −1 where it is negative
  return (((i ^ flipped) % size) ^ flipped) + (size & flipped);
}

vec4 fetch(ivec2 texel, int level) {
  ivec2 size = textureSize(image, level);
#if WRAP == WRAP_REPEAT
  texel = modulo(texel, size);
#elif WRAP == WRAP_MIRROR
  texel = min(modulo(texel, 2 * size), modulo(~texel, 2 * size));
#endif
  return texelFetch(image, clamp(texel, ivec2(0), size - 1), level);
}

// A GPU need not treat a NaN as IEEE does, so no comparison is sure to end a loop. A sound footprint takes far fewer.
const int MOST_TURNS = 4096;

#if FILTER == FILTER_ANISOTROPIC

// Most GPUs can do this in the sampler, but each in its own way.
vec4 filtered(vec2 uv, mat2 sides) {
  vec4 axes = ellipse(inTexels(sides, 0)), sum = vec4(0.0);
  float probes = clamp(ceil(axes.x / max(axes.y, 1.0)), 1.0, 16.0), lambda = levelOf(axes.x / probes);
  vec2 along = axes.zw * axes.x / vec2(textureSize(image, 0));
  for (float i = 0.5; i < probes; i++) sum += textureLod(image, uv + along * (i / probes - 0.5), lambda);
  return sum / probes;
}

#elif FILTER == FILTER_SAT

// Only the low 32 bits of each sum. Differences wrap round, and so are right
// for any box of under 2²⁴ texels. A larger one is read from the pyramid.
uniform highp usampler2D sums;

// A row's sum up to x, as (times, up to) twice over.
ivec4 prefix(int x, int size) {
  int rest = modulo(ivec2(x), ivec2(size)).x, whole = (x - rest) / size;
#if WRAP == WRAP_CLAMP
  if (x < 0) return ivec4(x, 1, 0, 0);
  if (x > size) return ivec4(1 + x - size, size, size - x, size - 1);
#elif WRAP == WRAP_MIRROR
  if ((whole & 1) != 0) return ivec4(whole + 1, size, -1, size - rest);
#endif
  return ivec4(whole, size, 1, rest);
}

// The table's first row and column are zeros, and are not stored.
uvec4 term(ivec2 x, ivec2 y) {
  return x.y == 0 || y.y == 0 ? uvec4(0) : uint(x.x) * uint(y.x) * texelFetch(sums, ivec2(x.y, y.y) - 1, 0);
}

uvec4 summed(int x, int y) {
  ivec4 a = prefix(x, textureSize(image, 0).x), b = prefix(y, textureSize(image, 0).y);
  return term(a.xy, b.xy) + term(a.zw, b.xy) + term(a.xy, b.zw) + term(a.zw, b.zw);
}

vec4 filtered(vec2 uv, mat2 sides) {
  mat2 m = inTexels(sides, 0);
  vec2 centre = clamp(uv * vec2(textureSize(image, 0)), -16777216.0, 16777216.0), reach = (abs(m[0]) + abs(m[1])) / 2.0;
  ivec2 low = ivec2(min(floor(centre - reach + 0.5), floor(centre)));
  ivec2 high = ivec2(max(floor(centre + reach + 0.5), floor(centre) + 1.0));
  float area = float(high.x - low.x) * float(high.y - low.y);
  if (area >= 16777216.0) return textureLod(image, uv, levelOfDetail(sides));
  uvec4 total = summed(high.x, high.y) - summed(low.x, high.y) - summed(high.x, low.y) + summed(low.x, low.y);
  return vec4(total) / (255.0 * area);
}

#elif FILTER == FILTER_FOOTPRINT

// How many times too long its sides are.
float excess(mat2 m) {
  return max(dot(abs(m[0]) + abs(m[1]), vec2(1.0)) / 64.0, sqrt(abs(determinant(m)) / 128.0));
}

// The four edges are worked on at once, one in each component.
vec4 filtered(vec2 uv, mat2 sides) {
  int level = int(ceil(levelOf(excess(inTexels(sides, 0)))));
  mat2 m = inTexels(sides, level);
  m /= max(excess(m) / 1.5, 1.0);
  vec2 longest = m[0] + (dot(m[0], m[1]) < 0.0 ? -m[1] : m[1]);
  if (length(longest) < 1e-3) longest = vec2(1e-3, 0.0);
  if (abs(determinant(m)) < 1e-3 * length(longest)) m = mat2(longest, normalize(longest).yx * vec2(-1e-3, 1e-3));
  if (determinant(m) < 0.0) m = mat2(m[1], m[0]);
  vec4 xs = vec4(-1, 1, 1, -1) * m[0].x / 2.0 + vec4(-1, -1, 1, 1) * m[1].x / 2.0;
  vec4 ys = vec4(-1, 1, 1, -1) * m[0].y / 2.0 + vec4(-1, -1, 1, 1) * m[1].y / 2.0;
  vec4 rises = mix(ys.yzwx - ys, vec4(1.0), equal(ys.yzwx, ys));

  vec2 centre = uv * vec2(textureSize(image, level)), inside = fract(centre), extent = (abs(m[0]) + abs(m[1])) / 2.0;
  vec4 sum = vec4(0.0);
  float covered = 0.0;
  int turns = 0;
  for (float j = floor(inside.y - extent.y); j <= inside.y + extent.y && turns++ < MOST_TURNS; j++) {
    vec4 start = clamp(ys, j - inside.y, j - inside.y + 1.0), end = start.yzwx;
    vec4 a = xs + (xs.yzwx - xs) * clamp((start - ys) / rises, 0.0, 1.0);
    vec4 b = xs + (xs.yzwx - xs) * clamp((end - ys) / rises, 0.0, 1.0);
    vec4 left = min(a, b), right = max(a, b), width = max(right - left, 1e-12);
    vec4 first = mix(left, extent.xxxx, equal(start, end)), last = mix(right, -extent.xxxx, equal(start, end));
    float from = min(min(first.x, first.y), min(first.z, first.w)), to = max(max(last.x, last.y), max(last.z, last.w));
    for (float i = floor(inside.x + from); i <= inside.x + to && turns++ < MOST_TURNS; i++) {
      // The covered area is the sum of the edges' ∫ x dy, with x kept within the texel.
      float x = i - inside.x;
      vec4 before = clamp((x - left) / width, 0.0, 1.0), after = 1.0 - clamp((x + 1.0 - left) / width, 0.0, 1.0);
      vec4 middle = (clamp(left, x, x + 1.0) + clamp(right, x, x + 1.0)) / 2.0;
      float part = max(dot(end - start, before * x + after * (x + 1.0) + (1.0 - before - after) * middle), 0.0);
      sum += part * fetch(ivec2(floor(centre) + vec2(i, j)), level);
      covered += part;
    }
  }
  return sum / max(covered, 1e-30);
}

#elif FILTER == FILTER_EWA

vec4 filtered(vec2 uv, mat2 sides) {
  vec4 axes = ellipse(inTexels(sides, 0)), sum = vec4(0.0);
  int level = int(levelOf(max(axes.y, axes.x / 16.0)));
  axes = ellipse(inTexels(sides, level));
  vec2 radii = clamp(axes.xy, vec2(1.0), vec2(32.0, 2.0));
  vec2 major = axes.zw / radii.x, minor = vec2(-axes.w, axes.z) / radii.y;
  float a = major.x * major.x + minor.x * minor.x, c = major.y * major.y + minor.y * minor.y;
  float b = 2.0 * (major.x * major.y + minor.x * minor.y);

  vec2 centre = uv * vec2(textureSize(image, level)) - 0.5, inside = fract(centre);
  float height = sqrt(a) * radii.x * radii.y, weights = 0.0;
  int turns = 0;
  for (float j = ceil(inside.y - height); j <= inside.y + height && turns++ < MOST_TURNS; j++) {
    float y = j - inside.y, middle = inside.x - b * y / (2.0 * a);
    float reach = sqrt(max(1.0 - y * y / (height * height), 0.0) / a);
    for (float i = ceil(middle - reach); i <= middle + reach && turns++ < MOST_TURNS; i++) {
      float x = i - inside.x, weight = max(exp(-4.0 * (a * x * x + b * x * y + c * y * y)) - exp(-4.0), 0.0);
      sum += weight * fetch(ivec2(floor(centre) + vec2(i, j)), level);
      weights += weight;
    }
  }
  return sum / max(weights, 1e-30);
}

#else

// The sampler is set to NEAREST, LINEAR, NEAREST_MIPMAP_NEAREST, LINEAR_MIPMAP_NEAREST or LINEAR_MIPMAP_LINEAR.
// texture(image, uv) would find the level too, but GPUs estimate it, and for 2×2 pixels at a time.
vec4 filtered(vec2 uv, mat2 sides) {
  return textureLod(image, uv, levelOfDetail(sides));
}

#endif
