// The start of both shaders. Each choice of a switch is defined before it, as in SHADING_PHONG,
// and so is the one that is made for each effect, as in BUMP.

precision highp float;
precision highp int;

uniform int interp, shading;
uniform vec3 eye;
uniform float shininess;
uniform bool isBackdrop;

const float TAU = 6.2831853;

vec3 unit(vec3 v) {
  return dot(v, v) > 0.0 ? normalize(v) : v;
}

