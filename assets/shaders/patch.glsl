// Texture coordinates in a flat shape, from the pixel's position. A GPU has no quads, so
// one is drawn as two triangles, and each pixel solves for its place in the whole.

#if HAS_PATCH

uniform vec2 corners2d[4], cornerUvs[4];
uniform bool isQuad;

float cross2(vec2 a, vec2 b) {
  return a.x * b.y - a.y * b.x;
}

// In a triangle there is nothing to do: the rasterizer has made the barycentric solve.
void solvePatch(vec2 p, mat2 moves, inout vec2 uv, inout mat2 sides) {
  if (!isQuad) return;
  vec2 e = corners2d[1] - corners2d[0], f = corners2d[3] - corners2d[0], d = p - corners2d[0];
  vec2 g = corners2d[2] - corners2d[1] - f;
  float a = cross2(g, f), b = cross2(e, f) + cross2(d, g), c = cross2(d, e);
  float q = -0.5 * (b + (b < 0.0 ? -1.0 : 1.0) * sqrt(max(b * b - 4.0 * a * c, 0.0)));

  vec2 st = vec2(0.0), roots = vec2(q != 0.0 ? c / q : 1e9, a != 0.0 ? q / a : 1e9);
  float least = 1e8;
  for (int i = 0; i < 2; i++) {
    vec2 across = e + g * roots[i];
    vec2 found = vec2(dot(d - f * roots[i], across) / max(dot(across, across), 1e-30), roots[i]);
    float outside = max(abs(found.x - 0.5), abs(found.y - 0.5));
    if (outside < least) {
      least = outside;
      st = found;
    }
  }

  vec2 uvE = cornerUvs[1] - cornerUvs[0], uvF = cornerUvs[3] - cornerUvs[0], uvG = cornerUvs[2] - cornerUvs[1] - uvF;
  uv = cornerUvs[0] + uvE * st.x + uvF * st.y + uvG * st.x * st.y;
  mat2 slopes = mat2(e + g * st.y, f + g * st.x);
  if (determinant(slopes) != 0.0) sides = mat2(uvE + uvG * st.y, uvF + uvG * st.x) * inverse(slopes) * moves;
}

#endif
