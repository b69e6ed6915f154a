// Projective texturing: the (u, v) at which the projector sees a point, and whether it does.

uniform vec4 unreached;

#if HAS_SLIDE

uniform mat4 projector;
uniform vec3 projectorAt;

bool slide(vec3 position, vec3 n, mat2x3 moves, inout vec2 uv, inout mat2 sides) {
  vec4 q = projector * vec4(position, 1.0);
  if (q.w <= 0.0 || max(abs(q.x), abs(q.y)) > q.w || dot(n, projectorAt - position) <= 0.0) return false;
  vec2 ndc = q.xy / q.w;
  uv = 0.5 * ndc + 0.5;
  for (int i = 0; i < 2; i++) {
    vec4 change = projector * vec4(moves[i], 0.0);
    sides[i] = 0.5 * (change.xy - ndc * change.w) / q.w;
  }
  return true;
}

#endif
