// Runs once for each covered pixel. The sampler filters, and the depth test follows.

in vec3 vPosition, vNormal, vColor, vWeights;
in vec2 vUv, vReflection;
in float vScale, vDistance;
flat in vec3 cornerW;
flat in ivec3 piece;

uniform int shown, subdivisions;
uniform bool textured;
uniform highp sampler2D image, cuts;
uniform vec3 materialColor, background, wireColor, overdraw, levelColors[7];
uniform vec4 k; // ke, ka, kd, ks
uniform vec2 depths;

out vec4 pixel;

// The point of the triangle that affine interpolation in a small piece of it
// arrives at, as the weights of the corners.
vec3 subdivided(vec3 q) {
  mat3 part = mat3(1.0);
  for (int split = 0; split < subdivisions; split++) {
    vec3 beyond = 2.0 * q - (q.x + q.y + q.z);
    int i = beyond.x > 0.0 ? 0 : beyond.y > 0.0 ? 1 : beyond.z > 0.0 ? 2 : -1;
    if (i < 0) {
      part = 0.5 * mat3(part[1] + part[2], part[2] + part[0], part[0] + part[1]);
      q = -beyond;
    } else {
      part = 0.5 * (part + mat3(part[i], part[i], part[i]));
      q = mix(2.0 * q, beyond, mat3(1.0)[i]);
    }
  }
  vec3 onScreen = q * (cornerW * part);
  return part * onScreen / (onScreen.x + onScreen.y + onScreen.z);
}

// A varying's value `shift` pixels from here.
#define AT(v) ((v + shift.x * dFdx(v) + shift.y * dFdy(v)) / vScale)

void main() {
  vec2 shift = vec2(0.0);
  mat2 slope = mat2(dFdx(vWeights.xy), dFdy(vWeights.xy));
  if (interp == INTERP_SUBDIVIDE && determinant(slope) != 0.0) {
    shift = inverse(slope) * (subdivided(vWeights) - vWeights).xy;
  }
  vec2 uv = AT(vUv), lit = AT(vReflection);
  vec3 position = AT(vPosition), n = unit(AT(vNormal)), c = AT(vColor) * materialColor;

  vec2 perColumn = dFdx(vUv / vScale), perRow = dFdy(vUv / vScale);
  if (textured) c *= textureGrad(image, uv, perColumn, perRow).rgb;

  if (shading == SHADING_PHONG) lit = reflection(position, n);
  vec3 color = k.x + c * k.y + c * k.z * lit.x + k.w * lit.y;
  if (shading == SHADING_UNLIT) color = c;
  if (shading == SHADING_WIREFRAME) {
    vec3 overW = vWeights * gl_FragCoord.w, dx = dFdx(overW), dy = dFdy(overW);
    vec3 toEdge = overW * inversesqrt(max(dx * dx + dy * dy, 1e-30));
    color = mix(background, wireColor, clamp(1.0 - min(toEdge.x, min(toEdge.y, toEdge.z)), 0.0, 1.0));
  }

  if (shown == SHOWN_DEPTH) {
    color = vec3(1.0 - 0.85 * clamp((vDistance - depths.x) / (depths.y - depths.x), 0.0, 1.0));
  } else if (shown == SHOWN_ID) {
    color = vec3((uvec3(uint(piece.x + 1) * 0x9E3779u) >> uvec3(16, 8, 0)) & 255u) / 255.0;
  } else if (shown == SHOWN_NORMAL) {
    color = 0.5 * n + 0.5;
  } else if (shown == SHOWN_UV) {
    color = vec3(fract(uv), 0.0);
  } else if (shown == SHOWN_MIP) {
    vec2 size = textured ? vec2(textureSize(image, 0)) : vec2(1.0);
    float texels = max(length(perColumn * size), length(perRow * size));
    float level = min(log2(max(texels, 1.0)), min(floor(log2(max(size.x, size.y) + 0.5)), 6.0));
    color = mix(levelColors[int(level)], levelColors[min(int(level) + 1, 6)], fract(level));
  } else if (shown == SHOWN_OVERDRAW) {
    color = overdraw; // Blending adds it to what is there.
  }

  // A piece of a split polygon has only the pixels on its side of each cut.
  for (int i = piece.y; i < piece.z; i++) {
    vec4 cut = texelFetch(cuts, ivec2(i % 2048, i / 2048), 0);
    if ((dot(cut.xyz, vec3(gl_FragCoord.xy, 1.0)) >= 0.0) != (cut.w > 0.0)) discard;
  }
  pixel = vec4(color, 1.0);
}
