// N·ℓ as an index, and outlines. The hull's triangles come with the model's.

uniform vec3 ink;
uniform float rim;

#if STYLIZE != STYLIZE_OFF

uniform highp sampler2D inks;

vec3 tone(vec3 c, mat2x3 light, vec2 uv, mat2 sides) {
  mat3x2 channels = transpose(light);
  vec2 lit = max(channels[0], max(channels[1], channels[2])); // N·ℓ and (R·V)ⁿ, of a white light.
  if (STYLIZE == STYLIZE_TOON) return lit.y > 0.5 ? vec3(1.0) : c * textureLod(inks, vec2(lit.x, 0.5), 0.0).rgb;

  vec4 layers = vec4(textureGrad(inks, uv, sides[0], sides[1]).bgr, 1.0); // From the densest to bare paper.
  float place = min(3.0 * lit.x / 0.85, 3.0);
  return mix(ink, c, dot(layers, max(1.0 - abs(place - vec4(0, 1, 2, 3)), 0.0)));
}

#endif

bool isOutline(vec3 position, vec3 n, vec3 tint) {
  if (OUTLINE == OUTLINE_RIM) return abs(dot(n, unit(eye - position))) < rim;
  return OUTLINE == OUTLINE_HULL && tint == vec3(0.0);
}
