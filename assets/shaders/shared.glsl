// The start of both shaders. Each choice of a switch is defined before it, as in SHADING_PHONG,
// and so is the one that is made for each effect, as in BUMP.

precision highp float;
precision highp int;

uniform int interp, shading;
uniform vec3 light, eye;
uniform float shininess;
uniform bool isBackdrop;

const float TAU = 6.2831853;

vec3 unit(vec3 v) {
  return dot(v, v) > 0.0 ? normalize(v) : v;
}

// max(N·l, 0) and max(R·V, 0)ⁿ.
vec2 reflection(vec3 position, vec3 n, float exponent) {
  float nDotL = dot(n, light);
  if (nDotL <= 0.0) return vec2(0.0);
  float rDotV = dot(2.0 * nDotL * n - light, unit(eye - position));
  if (rDotV <= 0.0) return vec2(nDotL, float(exponent == 0.0)); // pow(0, 0) is undefined.
  return vec2(nDotL, pow(min(rDotV, 1.0), exponent));
}
