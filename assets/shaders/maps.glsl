// The lighting equation, with the texture T in one of its places.

uniform vec3 materialColor;
uniform vec4 k; // ke, ka, kd, ks

float luminance(vec3 color) {
  return dot(color, vec3(0.2126, 0.7152, 0.0722));
}

float mappedShininess(vec4 t) {
  return MAP == MAP_SHININESS ? pow(max(shininess, 1.0), luminance(t.rgb)) : shininess;
}

#define IF_IT_DRIVES(term) (MAP == term ? t.rgb : vec3(1.0))

// The colour, and kt. `lit` is N·l and (R·V)ⁿ.
vec4 mappedLight(vec4 t, vec3 tint, vec2 lit, vec3 mirrored, out vec3 c) {
  c = IF_IT_DRIVES(MAP_COLOR) * tint * materialColor;
  vec3 ambient = c * k.y * IF_IT_DRIVES(MAP_KA);
  vec3 diffuse = c * k.z * lit.x * IF_IT_DRIVES(MAP_KD);
  vec3 specular = k.w * (lit.y + mirrored) * (MAP == MAP_KS ? luminance(t.rgb) : 1.0);
  vec3 color = shading == SHADING_UNLIT ? c : k.x + ambient + diffuse + specular;

  color *= IF_IT_DRIVES(MAP_MODULATE);
  if (MAP == MAP_DECAL) color = (1.0 - t.a) * color + t.rgb; // A decal's texels hold α·T.
  return vec4(color, MAP == MAP_KT ? luminance(t.rgb) : 0.0); // Blending does the rest.
}
