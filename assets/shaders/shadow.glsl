// The second pass of shadow mapping. The first is in passes.glsl, and has drawn each map into a layer.

#if SHADOW != SHADOW_OFF

uniform highp sampler2DArray shadowMaps;
// A row for each map: the four columns of its matrix, the plane that depths are from, its eye, and two scales.
uniform highp sampler2D shadowViews;
// For each light: its first map, its samples, and the maps of each sample, which are 1 or 6.
uniform ivec3 firstMaps, outlooks, faces;
uniform float bias, slopeBias, pcfWidth;

vec4 ofMap(int map, int column) {
  return texelFetch(shadowViews, ivec2(column, map), 0);
}

float litIn(int map, vec3 position, vec3 n) {
  vec4 clip = mat4(ofMap(map, 0), ofMap(map, 1), ofMap(map, 2), ofMap(map, 3)) * vec4(position, 1.0);
  if (max(abs(clip.x), abs(clip.y)) > 1.001 * clip.w) return 1.0;
  int side = textureSize(shadowMaps, 0).x;
  vec4 plane = ofMap(map, 4);
  vec3 way = position - ofMap(map, 5).xyz;
  float far = ofMap(map, 6).x, texelSize = ofMap(map, 6).y * clip.w, depth = dot(plane, vec4(position, 1.0));
  float slope = min(length(cross(n, plane.xyz)) / max(abs(dot(n, way) / dot(way, plane.xyz)), 1e-6), 10.0);

  vec2 at = (clip.xy / clip.w * vec2(0.5, -0.5) + 0.5) * float(side);
  float reach = SHADOW == SHADOW_PCF ? pcfWidth / 2.0 : 0.0, lit = 0.0;
  ivec2 low = ivec2(floor(at - reach)), high = ivec2(floor(at + reach));
  for (int y = low.y; y <= high.y; y++) {
    for (int x = low.x; x <= high.x; x++) {
      vec2 overlap = (min(vec2(x, y) + 1.0, at + reach) - max(vec2(x, y), at - reach)) / pcfWidth;
      ivec2 texel = clamp(ivec2(x, y), 0, side - 1);
      float stored = far * texelFetch(shadowMaps, ivec3(texel, map), 0).r;
      float allowed = bias + slopeBias * slope * texelSize * (distance(at, vec2(texel) + 0.5) + 0.25);
      if (depth - allowed <= stored) lit += SHADOW == SHADOW_PCF ? overlap.x * overlap.y : 1.0;
    }
  }
  return lit;
}

// The share of each light that reaches a point of a face with the normal n.
vec3 reaching(vec3 position, vec3 n) {
  vec3 shares = vec3(0.0);
  for (int i = 0; i < LIGHTS; i++) {
    for (int k = 0; k < outlooks[i]; k++) {
      int map = firstMaps[i] + k * faces[i];
      if (faces[i] == 6) {
        vec3 way = position - ofMap(map, 5).xyz, size = abs(way);
        int axis = size.x >= max(size.y, size.z) ? 0 : size.y >= size.z ? 1 : 2;
        map += 2 * axis + int(way[axis] < 0.0);
      }
      shares += mat3(1.0)[i] * litIn(map, position, n) / float(outlooks[i]);
    }
  }
  return shares;
}

#endif
