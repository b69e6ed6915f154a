// The lighting equation, with the texture T in one of its places.

uniform vec3 materialColor, glow;
uniform vec4 k; // ke, ka, kd, ks
uniform float kt, cutoff; // A cutoff of 0 is none.

// From a stored colour to light. An sRGB frame buffer does the way back.
vec3 decoded(vec3 c) {
  if (GAMMA == GAMMA_OFF) return c;
  return mix(pow((max(c, 0.0) + 0.055) / 1.055, vec3(2.4)), c / 12.92, lessThanEqual(c, vec3(0.04045)));
}

float luminance(vec3 color) {
  return dot(color, vec3(0.2126, 0.7152, 0.0722));
}

float mappedShininess(vec4 t) {
  return MAP == MAP_SHININESS ? pow(max(shininess, 1.0), luminance(t.rgb)) : shininess;
}

#define IF_IT_DRIVES(term) (MAP == term ? t : vec3(1.0))

// The colour, and kt. The columns of `lit` are the diffuse and the specular light.
vec4 mappedLight(vec4 texel, vec4 tint, mat2x3 lit, vec3 mirrored, out vec3 c) {
  float alpha = IS_BLENDED == 1 || MAP == MAP_DECAL ? texel.a : 1.0; // Where alpha matters, texels hold α·T.
  vec3 stored = texel.rgb / (cutoff > 0.0 ? 1.0 : max(alpha, 1e-3)), t = decoded(stored);
  c = IF_IT_DRIVES(MAP_COLOR) * decoded(tint.rgb) * decoded(materialColor);
  vec3 ambient = c * k.y * IF_IT_DRIVES(MAP_KA);
  vec3 diffuse = c * k.z * lit[0] * IF_IT_DRIVES(MAP_KD);
  vec3 specular = k.w * (lit[1] + decoded(mirrored)) * (MAP == MAP_KS ? luminance(stored) : 1.0);
  vec3 color = shading == SHADING_UNLIT ? c : k.x * glow + ambient + diffuse + specular;

  color *= IF_IT_DRIVES(MAP_MODULATE);
  if (MAP == MAP_DECAL) color = mix(color, t, alpha);
  float opacity = IS_BLENDED == 1 && MAP != MAP_DECAL ? alpha * tint.a : 1.0;
  if (cutoff > 0.0) opacity = step(cutoff, opacity);
  if (MAP == MAP_KT) opacity *= 1.0 - luminance(stored);
  return vec4(color, 1.0 - (1.0 - kt) * opacity); // Blending does the rest.
}
