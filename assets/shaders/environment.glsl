// The environment along the unit vector r.

uniform mat3 rays; // From a pixel to its direction, for the backdrop.

#if ENVIRONMENT == ENVIRONMENT_CUBE

uniform highp samplerCube surroundings;

// The sampler picks the face, divides, and filters across the edges.
vec3 environment(vec3 r) {
  return textureLod(surroundings, r, 0.0).rgb;
}

#elif ENVIRONMENT == ENVIRONMENT_SPHERE

uniform highp sampler2D surroundings;

vec3 environment(vec3 r) {
  vec3 m = unit(r + vec3(0.0, 0.0, 1.0));
  return textureLod(surroundings, 0.5 * m.xy + 0.5, 0.0).rgb;
}

#endif
