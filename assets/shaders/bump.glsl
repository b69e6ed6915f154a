// Bump, normal and relief mapping. WebGL2 has no tessellation stage, so a displaced
// mesh is cut and moved before it is sent, and is then lit as for bump mapping.

#if BUMP != BUMP_OFF

uniform highp sampler2D heights, normals;
uniform float bumpDepth, bumpTiles;
uniform int reliefSteps;
uniform bool castsShadows, interpolates;

// A hill around the radius `top`, and its slope.
vec2 hill(float r, float top, float width) {
  float x = clamp((r - top) / width, -1.0, 1.0);
  return vec2(1.0 - x * x, -4.0 * x / width) * (1.0 - x * x);
}

// h, and its slopes along u and v.
vec3 formula(vec2 at) {
  vec2 p = fract(at * 4.0) - 0.5, s = sin(TAU * p), c = cos(TAU * p);
  if (TERRAIN == TERRAIN_WAVES) return vec3(0.5 + 0.5 * s.x * s.y, c * s.yx * 2.0 * TAU);
  float r = length(p);
  vec2 h = TERRAIN == TERRAIN_STUDS ? hill(max(r, 0.22), 0.22, 0.18) : r < 0.27 ? hill(r, 0.0, 0.24) : hill(r, 0.38, 0.09);
  return vec3(h.x, p * h.y * 4.0 / max(r, 1e-9));
}

float entry(vec2 texel) {
  return luminance(texelFetch(heights, modulo(ivec2(texel), textureSize(heights, 0)), 0).rgb);
}

float height(vec2 at) {
  if (TERRAIN >= 0) return formula(at).x;
  vec2 p = at * vec2(textureSize(heights, 0)), first = floor(p - 0.5), d = fract(p - 0.5);
  if (!interpolates) return entry(floor(p));
  return mix(mix(entry(first), entry(first + vec2(1, 0)), d.x), mix(entry(first + vec2(0, 1)), entry(first + 1.0), d.x), d.y);
}

vec2 slopes(vec2 at) {
  if (TERRAIN >= 0) return formula(at).yz;
  vec3 delta = vec3(1.0 / vec2(textureSize(heights, 0)), 0.0);
  return vec2(height(at + delta.xz) - height(at - delta.xz), height(at + delta.zy) - height(at - delta.zy)) / (2.0 * delta.xy);
}

// The ray enters the slab at `start`, at z = 1, and has moved by `shift` at z = 0.
vec2 search(vec2 start, vec2 shift) {
  float outside = 1.0, inside = 0.0;
  for (int i = 1; i < reliefSteps && BUMP == BUMP_RELIEF; i++) {
    float z = 1.0 - float(i) / float(reliefSteps);
    if (z <= height(start + shift * (1.0 - z))) {
      inside = z;
      break;
    }
    outside = z;
  }
  for (int i = 0; i < 8; i++) {
    float z = (outside + inside) / 2.0;
    if (z <= height(start + shift * (1.0 - z))) inside = z; else outside = z;
  }
  return start + shift * (1.0 - inside);
}

bool isLit(vec2 at, vec2 shift) {
  float start = height(at) + 0.02;
  for (int i = 1; i < reliefSteps && start < 1.0; i++) {
    float rise = (1.0 - start) * float(i) / float(reliefSteps);
    if (height(at + shift * rise) >= start + rise) return false;
  }
  return true;
}

void bump(mat2x3 tangents, vec3 position, mat2 sides, inout vec2 uv, inout vec3 normal, inout vec3 lightShares) {
  vec3 n = unit(normal), toward = unit(position - eye);
  vec3 pU = (tangents[0] - n * dot(n, tangents[0])) / bumpTiles, pV = (tangents[1] - n * dot(n, tangents[1])) / bumpTiles;
  float area = dot(cross(pU, pV), n);
  if (area == 0.0) return;
  mat2x3 across = mat2x3(cross(pV, n), cross(n, pU)) * (bumpDepth / area); // From the world to the field.

  vec2 at = uv * bumpTiles;
#if BUMP == BUMP_RELIEF || BUMP == BUMP_RELIEF_BINARY
  at = search(at, toward * across / max(abs(dot(toward, n)), 0.1));
#endif
#if BUMP == BUMP_NORMAL_MAP
  vec3 m = 2.0 * textureGrad(normals, at, sides[0] * bumpTiles, sides[1] * bumpTiles).xyz - 1.0;
  normal = unit(across * (m.xy * vec2(textureSize(normals, 0)) / 4.0) + m.z * n);
#else
  vec2 b = slopes(at) * bumpDepth;
  normal = unit(n + (b.x * cross(n, pV) - b.y * cross(n, pU)) / area);
#endif
  for (int i = 0; i < LIGHTS && castsShadows; i++) {
    vec3 l = towards(i, position);
    lightShares[i] = float(dot(n, l) > 0.0 && isLit(at, l * across / max(dot(l, n), 0.1)));
  }
  uv = at / bumpTiles;
}

#endif
