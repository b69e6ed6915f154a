// Flat drawings. It is compiled once as the vertex shader, and once as the fragment shader.

precision highp float;
precision highp int;

#ifdef VERTEX
layout(location = 0) in vec2 position;
layout(location = 1) in vec4 value;
uniform vec2 size;
uniform bool isOnPaper;
out vec4 f;
out vec2 inDrawing;

void main() {
  gl_Position = vec4((2.0 * position / size - 1.0) * vec2(1.0, isOnPaper ? -1.0 : 1.0), 0.0, 1.0);
  f = value;
  inDrawing = position;
}
#else
in vec4 f;
in vec2 inDrawing;
uniform highp sampler2D image;
uniform int fill, space;
uniform mat3 fromLab, fromCones;
uniform vec2 anchor;
uniform bool isTruncated;
out vec4 pixel;

vec3 encoded(vec3 light) {
  return mix(1.055 * pow(max(light, 1e-9), vec3(1.0 / 2.4)) - 0.055, 12.92 * light, lessThanEqual(light, vec3(0.0031308)));
}

// The GPU has blended the corners' coordinates, in whatever space they are.
vec3 stored() {
  if (space == SPACE_HSV) {
    vec3 sector = mod(vec3(5, 3, 1) + f.x / max(f.w, 1e-6) / 60.0, 6.0);
    return f.z * (1.0 - f.y * clamp(min(sector, 4.0 - sector), 0.0, 1.0));
  }
  vec3 roots = fromLab * f.xyz;
  return space == SPACE_RGB ? f.xyz : encoded(space == SPACE_LINEAR ? f.xyz : fromCones * (roots * roots * roots));
}

// GLSL leaves % of a negative number undefined, so the floor is written out.
vec3 tiled() {
  vec2 tile = vec2(textureSize(image, 0)), offset = floor(inDrawing) - anchor;
  vec2 cell = offset - tile * floor((offset + 0.5) / tile);
  if (isTruncated && any(lessThan(offset * sign(cell), vec2(0.0)))) return vec3(1, 0, 1);
  return texelFetch(image, ivec2(cell.x, tile.y - 1.0 - cell.y), 0).rgb;
}

void main() {
  pixel = vec4(fill == FILL_PATTERN ? tiled() : fill == FILL_TEXTURE ? textureLod(image, f.xy, 0.0).rgb : stored(), 1.0);
}
#endif
