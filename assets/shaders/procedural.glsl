// Solid textures. A veneer is an ordinary texture, and needs nothing here.

#if HAS_CARVING

uniform vec4 block; // Its centre, and half its side.

#if IS_STORED

uniform highp sampler3D volume;

vec3 carved(vec3 position) {
  return textureLod(volume, (position - block.xyz) / block.w * 0.5 + 0.5, 0.0).rgb;
}

#else

uniform int octaves;
uniform float frequency, push;
uniform vec3 palette[3];
uniform vec2 stops;

uint hash(ivec3 point) {
  uvec3 p = uvec3(point) * uvec3(0x9E3779B1u, 0x85EBCA77u, 0xC2B2AE3Du);
  uint bits = p.x ^ p.y ^ p.z;
  for (int i = 0; i < 2; i++) bits = (bits ^ (bits >> 15)) * 0x2C1B3C6Du;
  return bits;
}

// The offset from a corner · one of twelve directions.
float ramp(ivec3 cell, vec3 d, int x, int y, int z) {
  uint choice = ((hash(cell + ivec3(x, y, z)) >> 16) * 12u) >> 16;
  d -= vec3(x, y, z);
  return dot(choice < 4u ? d.xy : choice < 8u ? d.yz : d.zx, 1.0 - 2.0 * vec2(choice & 1u, (choice >> 1) & 1u));
}

float noise(vec3 p) {
  ivec3 c = ivec3(floor(p));
  vec3 d = fract(p), fade = d * d * d * (d * (d * 6.0 - 15.0) + 10.0);
  vec4 alongX = mix(
    vec4(ramp(c, d, 0, 0, 0), ramp(c, d, 0, 0, 1), ramp(c, d, 0, 1, 0), ramp(c, d, 0, 1, 1)),
    vec4(ramp(c, d, 1, 0, 0), ramp(c, d, 1, 0, 1), ramp(c, d, 1, 1, 0), ramp(c, d, 1, 1, 1)), fade.x);
  vec2 alongY = mix(alongX.xy, alongX.zw, fade.y);
  return mix(alongY.x, alongY.y, fade.z);
}

vec3 carved(vec3 position) {
  vec3 p = (position - block.xyz) / block.w * frequency;
  if (MATERIAL == MATERIAL_WOOD) p.z *= 0.3;

  float turbulence = 0.0;
  for (int i = 0; i < octaves && MATERIAL != MATERIAL_SINE; i++) {
    turbulence += abs(noise(p * float(1 << i) + 0.37 * float(i + 1))) / float(1 << i);
  }
  float f = 0.5 + 0.5 * sin(mod(5.0 * dot(p, vec3(0.8, 0.5, 0.33)) + 7.0 * push * turbulence + TAU / 2.0, TAU) - TAU / 2.0);
  if (MATERIAL == MATERIAL_TURBULENCE) f = min(1.4 * turbulence, 1.0);
  if (MATERIAL == MATERIAL_WOOD) f = fract(3.0 * length(p.xy + vec2(0.3, 0.45) * frequency) + 0.9 * push * turbulence);
  return mix(mix(palette[0], palette[1], smoothstep(0.0, stops.x, f)), palette[2], smoothstep(stops.y, 1.0, f));
}

#endif
#endif
