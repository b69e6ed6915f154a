// The GPU interpolates along the chord. For the arc, each pixel gets all three normals.

vec3 slerp(vec3 a, vec3 b, float t) {
  vec3 axis = cross(a, b), anyAxis = abs(a.x) < 0.9 ? vec3(1, 0, 0) : vec3(0, 1, 0);
  float sine = length(axis), cosine = dot(a, b);
  float angle = sine == 0.0 && cosine == 0.0 ? 0.0 : clamp(t, 0.0, 1.0) * atan(sine, cosine);
  return a * cos(angle) + unit(cross(sine > 1e-6 ? axis : anyAxis, a)) * sin(angle);
}

vec3 blendedNormal(vec3 chord, mat3 n, vec3 beta) {
  if (NORMALS == NORMALS_SLERP) return slerp(slerp(n[0], n[1], beta.y / max(beta.x + beta.y, 1e-9)), n[2], beta.z);
  return NORMALS == NORMALS_NLERP ? unit(chord) : chord;
}
